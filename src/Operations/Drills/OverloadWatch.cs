using GridOps.Market;

namespace GridOps.Operations;

/// <summary>A line or an interface above its normal limit.</summary>
/// <param name="EmergencyMw">Null for an interface, which has no relay.</param>
/// <param name="TripsIn">The seconds until its relay acts at this flow. Null where it never would.</param>
internal sealed record Overload(string Name, double FlowMw, double NormalMw, double? EmergencyMw, int Since, double? TripsIn)
{
    /// <summary>The longest that an interconnection reliability operating limit (IROL) may be exceeded.</summary>
    public const int LimitSeconds = 1800;
}

/// <summary>Keeps a clock for each overload.</summary>
internal sealed class OverloadWatch
{
    // An overload begins above the first share of the limit, and can begin again once the flow has been below the second.
    private const double AlarmShare = 1.005;
    private const double RearmShare = 0.95;

    private readonly Dictionary<string, int> _since = [];
    private readonly HashSet<string> _alarmed = [];

    public IReadOnlyList<Overload> Now { get; private set; } = [];

    public bool IsQuiet => _alarmed.Count == 0;

    /// <summary>Returns the overloads that call for an alarm.</summary>
    public List<Overload> Follow(IGridNow grid)
    {
        var overloads = new List<Overload>();
        var alarming = new List<Overload>();
        foreach (var reading in Readings(grid))
        {
            if (reading.FlowMw < RearmShare * reading.NormalMw)
                _alarmed.Remove(reading.Name);
            if (reading.FlowMw <= reading.NormalMw + Tolerance.NoticeableMw)
                _since.Remove(reading.Name);
            else if (reading.FlowMw > AlarmShare * reading.NormalMw)
                _since.TryAdd(reading.Name, reading.Since);
            if (!_since.TryGetValue(reading.Name, out var since))
                continue;
            overloads.Add(reading with { Since = since });
            if (_alarmed.Add(reading.Name))
                alarming.Add(reading);
        }

        Now = overloads;
        return alarming;
    }

    private static IEnumerable<Overload> Readings(IGridNow grid)
    {
        var now = grid.Now;
        var system = grid.Grid.Plan.System;
        var period = system.Horizon.PeriodOf(now.Step);
        foreach (var (index, line) in system.Case.Lines.Index())
        {
            var flow = Math.Abs(now.Flow[index]);
            var rating = line.ThermalRating(period);
            var heating = Math.Pow(flow / Math.Max(Tolerance.NoticeableMw, rating), 2) - 1;
            var coolness = 1 - grid.Yard.Heat.GetValueOrDefault(index);
            double? tripsIn =
                grid.Settings.Cascades && heating > Tolerance.Solver ? coolness * DynamicPlant.OverloadSeconds / heating : null;
            yield return new Overload(line.Name, flow, line.LimitMw.Mean(period), rating, grid.Seconds, tripsIn);
        }

        foreach (var (path, mw) in system.Case.Interfaces.Zip(system.InterfaceFlows(now.Flow, now.LinkFlow)))
            yield return new Overload(path.Name, Math.Abs(mw), path.LimitOn(mw, period), null, grid.Seconds, null);
    }
}
