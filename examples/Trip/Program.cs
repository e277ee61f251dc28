using GridOps.Formats;
using GridOps.Grid;
using GridOps.Market;
using GridOps.Operations;

var system = new PowerSystem(CaseLoader.Load("rts24"));
var schedule = DayAhead.Commit(system).RequireSchedule();
var settings = new RunSettings { Disturbances = EventArgument.Trips(["G6@18:05"], system) };
var shedMwh = Simulation.Play(system, schedule, settings).Sum(facts => facts.Point.Shed.Sum() / 12);
Console.WriteLine($"Committed for {schedule.TotalCost:0} dollars; {shedMwh:0.0} MWh shed after the trip.");
