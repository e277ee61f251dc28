using GridOps;

var day = await Scenario.Load("rts24").Trip("G6", at: "18:05").RunAsync();
Console.WriteLine($"Committed for {day.DayAheadCost:0} dollars; operated for {day.RealTimeCost:0}.");
Console.WriteLine($"{day.LoadShedMwh:0.0} MWh shed; the frequency fell to {day.LowestFrequencyHz:0.000} Hz.");

var highest = day.Tables.Lmps.Where(row => row.Market == MarketStage.RealTime).MaxBy(row => row.Price)!;
Console.WriteLine($"The highest LMP was {highest.Price:0.00} $/MWh, at bus {highest.Bus} at {highest.Time:HH:mm}.");
