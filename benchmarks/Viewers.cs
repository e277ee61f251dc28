using System.Diagnostics;
using System.Text.Json;
using GridOps.Operations;
using GridOps.Tests;

namespace GridOps.Benchmarks;

/// <summary>A drill at 60 times real time under the automatic operator, with its viewers on the same machine.</summary>
internal static class Viewers
{
    private const int Count = 30,
        Speed = 60;

    public static void OfDrill() => MeasureAsync().Wait();

    private static async Task MeasureAsync()
    {
        var folder = Directory.CreateTempSubdirectory("gridops");
        await using (var drill = await LiveDrill.StartAsync("largest-unit", folder.FullName, automatic: true))
        {
            var (pictures, clock) = (0, Stopwatch.StartNew());
            await drill.OrderAsync("speed", amount: $"{Speed}");
            await drill.OrderAsync("run");
            var viewers = Task.WhenAll(
                Enumerable
                    .Range(0, Count)
                    .Select(_ =>
                        drill.UntilAsync(state =>
                            Interlocked.Increment(ref pictures) > 0 && state.GetProperty("over").GetBoolean()
                        )
                    )
            );

            // The trip at 09:06 has the units committed again at 09:10.
            static bool IsSolving(JsonElement state) => state.GetProperty("status").GetProperty("busy").GetString() is not null;
            await drill.UntilAsync(
                state => state.GetProperty("time").GetString() == "09:10:00" && IsSolving(state),
                Role.Instructor
            );
            var pausing = Stopwatch.StartNew();
            await drill.OrderAsync("pause");
            var (paused, during) = (pausing.Elapsed, IsSolving(await drill.UntilAsync(_ => true)));
            await drill.OrderAsync("run");

            await viewers;
            var seconds = clock.Elapsed.TotalSeconds;
            Console.WriteLine(
                $"{Count} viewers of an hour at {Speed} times real time: {3600 / seconds:0.0} times reached, {pictures / seconds / Count:0.0} pictures a second each; "
                    + $"pause answered in {paused.TotalMilliseconds:0} ms, {(during ? "while" : "but not while")} a commitment was being solved"
            );
        }

        folder.Delete(recursive: true);
    }
}
