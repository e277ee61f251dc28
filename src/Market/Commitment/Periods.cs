using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>The day-ahead periods of EN, ENs or PW under one commitment, as a composition of the constraint families.</summary>
internal sealed class Periods(Model model, PowerSystem system, Formulation formulation, ImmutableArray<CommitmentLogic> logics)
{
    public Formulation Formulation => formulation;

    /// <summary>For each unit.</summary>
    public ImmutableArray<CommitmentLogic> Logics => logics;

    public List<Snapshot> Steps { get; } = [];

    /// <summary>For each period from 1, and within it for each unit.</summary>
    public List<Linear> CommitmentCosts { get; } = [];

    /// <inheritdoc cref="CommitmentCosts"/>
    public List<Linear> MinimumCosts { get; } = [];

    public bool InitialIsGiven { get; } = system.Case.Units.Any(unit => unit.InitialMw is not null);

    /// <summary>Under PW hour 0 is one end of the first hour's trajectory, so it is secured too.</summary>
    public bool IsSecured(int t) => t > 0 || (formulation == Formulation.PW && !InitialIsGiven);

    /// <summary>The next period's resources, without its balance.</summary>
    /// <param name="holds">A step whose reserves this one holds. It then buys none, and has no integer variable.</param>
    public Snapshot Add(Penalties penalties, Snapshot? holds = null)
    {
        var source = system.Case;
        var t = Steps.Count;
        var snapshot = new Snapshot(model, system, system.Network, Moment.OfPeriod(source.Horizon, t, formulation), penalties)
        {
            CoversOutages = IsSecured(t) && Outage.AnyCorrective(source),
            Requirements = IsSecured(t) && holds is null ? [.. Enumerable.Range(0, source.Reserves.Length)] : [],
            Holds = holds,
        };
        Steps.Add(snapshot);
        foreach (var resource in snapshot.Resources.InBuildOrder)
            resource.AddToCommitment(this, snapshot);
        Links.Offer(snapshot);
        Reserves.MeetRequirements(snapshot);
        return snapshot;
    }
}
