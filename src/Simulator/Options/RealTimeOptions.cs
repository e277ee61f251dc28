using GridOps.Grid;
using GridOps.Market;
using GridOps.Operations;
using GridOps.Simulator;

namespace GridOps;

/// <summary>How the five-minute security-constrained economic dispatch (SCED) and the grid are run.</summary>
public sealed record RealTimeOptions
{
    /// <summary>By default, co-optimized with energy.</summary>
    public ReservePolicy Reserves { get; init; }

    /// <summary>The five-minute intervals that each dispatch sees, from 1 to 300. By default 12.</summary>
    public int? Lookahead { get; init; }

    /// <summary>Whether one dispatch sees the whole day. It takes one day, with no events, forecasts, dynamics or recommitment.</summary>
    public bool WholeDay { get; init; }

    /// <summary>By default dynamic.</summary>
    public GridSimulation? Plant { get; init; }

    /// <summary>Whether overloaded lines of a dynamic grid trip, as they do by default.</summary>
    public bool Cascades { get; init; } = true;

    /// <summary>By default after events, or periodic if <see cref="RecommitMinutes"/> is given.</summary>
    public Recommitment? Recommit { get; init; }

    /// <summary>The period of <see cref="Recommitment.Periodic"/>: a multiple of 5, up to 1440. By default 60.</summary>
    public int? RecommitMinutes { get; init; }

    /// <summary>Whether forced outages of units and lines are drawn from their rates, with <see cref="CaseOptions.Seed"/>.</summary>
    public bool RandomOutages { get; init; }

    internal OperationSetup ToSetup()
    {
        OptionRange.Lookahead.Check(Lookahead, nameof(Lookahead));
        if (WholeDay && Lookahead is not null)
            throw new InputException("WholeDay sees every interval, so it takes no Lookahead. Leave out one or the other.");
        return new OperationSetup
        {
            Reserves = Choice.As<ReserveMode>(Reserves),
            Lookahead = Lookahead,
            WholeDay = WholeDay,
            Plant = Choice.IfGiven<PlantKind>(Plant),
            Cascades = Cascades,
            Recommit = RecommitModeOrNone(),
            RecommitMinutes = RecommitMinutes,
            DrawsOutages = RandomOutages,
        };
    }

    private RecommitMode? RecommitModeOrNone()
    {
        if (RecommitMinutes is not { } minutes)
            return Choice.IfGiven<RecommitMode>(Recommit);
        if (!OperationSetup.IsRecommitPeriod(minutes))
            throw new InputException($"RecommitMinutes is {minutes}. Give a multiple of 5, from 5 to 1440.");
        if (Recommit is not (null or Recommitment.Periodic))
            throw new InputException($"Recommit is {Recommit}, which takes no RecommitMinutes. Leave out one or the other.");
        return RecommitMode.Periodic;
    }
}
