using System.Net;
using System.Net.Sockets;

namespace GridOps.Benchmarks;

/// <summary>How an ensemble scales over cores, and what a run costs its coordinator.</summary>
internal static class Ensembles
{
    public static void Scale()
    {
        static double Seconds(int slots) => Study($"rts24 --seeds 100 --gap 1% --slots {slots}").Seconds;
        var (one, two) = (Seconds(1), Seconds(2));
        Console.WriteLine(
            $"100 days of rts24: {one:0.0} s one at a time, {two:0.0} s two at a time, {one / two:0.00} times as fast"
        );

        // Runs on capacity alone take a worker next to no time, but are sent, stored and reported like any other.
        var (few, many) = (Remote(1000), Remote(6000));
        Console.WriteLine(
            $"A run by a worker takes at most {1000 * (many - few) / 5000:0.00} ms of the coordinator: {few:0.0} s for 1,000, {many:0.0} s for 6,000"
        );
    }

    private static double Remote(int runs)
    {
        using var free = new TcpListener(IPAddress.Loopback, 0);
        free.Start();
        var port = ((IPEndPoint)free.LocalEndpoint).Port;
        free.Stop();
        var worker = Task.Run(() => Measured.Process($"worker --join {port} --slots 4"));
        var seconds = Study($"rts24 --capacity-only --seeds {runs} --slots 0 --listen {port}").Seconds;
        worker.Wait();
        return seconds;
    }

    private static TimedProcess Study(string arguments)
    {
        var folder = Directory.CreateTempSubdirectory("gridops");
        var run = Measured.Process($"study ensemble {arguments} --out {folder.FullName}");
        folder.Delete(recursive: true);
        return run;
    }
}
