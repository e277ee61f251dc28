using NodaTime;

namespace GridOps.Benchmarks;

/// <summary>The time and memory of a replay with all its output, beside a day of RTS-GMLC.</summary>
/// <param name="release">The gridops.dll of the release that runs RTS-GMLC. Without it, this build does.</param>
internal sealed class ReplaySpeed(CaliforniaDays days, string? release)
{
    private const int WeekDays = 7;

    private static readonly LocalDate WeekFrom = new(2024, 7, 8);

    public void Print()
    {
        string[] rtsGmlc = ["run", PublicData.Find("rts-gmlc"), "--date", "2020-07-10", "--gap", "1%"];

        // They take turns, so that both meet the same state of the machine.
        var baselines = new List<Measured>();
        var replays = new List<Measured>();
        foreach (var (date, _) in days.Recorded())
        {
            baselines.Add(Run(rtsGmlc, release));
            replays.Add(Run(days.Arguments(date)));
            Console.WriteLine($"{date:yyyy-MM-dd}: {replays[^1]}; RTS-GMLC: {baselines[^1]}");
        }

        if (replays.Count == 0)
            throw new FileNotFoundException("No day was replayed. Choose recorded months with --in; see docs/replay.md.");
        var median = Median(replays);
        var baseline = Median(baselines);
        Console.WriteLine($"The median run of RTS-GMLC 2020-07-10 at 1%, by {release ?? "this build"}: {baseline}");
        Console.WriteLine(
            $"The median of {replays.Count} replays: {median.Seconds:0.0} s, {median.Seconds / baseline.Seconds:0.00} times RTS-GMLC. "
                + $"At most {replays.Max(run => run.Seconds):0.0} s and {replays.Max(run => run.Megabytes):0} MB."
        );
        Console.WriteLine($"The week from {WeekFrom:yyyy-MM-dd}: {Run([.. days.Arguments(WeekFrom), "--days", $"{WeekDays}"])}");
    }

    private static Measured Median(List<Measured> runs) => runs.OrderBy(run => run.Seconds).ElementAt(runs.Count / 2);

    private static Measured Run(string[] arguments, string? program = null)
    {
        var folder = Directory.CreateTempSubdirectory("gridops");
        try
        {
            var run = Measured.Process([.. arguments, "--out", folder.FullName], program);
            return new Measured(run.Seconds, run.Megabytes);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
