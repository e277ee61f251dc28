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

    private static (double Megabytes, double Seconds) Measure(params string[] arguments)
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
