using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>A guess, by merit order, of the units that a day has no use for.</summary>
internal static class IdleUnits
{
    // The others can give this many times the highest net load with its reserve.
    private const double Margin = 1.35;

    /// <summary>Their variables, which are all 0 while they stay off.</summary>
    public static List<SleepingBlock> Of(CommitmentModel commitment)
    {
        var source = commitment.System.Case;
        var missing = Margin * commitment.Periods.Steps.Max(NeedOfUnits);
        var idle = new HashSet<int>();
        var byMerit = commitment
            .Logic.Index()
            .OrderBy(unit => CanIdle(unit.Item))
            .ThenBy(unit => FullLoadCost(commitment, unit.Item));
        foreach (var (index, logic) in byMerit)
        {
            if (missing <= 0 && CanIdle(logic))
                idle.Add(index);
            missing -= logic.Unit.MaxMw.Lowest;
        }

        int? UnitOf(Label label)
        {
            var family = (Family)label.Family;
            var isOfResource = family is Family.Logic or Family.Reserve || (family == Family.Output && label.Part == 0);
            return isOfResource && idle.Contains(label.Element) ? label.Element : null;
        }

        return SleepingBlock.Of(commitment.Model, UnitOf);
    }

    private static double NeedOfUnits(Snapshot step)
    {
        var others = step.Output.Skip(step.Case.Units.Length).Sum(step.Model.Highest);
        var reserve = step.Requirements.Where(number => step.Case.Reserves[number].Upward).Sum(step.Needs.Most);
        var largestLoss = step.Case.Units.Where(unit => unit.Contingency).Select(unit => unit.MaxMw.Highest).Append(0).Max();
        return Math.Max(0, step.Demand.Sum() - others) + Math.Max(reserve, largestLoss);
    }

    /// <summary>Whether it is off, may stay so, and then offers nothing.</summary>
    private static bool CanIdle(CommitmentLogic logic) =>
        logic.Unit is { InitiallyOn: false, NonSpinMaxMw: 0 }
        && logic.Unit.QuickStartWithin(double.PositiveInfinity) == 0
        && Enumerable.Range(1, logic.Horizon.Periods).All(t => logic.On(t).Constant == 0);

    /// <summary>$/MWh, with one start a day.</summary>
    private static double FullLoadCost(CommitmentModel commitment, CommitmentLogic logic)
    {
        var most = Math.Max(logic.Unit.MaxMw.Highest, Tolerance.Solver);
        var start = logic.Unit.StartupCostAfter(double.PositiveInfinity) / (double)TimeSpan.HoursPerDay;
        return (commitment.System.Case.CostOf(logic.Unit).At(most, 1) + start) / most;
    }
}
