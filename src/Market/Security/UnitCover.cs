using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>In one island, the others' reserve covers each unit's output. This one row stands in for most unit outages.</summary>
internal sealed class UnitCover
{
    // MW. A smaller violation is not worth its row.
    private const double Worthwhile = 1;
    private const int MostCutsPerUnit = 2;

    // A status further than this from 0 and 1 is fractional.
    private const double Fractional = 1e-3;

    // The element under which an island's total is labelled, apart from its units.
    private const int IslandTotal = -1;

    private readonly Snapshot _snapshot;
    private readonly Linear _total;
    private readonly List<(int Unit, Linear Shed)> _units = [];

    private UnitCover(Snapshot snapshot, int island, IEnumerable<Outage> outages, Func<Outage, Linear> shedAfter)
    {
        _snapshot = snapshot;
        var model = snapshot.Model;
        var system = snapshot.System;
        var islandOf = snapshot.Network.Topology.IslandOf;
        snapshot.Enter(Family.Cover, IslandTotal, island);
        var members = Enumerable
            .Range(0, system.Resources.Length)
            .Where(resource => islandOf[system.ResourceBus[resource]] == island);
        var total = Linear.Sum(members.Select(Held).Concat(snapshot.Surplus.Where((_, bus) => islandOf[bus] == island)));

        // One variable for the sum keeps the rows short.
        _total = model.IsDeferring || total.IsConstant ? total : model.Continuous();
        model.Require(_total.EqualTo(total));
        foreach (var outage in outages)
        {
            _units.Add((outage.Unit, shedAfter(outage)));
            snapshot.Enter(Family.Cover, outage.Unit);
            RequireContingencyReserve(_units[^1]);
        }
    }

    /// <summary>One for each island that has a secured unit.</summary>
    public static IEnumerable<UnitCover> Of(Snapshot snapshot, Func<Outage, Linear> shedAfter) =>
        from unit in snapshot.Case.Units.Index()
        where unit.Item.Contingency && !snapshot.Output[unit.Index].IsZero
        group Outage.OfUnit(unit.Index) by snapshot.Network.Topology.IslandOf[snapshot.System.ResourceBus[unit.Index]] into island
        select new UnitCover(snapshot, island.Key, island, shedAfter);

    /// <summary>
    /// A relaxation runs a large unit partly on, at just the output that is covered for a smaller one's sake. But either it is off
    /// and the smaller needs cover, or it is on and needs its own; this adds the rows that say so, where they are violated.
    /// </summary>
    public bool Tighten(Solution relaxation)
    {
        var source = _snapshot.Case;
        var period = _snapshot.Moment.Period;
        var rows = _snapshot.Model.Rows;
        foreach (
            var (large, shed) in _units.Where(entry => relaxation[_snapshot.On[entry.Unit]] is > Fractional and < 1 - Fractional)
        )
        {
            var on = _snapshot.On[large];
            var own = source.Units[large].MinMw.Mean(period) * on + _snapshot.AboveMinimum[large] + _snapshot.ReserveUp[large];
            var margins = _units
                .Where(other => other.Unit != large)
                .Select(other => Spare(other) + shed + Most(source.Units[other.Unit]) * on - own);
            var violated = margins.Where(margin => relaxation[margin] < -Worthwhile).OrderBy(margin => relaxation[margin]);
            foreach (var margin in violated.Take(MostCutsPerUnit))
                _snapshot.Model.Require(margin >= 0);
        }

        return _snapshot.Model.Rows > rows;
    }

    /// <summary>What output and reserve cannot exceed. A slow unit may offer non-spinning reserve on its way up.</summary>
    private static double Most(Unit unit) =>
        Math.Max(unit.MaxMw.Highest, unit.NonSpinMaxMw + (unit.FastStart ? 0 : Math.Max(0, unit.MinMw.Highest)));

    /// <summary>The others' reserve, with the post-contingency load shed, replaces what the lost unit gave.</summary>
    private void RequireContingencyReserve((int Unit, Linear Shed) lost) => _snapshot.Model.Require(Spare(lost) >= 0);

    private Linear Held(int resource) => _snapshot.ReserveUp[resource] + _snapshot.NonSpin[resource];

    private Linear Spare((int Unit, Linear Shed) lost) => _total - Held(lost.Unit) + lost.Shed - _snapshot.Output[lost.Unit];
}
