using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>
/// The second stage of a robust commitment: the day dispatched again for other load and wind, under the commitment and with the
/// reserves of the first. Line limits are left to the caller.
/// </summary>
internal sealed class Recourse
{
    /// <param name="held">For each period, the step whose reserves are held.</param>
    /// <param name="scenario">For each group and member of the set, the part of its range that it takes.</param>
    /// <param name="leeway">MW by which a unit's cover may fall short, for reserves that are a solver's rounded answer.</param>
    public Recourse(
        Model model,
        UncertaintySet set,
        Formulation formulation,
        ImmutableArray<CommitmentLogic> logic,
        List<Snapshot> held,
        Linear[][] scenario,
        double leeway = 0
    )
    {
        var system = held[0].System;
        var groups = set.Groups.Zip(scenario).ToLookup(each => each.First.Period);
        var periods = new Periods(model, system, formulation, logic);
        foreach (var (t, holds) in held.Index())
        {
            var step = periods.Add(Penalties.Secure(system.Case), holds);
            if (t == 0 && periods.InitialIsGiven)
                continue;
            foreach (var (group, parts) in groups[t])
            {
                foreach (var ((index, mw), part) in group.Members.Zip(parts))
                {
                    if (group.IsLoad)
                    {
                        step.Injection[index] -= mw * part;
                    }
                    else
                    {
                        step.Output[index] -= mw * part;
                        model.Require(step.Output[index] >= 0);
                    }
                }
            }

            Balance.Require(step);
            if (periods.IsSecured(t))
                Covers.AddRange(UnitCover.Of(step, _ => leeway));
            Steps.Add(step);
        }

        Quotas.Require(periods.Steps);
    }

    /// <summary>Those that are balanced.</summary>
    public List<Snapshot> Steps { get; } = [];

    public List<UnitCover> Covers { get; } = [];
}
