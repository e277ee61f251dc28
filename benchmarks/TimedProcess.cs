using System.Collections.Concurrent;
using System.Diagnostics;

namespace GridOps.Benchmarks;

/// <summary>The wall time and peak resident memory of a command, with its child processes where the system lists them.</summary>
internal sealed record TimedProcess(
    double Seconds,
    double Megabytes,
    bool Stopped,
    IReadOnlyList<(double Seconds, string Text)> Lines
)
{
    /// <param name="stop">Given the seconds and the lines so far, whether to end it.</param>
    public static TimedProcess Run(
        string program,
        string[] arguments,
        Func<double, IEnumerable<(double Seconds, string Text)>, bool> stop
    )
    {
        var (clock, lines, peak, stopped) = (
            Stopwatch.StartNew(),
            new ConcurrentQueue<(double Seconds, string Text)>(),
            0L,
            false
        );
        using var process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        void Keep(object _, DataReceivedEventArgs line) => lines.Enqueue((clock.Elapsed.TotalSeconds, line.Data ?? ""));
        process.OutputDataReceived += Keep;
        process.ErrorDataReceived += Keep;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        while (!process.WaitForExit(50))
        {
            peak = Math.Max(peak, Resident(process.Id));
            if (stopped = stop(clock.Elapsed.TotalSeconds, lines))
                break;
        }

        var seconds = clock.Elapsed.TotalSeconds;
        if (stopped)
            process.Kill(entireProcessTree: true);
        process.WaitForExit();
        return stopped || process.ExitCode == 0
            ? new(seconds, peak / 1e6, stopped, [.. lines])
            : throw new InvalidOperationException(
                $"{program} {string.Join(' ', arguments)} failed: {string.Join('\n', lines.TakeLast(10).Select(line => line.Text))}"
            );
    }

    private static long Resident(int id)
    {
        try
        {
            using var process = Process.GetProcessById(id);
            var listing = $"/proc/{id}/task/{id}/children";
            var children = File.Exists(listing)
                ? File.ReadAllText(listing).Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(int.Parse)
                : [];
            return Math.Max(process.PeakWorkingSet64, process.WorkingSet64 + children.Sum(Resident));
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException or IOException)
        {
            // It ended between two looks.
            return 0;
        }
    }
}
