using GridOps.Tests;

namespace GridOps.Benchmarks;

/// <summary>The whole command's time and memory at one size and at ten times that. Each job needs linear growth at most.</summary>
internal static class Growth
{
    public static void Tenfold()
    {
        Compare("Read a recording, rows", 105_120, (folder, rows) =>
            $"profile {Large.Recording(folder, rows)} --date 2000-06-01"
        );
        Compare("Power flow, buses", 10_000, (folder, buses) => $"flow {Large.Case(folder, buses, 2)}");
        Compare("Convert, units", 2000, (folder, units) => $"convert {Large.Case(folder, 3, units)}");
        Compare("Run a day, buses", 300, (folder, buses) => $"run {Large.Case(folder, buses, 2)}");
        Compare("Run a day, units", 50, (folder, units) => $"run {Large.Case(folder, 3, units)}");
        Compare("Run, days", 7, (folder, days) => $"run {Large.Case(folder, 24, 12)} --days {days}");
        Compare("Run a day, events", 1000, (folder, events) =>
            $"run {Large.Case(folder, 3, 2)} --recommit off --events {Large.Events(folder, events)}"
        );
        Compare("Ensemble on capacity, runs", 10_000, (_, runs) => $"study ensemble rts24 --capacity-only --seeds {runs}");
        Compare("Design, nodes", 100, (folder, nodes) => $"design {Large.Site(folder, nodes)}");
    }

    private static void Compare(string job, int size, Func<string, int, string> command)
    {
        TimedProcess At(int count)
        {
            var folder = Directory.CreateTempSubdirectory("gridops");
            var line = command(Path.Combine(folder.FullName, "in"), count);
            var run = Measured.Process(
                line.StartsWith("profile", StringComparison.Ordinal) ? line : $"{line} --out {folder.FullName}/out"
            );
            folder.Delete(recursive: true);
            return run;
        }

        var (one, ten) = (At(size), At(10 * size));
        Console.WriteLine(
            $"| {job} | {size:N0} | {one.Seconds:0.0} s, {one.Megabytes:0} MB | {ten.Seconds:0.0} s, {ten.Megabytes:0} MB "
                + $"| {ten.Seconds / one.Seconds:0.0}×, {ten.Megabytes / one.Megabytes:0.0}× |"
        );
    }
}
