using System.Diagnostics;

namespace GridOps.Benchmarks;

/// <summary>The peak resident memory of the real command, in a process of its own.</summary>
internal static class Memory
{
    public static void OfRun()
    {
        var (megabytes, seconds) = Measure("run", "rts24", "--trip", "G6@18:05");
        Console.WriteLine($"gridops run rts24 --trip G6@18:05: {seconds:0.0} s from start to report, peak memory {megabytes:0} MB");
    }

    public static void OverDays()
    {
        (double Megabytes, double Seconds) Days(int count) => Measure("run", "rts24", "--days", $"{count}", "--forecast", "recorded", "--random-outages", "--gap", "1%");
        var (week, weeks) = (Days(7), Days(70));
        Console.WriteLine($"rts24 with forecasts and random outages, gap 1%: 7 days in {week.Seconds:0} s and {week.Megabytes:0} MB, "
            + $"70 days in {weeks.Seconds:0} s and {weeks.Megabytes:0} MB, {weeks.Megabytes / week.Megabytes:0.00} times the memory");
    }

    public static (double Megabytes, double Seconds) Measure(params string[] arguments)
    {
        var (folder, clock, peak) = (Directory.CreateTempSubdirectory("gridops"), Stopwatch.StartNew(), 0L);
        var start = new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "gridops.dll"), .. arguments, "--out", folder.FullName])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start)!;
        var (_, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        while (!process.WaitForExit(20))
        {
            process.Refresh();
            try
            {
                peak = Math.Max(peak, Math.Max(process.PeakWorkingSet64, process.WorkingSet64));
            }
            catch (InvalidOperationException)
            {
                // It ended between the two looks.
            }
        }

        folder.Delete(recursive: true);
        return process.ExitCode == 0 ? (peak / 1e6, clock.Elapsed.TotalSeconds) : throw new InvalidOperationException(errors.Result);
    }
}
