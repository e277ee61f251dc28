using GridOps.Grid;
using GridOps.Market;
using GridOps.Operations;

namespace GridOps.Simulator;

/// <summary>What a user asked of real time, and how it combines into a run's settings. Null is "not given".</summary>
internal sealed record OperationSetup
{
    private const int MinutesADay = 1440;
    private const int MinutesAnInterval = 5;

    /// <summary>What holds where nothing was given.</summary>
    public RunSettings Defaults { get; init; } = new();

    public ReserveMode Reserves { get; init; }

    public int? Lookahead { get; init; }

    /// <summary>Whether one dispatch sees the whole day.</summary>
    public bool WholeDay { get; init; }

    public PlantKind? Plant { get; init; }

    public bool Cascades { get; init; } = true;

    public RecommitMode? Recommit { get; init; }

    public int? RecommitMinutes { get; init; }

    public bool DrawsOutages { get; init; }

    /// <summary>Events that were given one by one.</summary>
    public ImmutableArray<(int Seconds, EventOrder Order)> Events { get; init; } = [];

    public ImmutableArray<(int Seconds, EventOrder Order)> EventsFromFiles { get; init; } = [];

    public static bool IsRecommitPeriod(int minutes) => minutes is > 0 and <= MinutesADay && minutes % MinutesAnInterval == 0;

    /// <exception cref="InputException">An event makes no sense, or the options contradict each other.</exception>
    public RunSettings Settings(PowerSystem system, CommitmentOptions commitment, int seed, Action<string> note)
    {
        var settings = Defaults with
        {
            Commitment = commitment,
            Dispatch = Defaults.Dispatch with
            {
                Reserves = Reserves,

                // A dispatch of the whole day is stored with no look-ahead.
                Lookahead = WholeDay ? 0 : Lookahead ?? Defaults.Dispatch.Lookahead,
                Method = commitment.Method,
            },
            Plant = Plant ?? Defaults.Plant,
            Cascades = Cascades,
            Recommit = Recommit ?? Defaults.Recommit,
            RecommitMinutes = RecommitMinutes ?? Defaults.RecommitMinutes,
            Disturbances = Disturbances(system, seed, note),
        };
        return WholeDay ? WithPerfectForesight(settings, system) : settings;
    }

    private ImmutableArray<Disturbance> Disturbances(PowerSystem system, int seed, Action<string> note)
    {
        // Events of one instant strike kind by kind, in whatever order they were given.
        var orders = Events.OrderBy(timed => timed.Order.Verb).Concat(EventsFromFiles);
        var scripted = EventOrder.Sequence(orders, system);
        foreach (var reading in orders.Select(timed => timed.Order.Reading(system)).OfType<string>().Distinct())
            note(reading);
        if (!DrawsOutages)
            return scripted;
        var all = RandomOutages.AddTo(scripted, system, seed);
        note($"Random outages with seed {seed}: {all.Count(drawn => drawn.Cause == Causes.Random)} drawn.");
        return all;
    }

    private RunSettings WithPerfectForesight(RunSettings settings, PowerSystem system)
    {
        if (!settings.Disturbances.IsEmpty || DrawsOutages)
            throw new InputException("--lookahead day would foresee the trips. Leave out one or the other.");
        var recommits = Recommit is not (null or RecommitMode.Off);
        if (system.Horizon.Days > 1 || system.Case.HasForecasts || Plant == PlantKind.Dynamic || recommits)
            throw new InputException(
                "--lookahead day evaluates one day with perfect foresight, no plant and no recommitment. Leave out --days, --forecast, --plant and --recommit."
            );
        return settings with { Scope = RunScope.WholeDay, Plant = PlantKind.Ideal, Recommit = RecommitMode.Off };
    }
}
