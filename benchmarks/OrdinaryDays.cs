namespace GridOps.Benchmarks;

/// <summary>Days that nobody chose, beside an earlier release: the median and the worst.</summary>
/// <param name="release">The gridops.dll of that release.</param>
/// <param name="patience">How many times this build's own time it is given.</param>
internal sealed class OrdinaryDays(string? release, int patience)
{
    private const string RtsGmlc = $"{Measured.Data}/rts-gmlc";

    // Drawn at random, one in each month. The search was tuned on the 12ths.
    private static readonly string[] Dates =
    [
        "01-04",
        "02-14",
        "03-26",
        "04-17",
        "05-21",
        "06-18",
        "07-09",
        "08-01",
        "09-11",
        "10-23",
        "11-25",
        "12-18",
    ];

    private string Release =>
        release ?? throw new FileNotFoundException("Give the gridops.dll of an earlier release with --release.");

    public void Print()
    {
        Proven();
        ByDefault();
        Others();
        Memory.OverDays();
    }

    public void Proven()
    {
        var days = Dates.Select(date => Compare($"commit {RtsGmlc} --date 2020-{date} --gap 1%")).ToList();
        var ratios = days.ConvertAll(day => day.Baseline.Seconds / day.Own.Seconds);
        Console.WriteLine($"A proven 1%: {MedianAndWorst(days.ConvertAll(day => day.Own))}.");
        Console.WriteLine(
            $"The median day is at least {Median(ratios):0.0} times as fast as before, and the worst {ratios.Min():0.0}."
        );
    }

    public void ByDefault()
    {
        var easy = Measured.Of($"run {RtsGmlc} --date 2020-07-10 --gap 1%", audit: false, program: Release);
        Console.WriteLine($"The release's run of 2020-07-10 at 1%: {easy}");
        var days = new List<Measured>();
        foreach (var date in Dates)
        {
            days.Add(Measured.Of($"run {RtsGmlc} --date 2020-{date}"));
            Console.WriteLine($"| run 2020-{date} | {days[^1]} | scheduled at ${days[^1].ScheduledCost:N0} |");
        }

        Console.WriteLine(
            $"With no flags: {MedianAndWorst(days)}, which is {days.Max(day => day.Seconds) / easy.Seconds:0.0} times that run."
        );
    }

    public void Others()
    {
        Compare("commit rts24-solar");
        Compare($"run {Measured.Data}/cases/ieee118 --gap 1%");
        foreach (
            var network in new[]
            {
                "matpower/case145.m",
                "matpower/case_ACTIVSg2000.m",
                "california/network/CaliforniaTestSystem.m.gz",
            }
        )
        {
            var folder = Directory.CreateTempSubdirectory("gridops");
            var run = Measured.Process($"dispatch {Measured.Data}/{network} --out {folder.FullName}");
            Console.WriteLine($"| dispatch {Path.GetFileName(network)} | {new Measured(run.Seconds, run.Megabytes)} |");
            folder.Delete(recursive: true);
        }
    }

    private static double Median(List<double> values)
    {
        var sorted = values.Order().ToList();
        return (sorted[(sorted.Count - 1) / 2] + sorted[sorted.Count / 2]) / 2;
    }

    private static string MedianAndWorst(List<Measured> days) =>
        $"the median day takes {Median(days.ConvertAll(day => day.Seconds)):0.0} s, and the worst {days.Max(day => day.Seconds):0.0} s";

    private (Measured Own, Measured Baseline) Compare(string arguments)
    {
        var own = Measured.Of(arguments);
        var baseline = Measured.Of(arguments, patience * own.Seconds, audit: false, Release);
        Console.WriteLine($"| {arguments.Replace($"{Measured.Data}/", "")} | {own} | {baseline} |");
        return (own, baseline);
    }
}
