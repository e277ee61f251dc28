using GridOps.Grid;

namespace GridOps.Audit;

/// <summary>The costs in the tables and the summary, worked out again from outputs, statuses and reserves at the case's offers.</summary>
internal static class CostChecks
{
    // The market cuts a quadratic cost into chords, which lie above it by this share of the cost at full output.
    private const double ChordShare = 1e-4;

    // Outputs are rounded to 1e-6 MW in the tables, which thousands of rows at high prices add up.
    private const double RoundingShare = 1e-7;

    public static void CheckSchedule(RunRecord run, Findings findings)
    {
        var horizon = run.System.Horizon;
        var units = run.System.Case.Units;
        var isPiecewise = run.Formulation == "pw";
        Dollars commitment = 0;
        Dollars energy = 0;
        Dollars reserve = 0;
        foreach (var (i, unit) in units.Index())
        {
            var cost = run.System.Case.CostOf(unit);
            var history = new UnitHistory(unit, horizon, [.. run.Periods.Select(period => period.On[i])]);
            foreach (var (before, now) in run.Periods.Zip(run.Periods.Skip(1)))
            {
                var t = now.Period;
                var least = unit.MinMw.Mean(t);
                var upShare = now.On[i] ? 1.0 : 0;
                commitment += now.Hours * upShare * cost.NoLoad(least, t);
                if (now.On[i] && !before.On[i])
                    commitment += StartCost(run.System.Case, unit, -history.HoursAt(t - 1), t);
                if (before.On[i] && !now.On[i])
                    commitment += unit.ShutdownCost;

                if (isPiecewise && unit.FastStart)
                    upShare = (upShare + (before.On[i] ? 1 : 0)) / 2;
                energy += now.Hours * upShare * (cost.At(least, t) - cost.NoLoad(least, t));
            }
        }

        foreach (var state in run.Periods)
        {
            var isEnd = state.Step == 0 || state.Step == horizon.Periods;
            var energyHours = state.Step == 0 ? 0 : state.Hours;
            if (isPiecewise && isEnd)
                energyHours = state.Hours / 2;
            foreach (var (i, resource) in run.System.Resources.Index())
            {
                if (resource is Unit unit)
                    energy += energyHours * ChordedCost(run.System.Case, unit, state.Output[i] - state.Floor[i], state.Period);
                else if (resource is not Storage || state.Step > 0)
                    energy += energyHours * OtherCost(run, resource, state.Output[i], state.Period);
                if (state.Step > 0)
                    reserve += state.Hours * (ServiceCost(run, state, i) + OutageReserveCost(run, state, i));
            }
        }

        var said = run.Summary.DayAhead;
        var last = run.Periods[^1];
        Compare(said, "commitment_cost", commitment, last, findings);
        Compare(said, "dispatch_cost", energy, last, findings);
        Compare(said, "reserve_cost", reserve, last, findings);
        string[] parts = ["commitment_cost", "dispatch_cost", "reserve_cost", "penalty_cost", "worst_case_extra_cost"];
        Compare(said, "total_cost", parts.Sum(part => said.GetValueOrDefault(part)), last, findings);
    }

    /// <param name="histories">Each unit's commitment as it was operated.</param>
    public static void CheckRealTime(RunRecord run, IReadOnlyList<UnitHistory> histories, Findings findings)
    {
        Dollars commitment = 0;
        Dollars energy = 0;
        Dollars reserve = 0;
        var byAccount = new Dictionary<(string Date, string Name), Dollars>();
        foreach (var state in run.Points)
        {
            var date = $"{run.System.Horizon.TimeOf(state.Step - 1):yyyy-MM-dd}";
            Dollars interval = 0;
            foreach (var (i, resource) in run.System.Resources.Index())
            {
                var unit = resource as Unit;
                var committing = unit is null ? 0 : CommitmentCost(run, state, i, histories[i]);
                var running =
                    state.Hours
                    * (
                        unit is null
                            ? OtherCost(run, resource, state.Output[i], state.Period)
                            : RunningCost(run.System.Case, unit, state, i)
                    );
                var holding = state.Hours * (ServiceCost(run, state, i) + BoughtOutageReserve(run, state, i));
                commitment += committing;
                energy += running;
                reserve += holding;
                interval += committing + running + holding;
                byAccount[(date, resource.Name)] =
                    byAccount.GetValueOrDefault((date, resource.Name)) + committing + running + holding;
            }

            Compare(state.System.GetValueOrDefault("cost", double.NaN), interval, state, "system.csv", "cost", findings);
        }

        var last = run.Points[^1];
        foreach (var account in run.Accounts)
        {
            var expected = byAccount.GetValueOrDefault((account.Date, account.Name));
            Compare(account.Cost, expected, last, account.Name, $"its cost on {account.Date}", findings);
        }

        var said = run.Summary.RealTime;
        Compare(said, "commitment_cost", commitment, last, findings);
        Compare(said, "dispatch_cost", energy, last, findings);
        Compare(said, "reserve_cost", reserve, last, findings);
        Compare(said, "total_cost", run.Points.Sum(point => point.System.GetValueOrDefault("cost")), last, findings);
    }

    private static void Compare(
        Dictionary<string, double> summary,
        string key,
        Dollars expected,
        State state,
        Findings findings
    ) => Compare(summary.GetValueOrDefault(key, double.NaN), expected, state, "summary.json", key, findings);

    private static void Compare(double said, Dollars expected, State state, string element, string what, Findings findings)
    {
        var rounding = RoundingShare * Math.Abs(expected.Most);
        findings.Within(Check.Costs, said, expected.Least - rounding, expected.Most + rounding, state, element, what);
    }

    private static Dollars CommitmentCost(RunRecord run, State state, int index, UnitHistory history)
    {
        var unit = run.System.Case.Units[index];
        var wasUp = state.Step == 1 ? unit.InitiallyOn : run.Points[state.Step - 2].On[index];
        if (!state.On[index])
            return wasUp && !state.OutOfService.Contains(unit.Name) ? unit.ShutdownCost : 0;
        Dollars noLoad = state.Hours * run.System.Case.CostOf(unit).NoLoad(unit.MinMw.Mean(state.Period), state.Period);
        if (wasUp)
            return noLoad;

        // A unit that returns has been off since it tripped.
        var own = run.Events.FindAll(happened => happened.Element == unit.Name && happened.Point <= state.Step);
        var returns = own.Exists(happened => happened.Kind == "return" && happened.Point == state.Step);
        var hoursOff = returns
            ? (state.Step - own.FindLast(happened => happened.Kind == "trip").Point) * Horizon.PointHours
            : -history.HoursAt(state.Period - 1);
        return noLoad + StartCost(run.System.Case, unit, hoursOff, state.Period);
    }

    /// <summary>Hours off are known here to a period, so a start at the edge of a category may be either.</summary>
    private static Dollars StartCost(Case source, Unit unit, double hoursOff, int period)
    {
        double[] costs = [unit.StartupCostAfter(hoursOff), unit.StartupCostAfter(hoursOff + 0.99 * source.Horizon.PeriodHours)];
        return new Dollars(costs.Min(), costs.Max()) + source.FuelCostOf(unit, period).PerStart;
    }

    /// <summary>$/h. Output below the minimum costs its share of the minimum's, but for a slow unit's, which its start and stop pay for.</summary>
    private static double RunningCost(Case source, Unit unit, State state, int index)
    {
        if (!state.On[index] && !unit.FastStart && state.Floor[index] != 0)
            return 0;
        var least = unit.MinMw.Mean(state.Period);
        var isOff = !state.On[index] && state.Floor[index] == 0;
        var belowMinimum = Math.Min(isOff ? least : state.Floor[index], state.Output[index]);
        var upShare = state.On[index] ? 1 : 0;
        var share = least > 0 ? belowMinimum / least : upShare;
        var cost = source.CostOf(unit);
        var atMinimum = cost.At(least, state.Period);
        var above = cost.At(least + state.Output[index] - belowMinimum, state.Period) - atMinimum;
        return share * (atMinimum - cost.NoLoad(least, state.Period)) + above;
    }

    /// <summary>$/h for output above the minimum.</summary>
    private static Dollars ChordedCost(Case source, Unit unit, double aboveMinimum, int period)
    {
        var least = unit.MinMw.Mean(period);
        var cost = source.CostOf(unit);
        var exact = cost.At(least + aboveMinimum, period) - cost.At(least, period);
        var isCurved = unit.Cost is PolynomialCost { Quadratic: not 0 } && aboveMinimum > 0;
        var chord = isCurved ? ChordShare * Math.Max(1, Math.Abs(unit.Cost.At(unit.MaxMw.Mean(period), period))) : 0;
        return new Dollars(exact, exact + chord);
    }

    private static double OtherCost(RunRecord run, Resource resource, double mw, int period) =>
        resource switch
        {
            Renewable plant => mw * plant.EnergyCost.Mean(period),
            FlexibleLoad load => mw * load.Bid.Mean(period),
            Storage storage => mw > 0 ? mw * storage.DischargeCost.Mean(period) : -mw * storage.ChargeCost.Mean(period),
            OfferedResource offered => OfferedChecks.Cost(offered, mw, period, run.System.Case),
            EmergencyResource emergency => mw * emergency.Price,
            _ => throw new InvalidOperationException($"The audit knows no cost of a {resource.GetType().Name}."),
        };

    /// <summary>$/h. A day ahead a quadratic offer is paid along its chords, of which there are at most 20.</summary>
    private static Dollars ServiceCost(RunRecord run, State state, int index)
    {
        const int MostChords = 20;
        const double FineChord = 0.05;
        Dollars cost = 0;
        var services = run.System.Case.Reserves;
        foreach (var award in state.Awards.Where(award => award.Resource == index))
        {
            var service = services.FirstOrDefault(service => service.Name == award.Reserve);
            if (service is null || run.System.Resources[index].OfferFor(service) is not { } offer)
                continue;
            var widest = Math.Min(offer.MaxMw, 2 * services.Sum(each => Requirements.Most(state, each))) / MostChords;
            var chord = state.IsRealTime || offer.Quadratic == 0 ? 0 : Math.Max(FineChord, offer.Quadratic * widest * widest / 4);
            cost += new Dollars(offer.At(award.Mw), offer.At(award.Mw) + chord);
        }

        return cost;
    }

    /// <summary>$/h for the reserve that no service accounts for.</summary>
    private static double OutageReserveCost(RunRecord run, State state, int index)
    {
        var source = run.System.Case;
        var resource = run.System.Resources[index];
        double Beyond(double held, bool upward)
        {
            bool IsQuick(string name) =>
                source.Reserves.Any(service =>
                    service.Name == name && service.Upward == upward && Requirements.IsAgainstOutages(source, service)
                );
            return held == 0
                ? 0
                : Math.Max(
                    0,
                    held - state.Awards.Where(award => award.Resource == index && IsQuick(award.Reserve)).Sum(award => award.Mw)
                );
        }

        var nonSpinning = resource is Unit unit ? unit.NonSpinCost * state.NonSpin[index] : 0;
        return resource.ReserveUpCost * Beyond(state.Up[index], upward: true)
            + resource.ReserveDownCost * Beyond(state.Down[index], upward: false)
            + nonSpinning;
    }

    /// <summary>Fixed reserves are paid for as scheduled, whether or not they are held.</summary>
    private static Dollars BoughtOutageReserve(RunRecord run, State state, int index)
    {
        var held = OutageReserveCost(run, state, index);
        if (!run.Summary.ReservesAreFixed)
            return held;
        var horizon = run.System.Horizon;
        var atEnd = OutageReserveCost(run, run.Periods[state.Period], index);
        if (run.Formulation != "pw")
            return Math.Max(held, atEnd);

        // A later day's schedule begins from the state reached, which holds no reserve.
        var beginsDay =
            state.Period > 1 && horizon.TimeOf((state.Period - 1) * horizon.PointsPerPeriod).TimeOfDay == TimeSpan.Zero;
        var atStart = beginsDay ? 0 : OutageReserveCost(run, run.Periods[state.Period - 1], index);
        var through = (double)state.Step / horizon.PointsPerPeriod - (state.Period - 1);
        return Math.Max(held, double.Lerp(atStart, atEnd, through));
    }

    /// <summary>An amount that the tables fix only within a range.</summary>
    private readonly record struct Dollars(double Least, double Most)
    {
        public static implicit operator Dollars(double exact) => new(exact, exact);

        public static Dollars operator +(Dollars one, Dollars other) => new(one.Least + other.Least, one.Most + other.Most);

        public static Dollars operator *(double factor, Dollars amount) => new(factor * amount.Least, factor * amount.Most);
    }
}
