using System.Globalization;
using System.Text.RegularExpressions;

namespace GridOps.Benchmarks;

/// <summary>Each piece of work beside its baseline. A slow baseline is stopped at a multiple of GridOps's time.</summary>
/// <param name="prescient">A shell command that simulates RTS-GMLC's 2020-07-10.</param>
/// <param name="egret">A shell command that solves PGLib-UC's rts_gmlc/2020-07-06 to 0.1%.</param>
internal sealed partial class SpeedTable(string? prescient, string? egret)
{
    private const double StartSeconds = 3;

    // How many times GridOps's own time each baseline is given.
    private const double ExtensivePatience = 22;
    private const double PrescientPatience = 55;
    private const double PrescientDispatchPatience = 220;
    private const double EgretPatience = 10;

    private const string Day = $"run {Measured.Data}/rts-gmlc --date 2020-07-10 --horizon 36 --gap 1%";

    public void Print()
    {
        Console.WriteLine("| Work | GridOps | Baseline | Its figures | Ratio |\n| --- | --- | --- | --- | --- |");
        Rts24();
        AgainstExtensive("`ieee118` ENs, gap 1%", $"commit {Measured.Data}/cases/ieee118 --formulation ens --gap 1%");
        AgainstExtensive("`ieee118` PW, gap 1%", $"commit {Measured.Data}/cases/ieee118 --gap 1%");
        Peers();
        var (tiled, scalar) = Screening.Compare();
        Row("Screening `case1354_pegase`", tiled, "A scalar loop", scalar);
        Scaling();
    }

    public void Peers()
    {
        var own = Measured.Of($"commit {Measured.Data}/pglib-uc/rts_gmlc/2020-07-06.json --gap 0.1%");
        var (day, secured) = (Measured.Of(Day), Measured.Of($"{Day} --contingencies lines"));
        var (peerDay, peerDispatches) = Prescient(day);
        Row(
            "RTS-GMLC 2020-07-10, the whole command",
            day,
            "Prescient",
            peerDay,
            $", in {day.Megabytes / peerDay?.Megabytes:0.00} of the memory"
        );
        Row("Its 288 dispatches", new Measured(day.DispatchSeconds), "Prescient", peerDispatches);
        Print(
            "The same day, secured against line outages",
            secured,
            "Unsecured",
            day,
            $"{secured.Seconds / day.Seconds:0.0}× the time"
        );
        Row(
            "PGLib-UC `rts_gmlc/2020-07-06`, gap 0.1%, the whole command",
            own,
            "Egret",
            egret is null ? null : Peer(Shell(egret, (seconds, _) => seconds > EgretPatience * own.Seconds))
        );
    }

    /// <summary>It is short enough for noise to matter, so the median of five is taken.</summary>
    public static void Rts24()
    {
        var own = Enumerable
            .Range(0, 5)
            .Select(_ => Measured.Of("commit rts24").Commitment)
            .OrderBy(run => run.Seconds)
            .ElementAt(2);
        Row(
            "`rts24` PW commitment, gap 1e-4",
            own,
            "`--method extensive`",
            Measured.Of("commit rts24 --method extensive").Commitment
        );
    }

    private static void AgainstExtensive(string work, string arguments)
    {
        var own = Measured.Of(arguments).Commitment;
        var baseline = Measured
            .Of($"{arguments} --method extensive", ExtensivePatience * own.Seconds + StartSeconds, audit: false)
            .Commitment;
        Row(
            work,
            own,
            "`--method extensive`",
            baseline.Stopped ? baseline with { Seconds = baseline.Seconds - StartSeconds } : baseline
        );
    }

    private static void Scaling()
    {
        static Measured Each(Measured run) => new(run.DispatchSeconds / 288, run.Megabytes);
        static Measured Dispatch(string source) => Each(Measured.Of($"run {Measured.Data}/{source} --gap 1%", audit: false));
        var (large, small) = (Dispatch("unitcommitment-jl/days/case1354pegase-2017-02-01.json.gz"), Dispatch("cases/ieee118"));
        Print(
            "One dispatch of `case1354pegase`, and its run's memory",
            large,
            "`ieee118`",
            small,
            $"{large.Seconds / small.Seconds:0.0}× the time, {large.Megabytes / small.Megabytes:0.0}× the memory"
        );
    }

    /// <summary>Prescient prints a line as each dispatch begins.</summary>
    private (Measured? Day, Measured? Dispatches) Prescient(Measured own)
    {
        if (prescient is null)
            return (null, null);
        static double Began(IEnumerable<(double Seconds, string Text)> lines) =>
            lines
                .Where(line => line.Text.Contains("Simulating time_step", StringComparison.Ordinal))
                .Select(line => line.Seconds)
                .FirstOrDefault(double.PositiveInfinity);
        var run = Shell(
            prescient,
            (seconds, lines) =>
                seconds > PrescientPatience * own.Seconds
                && seconds - Began(lines) > PrescientDispatchPatience * own.DispatchSeconds
        );
        return (Peer(run), new Measured(run.Seconds - Began(run.Lines), Stopped: run.Stopped));
    }

    private static TimedProcess Shell(string command, Func<double, IEnumerable<(double Seconds, string Text)>, bool> stop) =>
        TimedProcess.Run("sh", ["-c", command], stop);

    private static Measured Peer(TimedProcess run) =>
        new(
            run.Seconds,
            run.Megabytes,
            Stopped: run.Stopped,
            Cost: run.Lines.Select(line => TotalCost().Match(line.Text)).LastOrDefault(match => match.Success) is { } cost
            && !run.Stopped
                ? double.Parse(cost.Groups[1].Value, CultureInfo.InvariantCulture)
                : null
        );

    private static void Row(string work, Measured own, string name, Measured? baseline, string more = "") =>
        Print(
            work,
            own,
            name,
            baseline,
            baseline is null ? "" : $"{(baseline.Stopped ? "at least " : "")}{baseline.Seconds / own.Seconds:0.0}× faster{more}"
        );

    private static void Print(string work, Measured own, string name, Measured? baseline, string ratio) =>
        Console.WriteLine($"| {work} | {own} | {name} | {baseline?.ToString() ?? "no command was given"} | {ratio} |");

    [GeneratedRegex(@"total costs?\D*(\d+\.?\d*)", RegexOptions.IgnoreCase)]
    private static partial Regex TotalCost();
}
