using System.Text.Json.Nodes;

namespace GridOps.Benchmarks;

/// <summary>One side of a comparison. Where it was stopped, its time and memory are lower bounds.</summary>
internal sealed record Measured(
    double Seconds,
    double? Megabytes = null,
    double? Cost = null,
    double? Gap = null,
    bool Stopped = false
)
{
    public const string Data = PublicData.Placeholder;

    private static readonly string Command = Path.Combine(AppContext.BaseDirectory, "gridops.dll");

    public double CommitmentSeconds { get; private init; }

    public double ScheduledCost { get; private init; }

    public double DispatchSeconds { get; private init; }

    /// <summary>The commitment's time in place of the whole command's.</summary>
    public Measured Commitment => Stopped ? this : this with { Seconds = CommitmentSeconds };

    /// <summary>Runs the real command in a process of its own, and throws unless what it wrote passes the audit.</summary>
    /// <param name="program">The gridops.dll of another build.</param>
    public static Measured Of(string arguments, double limit = double.PositiveInfinity, bool audit = true, string? program = null)
    {
        var folder = Directory.CreateTempSubdirectory("gridops").FullName;
        try
        {
            var run = Process($"{arguments} --out {folder}", limit, program);
            if (run.Stopped)
                return new(run.Seconds, run.Megabytes, Stopped: true);
            if (audit)
                Process($"audit {folder}");
            var summary = JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "summary.json")))!;
            var (ahead, day) = (summary["day_ahead"]!, summary["real_time"]);
            return new(run.Seconds, run.Megabytes, (double)(day ?? ahead)["total_cost"]!, (double)ahead["gap"]!)
            {
                ScheduledCost = (double)ahead["total_cost"]!,
                CommitmentSeconds = (double)ahead["seconds"]!,
                DispatchSeconds = (double?)day?["seconds"] ?? 0,
            };
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    public static TimedProcess Process(string arguments, double limit = double.PositiveInfinity, string? program = null) =>
        TimedProcess.Run("dotnet", [program ?? Command, .. arguments.Split(' ').Select(PublicData.Expand)], (seconds, _) =>
            seconds > limit
        );

    /// <param name="program">The gridops.dll of another build.</param>
    public static TimedProcess Process(string[] arguments, string? program = null) =>
        TimedProcess.Run("dotnet", [program ?? Command, .. arguments], (_, _) => false);

    public override string ToString() =>
        string.Join(
            ", ",
            new[]
            {
                (Stopped ? "at least " : "") + (Seconds < 0.1 ? $"{1000 * Seconds:0.00} ms" : $"{Seconds:0.0} s"),
                Megabytes is null ? null : $"{Megabytes:0} MB",
                Cost is null ? null : $"${Cost:N0}",
                Gap is null ? null : $"gap {100 * Gap:0.###}%",
            }.OfType<string>()
        );
}
