using GridOps.Tests;

namespace GridOps.Benchmarks;

/// <summary>The real command with and without a real InfluxDB, which shares the machine with it.</summary>
internal static class Streaming
{
    private const int Pairs = 3;

    public static void OfRtsGmlc()
    {
        using var server = new InfluxServer("influxd").StartAsync().Result;
        const string Day = $"run {Measured.Data}/rts-gmlc --date 2020-07-10";
        var pairs = Enumerable
            .Range(0, Pairs)
            .Select(pair =>
                (
                    Plain: Measured.Of(Day, audit: false).Seconds,
                    Streamed: Measured.Of($"{Day} --influx {server.Address} --name run{pair}", audit: false).Seconds
                )
            )
            .ToList();
        var (plain, streamed) = (pairs.Min(pair => pair.Plain), pairs.Min(pair => pair.Streamed));
        var intervals = server.QueryAsync("SELECT count(load_mw) FROM system").Result[0][1].GetInt32() / Pairs;
        Console.WriteLine(
            $"RTS-GMLC 2020-07-10, best of {Pairs}: {plain:0.0} s, and {streamed:0.0} s until all {intervals} intervals are in InfluxDB, {100 * (streamed / plain - 1):0.0}% more"
        );
    }
}
