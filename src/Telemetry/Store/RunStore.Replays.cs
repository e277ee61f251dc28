using GridOps.Formats;
using GridOps.Grid;
using GridOps.Operations;
using MessagePack;

namespace GridOps.Telemetry;

[MessagePackObject(AllowPrivate = true)]
internal sealed record StoredRecord(
    [property: Key(0)] double[] Demand,
    [property: Key(1)] Dictionary<string, double[]> Fuels,
    [property: Key(2)] (bool IsDayAhead, string? Zone, string Source, double[] Hourly)[] Prices,
    [property: Key(3)] double? CurtailedMwh,
    [property: Key(4)] string[] WhatIfs
)
{
    public static StoredRecord From(ReplayRecord record) =>
        new(
            record.Demand,
            record.Fuels.ToDictionary(),
            [.. record.Prices.Select(price => (price.IsDayAhead, price.Zone, price.Source, price.Hourly))],
            record.CurtailedMwh,
            [.. record.WhatIfs]
        );

    public ReplayRecord Restore() =>
        new(Demand, Fuels)
        {
            Prices = [.. Prices.Select(price => new RecordedPrice(price.IsDayAhead, price.Zone, price.Source, price.Hourly))],
            CurtailedMwh = CurtailedMwh,
            WhatIfs = WhatIfs,
        };
}

// What really happened on the days of a replay. No other run has such an input.
public sealed partial class RunStore
{
    private const int RecordInput = 6;

    /// <summary>Null but for a replay of California.</summary>
    internal ReplayRecord? Record => Read<StoredRecord>("inputs", RecordInput, RecordInput).FirstOrDefault()?.Restore();

    /// <summary>Starts the store of a run, which is a replay if it has a record.</summary>
    /// <exception cref="StoreException">It cannot be written.</exception>
    internal static RunStore CreateWithRecord(string folder, Case source, RunSettings settings, ReplayRecord? record) =>
        Create(folder, source, settings, store =>
        {
            if (record is not null)
                store.Write("inputs", RecordInput, StoredRecord.From(record));
        });
}
