namespace GridOps.Benchmarks;

/// <summary>Days that nobody chose, beside an earlier release: the median and the worst.</summary>
/// <param name="release">The gridops.dll of that release.</param>
/// <param name="patience">How many times this build's own time it is given.</param>
/// <param name="dates">Days of 2020 as MM-DD, in place of the drawn ones.</param>
internal sealed class OrdinaryDays(string? release, int patience, string[]? dates)
{
    // On a day that takes longer, the release is only shown to be no faster.
    private const double QuickSeconds = 15;

    private const string RtsGmlc = $"{Measured.Data}/rts-gmlc";
    private const string Recorded = $"{Measured.Data}/caiso/long";

    private static readonly string[] Recordings = ["20190416", "20191103"];
    private static readonly string[] Networks =
    [
        "matpower/case145.m",
        "matpower/case_ACTIVSg2000.m",
        "california/network/CaliforniaTestSystem.m.gz",
    ];

    // Drawn at random, one in each month. The search was tuned on the 12ths.
    private static readonly string[] Drawn =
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

    private string[] Dates => dates ?? Drawn;

    private string Release =>
        release ?? throw new FileNotFoundException("Give the gridops.dll of an earlier release with --release.");

    public void Print()
    {
        Proven();
        ByDefault();
        Others();
        Year();
        Memory.OverDays();
    }

    public void Proven()
    {
        var days = Dates.Select(date => Compare($"commit {RtsGmlc} --date 2020-{date} --gap 1%", QuickSeconds)).ToList();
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
        foreach (var day in Recordings)
        {
            var files = $"--load {Recorded}/demand-{day}.csv --renewables {Recorded}/fuelsource-{day}.csv";
            Compare($"commit rts24-solar {files}");
        }

        var (own, baseline) = Compare($"run {Measured.Data}/cases/ieee118 --gap 1%");
        Console.WriteLine($"| its SCUC | {own.CommitmentSeconds:0.0} s | {baseline.CommitmentSeconds:0.0} s |");
        Console.WriteLine($"| its SCEDs | {own.DispatchSeconds:0.0} s | {baseline.DispatchSeconds:0.0} s |");
        foreach (var network in Networks)
        {
            var dispatch = Timed($"dispatch {Measured.Data}/{network}");
            var commit = Timed($"commit {Measured.Data}/{network} --horizon 1", patience * dispatch.Seconds);
            var other = new Measured(commit.Seconds, Stopped: commit.Stopped);
            Console.WriteLine($"| dispatch {network} | {new Measured(dispatch.Seconds)} | commit --horizon 1: {other} |");
        }
    }

    public void Year()
    {
        static string Study(string? program)
        {
            var run = Timed("study year rts79 --days 28", program: program);
            var gaps = run
                .Lines.Select(line => line.Text.Trim())
                .Last(text => text.StartsWith("Mean gap", StringComparison.Ordinal));
            return $"{run.Seconds:0} s, {gaps}";
        }

        Console.WriteLine($"| study year rts79 --days 28 | {Study(null)} | {Study(Release)} |");
    }

    private static TimedProcess Timed(string arguments, double limit = double.PositiveInfinity, string? program = null)
    {
        var folder = Directory.CreateTempSubdirectory("gridops");
        var run = Measured.Process($"{arguments} --out {folder.FullName}", limit, program);
        folder.Delete(recursive: true);
        return run;
    }

    private static double Median(List<double> values)
    {
        var sorted = values.Order().ToList();
        return (sorted[(sorted.Count - 1) / 2] + sorted[sorted.Count / 2]) / 2;
    }

    private static string MedianAndWorst(List<Measured> days) =>
        $"the median day takes {Median(days.ConvertAll(day => day.Seconds)):0.0} s, and the worst {days.Max(day => day.Seconds):0.0} s";

    private (Measured Own, Measured Baseline) Compare(string arguments, double quickSeconds = double.PositiveInfinity)
    {
        var own = Measured.Of(arguments);
        var limit = Math.Max(own.Seconds, patience * Math.Min(own.Seconds, quickSeconds));
        var baseline = Measured.Of(arguments, limit, audit: false, Release);
        Console.WriteLine($"| {arguments.Replace($"{Measured.Data}/", "")} | {own} | {baseline} |");
        return (own, baseline);
    }
}
