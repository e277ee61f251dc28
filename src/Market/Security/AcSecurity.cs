using System.Numerics;
using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>
/// A linear condition on one period: its injections and its units' statuses, each times a factor, are at least a bound.
/// </summary>
internal sealed record AcCut(int Period, double[] ByInjection, double[] ByStatus, double Least)
{
    private const double ShareOfLostLoadCost = 0.5;

    /// <summary>The linearisation holds only nearby, so the cut gives way before load is shed for it.</summary>
    public void AddTo(Snapshot snapshot)
    {
        var slack = snapshot.Slack(snapshot.Case.LoadShedCost * ShareOfLostLoadCost);
        var byUnits = Linear.Dot(ByStatus, snapshot.On.AsSpan(0, ByStatus.Length));
        var row = snapshot.Model.RequirePriced(Linear.Dot(ByInjection, snapshot.Injection) + byUnits + slack >= Least);
        snapshot.CutRows.Add((ByInjection, row));
    }
}

/// <summary>
/// The hourly network check of Li and Shahidehpour 2005, section III: an AC power flow, and a Benders cut for each violation.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class AcSecurity
{
    private const int MostRounds = 8,
        MostCuts = 3;
    private const double VoltageTolerance = 1e-4,
        FlowTolerance = 0.01;

    // A cut asks for a little more than the linearisation says is needed, so that the rounds end.
    private const double Overshoot = 1.1,
        VoltageMargin = 5e-4,
        FlowMargin = 0.1;

    // Against an MVA of overload, how much a power flow that diverges and a per unit of voltage weigh.
    private const double DivergenceWeight = 1e4;
    private const double VoltageWeight = 1e3;

    // For each MW of other units: they take the losses only in an island that has no slack bus.
    private const double StandbySlackWeight = 1e-18;

    // Stands in for an unlimited reactive range in a cut.
    private const double LargestMvar = 1e4;

    /// <summary>The AC power flow of a point. Running units share the losses by their size, or one takes them all.</summary>
    /// <param name="slackBus">Whether the case's slack bus takes them, as in a plain power flow.</param>
    public static AcPowerFlow Flow(PowerSystem system, OperatingPoint point, bool reactiveLimits = true, bool slackBus = false)
    {
        var injections = Injections(system, point);
        var machines = Enumerable
            .Range(0, system.Resources.Length)
            .Where(i => point.On[i])
            .ToLookup(i => system.ResourceBus[i], i => system.Resources[i]);
        slackBus &= system.Case.Buses.Any(bus => bus.Slack);
        var buses = system.Case.Buses.Select(
            (_, i) => BusOf(system, point, i, injections[i], machines[i], reactiveLimits, slackBus)
        );
        return new AcPowerFlow(system, system.Network, [.. buses], reactiveLimits);
    }

    /// <summary>Voltages outside their limits, in per unit, and flows above theirs, in MVA; the worst of each kind first.</summary>
    public static IEnumerable<Shortfall> Violations(PowerSystem system, AcPowerFlow flow, int period)
    {
        if (!flow.Converged)
            return [new Shortfall(ShortfallKind.AcDiverged, Conditions.Everywhere, 0)];
        var voltages = system.Case.Buses.Select(
            (bus, i) =>
                new Shortfall(
                    ShortfallKind.Voltage,
                    bus.Name,
                    Math.Max(bus.MinVoltagePu - flow.Voltage(i).Magnitude, flow.Voltage(i).Magnitude - bus.MaxVoltagePu)
                )
        );
        var flows = system.Case.Lines.Select(
            (line, i) =>
                new Shortfall(
                    ShortfallKind.AcOverload,
                    line.Name,
                    Math.Max(flow.Flow(i).From.Magnitude, flow.Flow(i).To.Magnitude) - line.LimitMw.Mean(period)
                )
        );
        return voltages
            .Where(excess => excess.Mw > VoltageTolerance)
            .OrderByDescending(excess => excess.Mw)
            .Concat(flows.Where(excess => excess.Mw > FlowTolerance).OrderByDescending(excess => excess.Mw));
    }

    /// <summary>
    /// Commits, checks every period and adds cuts, until the schedule is clean or the rounds are over. What is left is in its
    /// shortfalls.
    /// </summary>
    internal static Schedule Enforce(PowerSystem system, Schedule first, Func<IReadOnlyList<AcCut>, Schedule?> commit)
    {
        var cuts = new List<AcCut>();
        var best = first;
        var least = double.PositiveInfinity;
        var schedule = first;
        for (var round = 1; schedule is not null; round++)
        {
            var checks = Check(system, schedule);
            var severity = checks.Sum(check => check.Violations.Sum(Severity));
            if (severity < least)
            {
                best = schedule with { Periods = [schedule.Periods[0], .. checks.Select(check => check.Reported)] };
                least = severity;
            }

            var known = cuts.Count;
            cuts.AddRange(checks.SelectMany(check => Cuts(system, check)));
            if (cuts.Count == known || round == MostRounds)
                break;
            schedule = commit(cuts);
        }

        // The cuts are not proven for a network that is not convex, so only the bound without them holds.
        return best with
        {
            Bound = first.Bound,
            Gap = Math.Max(best.Gap, SolveResult.GapOf(best.TotalCost, first.Bound)),
        };
    }

    private static AcBus BusOf(
        PowerSystem system,
        OperatingPoint point,
        int index,
        double injection,
        IEnumerable<Resource> machines,
        bool reactiveLimits,
        bool slackBus
    )
    {
        var bus = system.Case.Buses[index];
        var isSlack = slackBus && bus.Slack;

        // Where limits do not apply, a machine with a voltage setpoint holds it even if it has no reactive range.
        var isUnlimited = !reactiveLimits || isSlack;
        var steady = machines
            .Where(machine => machine.VoltagePu is null && machine.ReactiveRange.Least == machine.ReactiveRange.Most)
            .ToList();
        var holding = machines
            .Except(steady)
            .Where(machine => machine.ReactiveRange != (0, 0) || (isUnlimited && machine is Unit { VoltagePu: not null }))
            .ToList();
        var midVoltage = (bus.MinVoltagePu + bus.MaxVoltagePu) / 2;
        var size = machines.OfType<Unit>().Sum(unit => unit.MaxMw.Mean(point.Step));
        var slackWeight = size;
        if (slackBus)
            slackWeight = bus.Slack ? 1 : StandbySlackWeight * size;
        var mvar = steady.Sum(machine => machine.ReactiveRange.Least) - ReactiveLoad(system.Case, point, index);
        return new AcBus(new Complex(injection + bus.ShuntMw, mvar))
        {
            VoltagePu = holding.Count == 0 ? null : holding[0].VoltagePu ?? midVoltage,
            MinMvar = isSlack ? double.NegativeInfinity : holding.Sum(machine => machine.ReactiveRange.Least),
            MaxMvar = isSlack ? double.PositiveInfinity : holding.Sum(machine => machine.ReactiveRange.Most),
            SlackWeight = slackWeight,
        };
    }

    private static double ReactiveLoad(Case source, OperatingPoint point, int index)
    {
        var bus = source.Buses[index];
        var demand = point.Demand[index];
        var zoneMw =
            bus.LoadShare == 0
                ? source.Loads.GetValueOrDefault(bus.LoadZone)?.Mean(point.Step) ?? 0
                : (demand - bus.FixedLoadMw) / bus.LoadShare;
        var served = demand > 0 ? 1 - point.Shed[index] / demand : 1;
        return bus.ReactiveShare * served * zoneMw;
    }

    private static List<PeriodCheck> Check(PowerSystem system, Schedule schedule)
    {
        var periods = schedule.Periods.Skip(1).ToList();
        var flows = periods.AsParallel().AsOrdered().Select(period => Flow(system, period)).ToList();
        return
        [
            .. periods.Zip(flows, (period, flow) => new PeriodCheck(period, flow, [.. Violations(system, flow, period.Step)])),
        ];
    }

    private static double Severity(Shortfall violation) =>
        violation.Kind switch
        {
            ShortfallKind.AcDiverged => DivergenceWeight,
            ShortfallKind.Voltage => VoltageWeight * violation.Mw,
            _ => violation.Mw,
        };

    private static IEnumerable<AcCut> Cuts(PowerSystem system, PeriodCheck check) =>
        check
            .Violations.GroupBy(violation => violation.Kind)
            .SelectMany(kind => kind.Take(MostCuts))
            .Select(violation => Cut(system, check.Point, check.Flow, violation))
            .OfType<AcCut>();

    private static double[] Injections(PowerSystem system, OperatingPoint point)
    {
        var injections = point.Demand.Select((mw, bus) => point.Shed[bus] - point.Surplus[bus] - mw).ToArray();
        foreach (var (i, bus) in system.ResourceBus.Index())
            injections[bus] += point.Output[i];
        foreach (var (mw, (from, to)) in point.LinkFlow.Zip(system.LinkEnds))
        {
            injections[from] -= mw;
            injections[to] += mw;
        }

        return injections;
    }

    private static AcCut? Cut(PowerSystem system, OperatingPoint point, AcPowerFlow flow, Shortfall violation)
    {
        var units = system.Case.Units;
        var byInjection = new double[point.Demand.Length];
        var byStatus = new double[system.Case.Units.Length];
        var needed = 1.0;
        if (violation.Kind == ShortfallKind.AcDiverged)
        {
            // With no solution there are no sensitivities, and all that is known is that more machines would help.
            byStatus = [.. units.Select((unit, i) => !point.On[i] && unit.ReactiveRange.Most > 0 ? 1.0 : 0)];
        }
        else if (violation.Kind == ShortfallKind.AcOverload)
        {
            var line = system.Case.Lines.Index().First(known => known.Item.Name == violation.Element).Index;
            byInjection =
            [
                .. system.Network.ShiftFactors(line).ToArray().Select(factor => -Math.Sign(point.Flow[line]) * factor),
            ];
            needed = Overshoot * violation.Mw + FlowMargin;
        }
        else
        {
            var bus = system.BusNumber(violation.Element);
            var sign = flow.Voltage(bus).Magnitude < system.Case.Buses[bus].MinVoltagePu ? 1 : -1;
            var slopes = flow.Sensitivities(bus);

            // It is scaled to a MW or Mvar at the bus that matters most, like the cost at which it gives way.
            var scale =
                1 / Math.Max(Tolerance.Rounding, slopes.Max(slope => Math.Max(Math.Abs(slope.Real), Math.Abs(slope.Imaginary))));
            byInjection = [.. slopes.Select(slope => sign * scale * slope.Real)];
            needed = scale * (Overshoot * violation.Mw + VoltageMargin);
            double Mvar(Unit unit) =>
                Math.Clamp(sign > 0 ? unit.ReactiveRange.Most : unit.ReactiveRange.Least, -LargestMvar, LargestMvar);
            byStatus = [.. units.Select((unit, i) => sign * scale * slopes[system.ResourceBus[i]].Imaginary * Mvar(unit))];
        }

        var now =
            byInjection.Zip(Injections(system, point), (factor, mw) => factor * mw).Sum()
            + byStatus.Where((_, i) => point.On[i]).Sum();
        return byInjection.Concat(byStatus).All(factor => factor == 0)
            ? null
            : new AcCut(point.Step, byInjection, byStatus, now + needed);
    }

    private sealed record PeriodCheck(OperatingPoint Point, AcPowerFlow Flow, List<Shortfall> Violations)
    {
        public OperatingPoint Reported => Point with { Shortfalls = Point.Shortfalls.AddRange(Violations) };
    }
}
