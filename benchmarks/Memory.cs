namespace GridOps.Benchmarks;

/// <summary>The peak resident memory of the real command.</summary>
internal static class Memory
{
    public static void OfRun() =>
        Console.WriteLine($"gridops run rts24 --trip G6@18:05: {Measured.Of("run rts24 --trip G6@18:05")}");

    public static void OverYear()
    {
        foreach (var days in new[] { 35, 366 })
        {
            var folder = Directory.CreateTempSubdirectory("gridops");
            var run = Measured.Process(
                $"study year {Measured.Data}/rts-gmlc --days {days} --window 24 --cases storage --out {folder.FullName}"
            );
            var gaps = run.Lines.Select(line => line.Text).Where(text => text.Contains("gap", StringComparison.Ordinal));
            Console.WriteLine($"RTS-GMLC, {days} days: {run.Seconds:0} s, {run.Megabytes:0} MB\n{string.Join('\n', gaps)}");
            folder.Delete(recursive: true);
        }
    }

    public static void OverDays()
    {
        static Measured Days(int count) =>
            Measured.Of($"run rts24 --days {count} --forecast recorded --random-outages --gap 1%", audit: false);
        var (week, weeks) = (Days(7), Days(70));
        Console.WriteLine(
            $"rts24 with forecasts and random outages: 7 days {week}; 70 days {weeks}; {weeks.Megabytes / week.Megabytes:0.00} times the memory"
        );
    }
}
