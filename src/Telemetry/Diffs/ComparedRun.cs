using GridOps.Grid;
using GridOps.Market;
using GridOps.Operations;

namespace GridOps.Telemetry;

/// <summary>One side of a <see cref="RunDiff"/>.</summary>
internal sealed class ComparedRun
{
    private readonly Schedule _schedule;
    private readonly bool _isRealTime;

    /// <param name="isRealTime">Whether real time is compared, or only the schedules.</param>
    /// <exception cref="InputException">It has no schedule.</exception>
    public ComparedRun(RunStore store, bool isRealTime)
    {
        Store = store;
        _isRealTime = isRealTime;
        _schedule = store.Schedule
            ?? throw new InputException(
                $"{store.Folder}: the run stopped before it had a schedule. Go on with `gridops resume`."
            );
        Summary = RunSummary.Of(store.System, store.Settings, _schedule, store.Intervals);
        Tallies = new RunTallies(store.System, Points);
        Parties = isRealTime ? Party.AllOf(store, _schedule) : [];
        Events = isRealTime ? [.. store.Intervals.SelectMany(facts => facts.Events)] : [];
    }

    public RunStore Store { get; }

    public RunSummary Summary { get; }

    public RunTallies Tallies { get; }

    public List<Party> Parties { get; }

    public List<GridEvent> Events { get; }

    public IEnumerable<RunPoint> Points => RunPoint.Of(Store, _schedule, _isRealTime);

    public double Cost => _isRealTime ? Summary.RealTime!.TotalCost : Summary.DayAhead.TotalCost;

    public double Starts => _isRealTime ? Events.Count(happened => happened.Kind == GridEvent.Start) : Summary.DayAhead.Startups;

    /// <summary>MWh.</summary>
    public Dictionary<string, double> ByFuel =>
        FuelBands.In(Store.System).ToDictionary(band => band.Key.Name, band => band.Sum(index => Tallies.EnergyMwh[index]));

    /// <summary>A unit's profit, and what any other party receives.</summary>
    public Dictionary<string, double> Accounts =>
        Parties
            .GroupBy(party => party.Name)
            .ToDictionary(
                same => same.Key,
                same => same.Sum(party => party.Kind == AccountKind.Unit ? party.Profit : party.Total)
            );
}
