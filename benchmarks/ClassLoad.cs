using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json;

namespace GridOps.Benchmarks;

/// <summary>A class in a process of its own. Each trainee follows every picture, as a browser does, and gives an order a second.</summary>
internal static class ClassLoad
{
    private const int Trainees = 20;
    private const int Speed = 10;
    private const int Seconds = 60;

    public static void OfTwenty() => MeasureAsync().Wait();

    private static HttpClient ClientOf(string link)
    {
        var parts = link.Split('#');
        var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(parts[0]) };
        client.DefaultRequestHeaders.Add("Authorization", $"Bearer {parts[1]}");
        return client;
    }

    private static async Task MeasureAsync()
    {
        var folder = Directory.CreateTempSubdirectory("gridops");
        var roster = Path.Combine(folder.FullName, "roster.txt");
        await File.WriteAllLinesAsync(roster, Enumerable.Range(1, Trainees).Select(number => $"Trainee {number}"));
        string[] arguments =
        [
            Path.Combine(AppContext.BaseDirectory, "gridops.dll"),
            "drill",
            "largest-unit",
            "--class",
            roster,
            "--speed",
            $"{Speed}",
        ];
        var start = new ProcessStartInfo("dotnet", arguments)
        {
            WorkingDirectory = folder.FullName,
            RedirectStandardOutput = true,
        };
        using var server = Process.Start(start)!;
        try
        {
            var clients = new List<HttpClient>();
            while (clients.Count <= Trainees)
                clients.Add(ClientOf((await server.StandardOutput.ReadLineAsync())!.Split(' ')[^1]));
            (await clients[0].PostAsJsonAsync("api/instructor", new { action = "run" })).EnsureSuccessStatusCode();

            var clock = Stopwatch.StartNew();
            var waits = new ConcurrentBag<double>();
            var watching = Task.WhenAll(clients.Skip(1).Select(client => WatchAsync(client, clock)));
            await Task.WhenAll(clients.Skip(1).Select((client, number) => OrderAsync(client, number, clock, waits)));
            var pace = (await watching).Min();
            var sorted = waits.Order().ToList();
            server.Refresh();
            Console.WriteLine(
                $"{Trainees} trainees on rts24 for {Seconds} s: the slowest grid kept {pace:0.0} of {Speed} times real time. Of {sorted.Count} orders, "
                    + $"half were answered within {sorted[sorted.Count / 2]:0} ms, 95% within {sorted[sorted.Count * 95 / 100]:0} ms "
                    + $"and all within {sorted[^1]:0} ms. {server.PeakWorkingSet64 >> 20} MB."
            );
        }
        finally
        {
            server.Kill();
            await server.WaitForExitAsync();
            folder.Delete(recursive: true);
        }
    }

    /// <summary>Returns the pace that the grid kept.</summary>
    private static async Task<double> WatchAsync(HttpClient client, Stopwatch clock)
    {
        var state = await client.GetFromJsonAsync<JsonElement>("api/state");
        while (clock.Elapsed.TotalSeconds < Seconds)
            state = await client.GetFromJsonAsync<JsonElement>($"api/state?after={state.GetProperty("version")}");
        return (state.GetProperty("seconds").GetInt32() - state.GetProperty("start").GetInt32()) / clock.Elapsed.TotalSeconds;
    }

    private static async Task OrderAsync(HttpClient client, int number, Stopwatch clock, ConcurrentBag<double> waits)
    {
        var random = new Random(number);
        while (clock.Elapsed.TotalSeconds < Seconds)
        {
            await Task.Delay(TimeSpan.FromSeconds(0.5 + random.NextDouble()));
            var order = new
            {
                action = "setpoint",
                target = "G5",
                amount = 120 + 180 * random.NextDouble(),
            };
            var sent = clock.Elapsed;
            (await client.PostAsJsonAsync("api/actions", order)).EnsureSuccessStatusCode();
            waits.Add((clock.Elapsed - sent).TotalMilliseconds);
        }
    }
}
