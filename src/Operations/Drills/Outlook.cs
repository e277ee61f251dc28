using GridOps.Grid;
using GridOps.Market;

namespace GridOps.Operations;

/// <summary>What one more outage would do. A <paramref name="Severity"/> above 1 is trouble.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record NextOutage(string Element, string Effect, double Severity);

/// <summary>The grid some minutes on, and the worst of the way there.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record Prospect(
    double ControlErrorMw,
    double ReserveMw,
    double ShedMw,
    string WorstLine,
    double WorstLoading,
    double LowestHz,
    ImmutableArray<GridEvent> Events
);

/// <summary>Looks ahead for an operator, without changing anything.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Outlook
{
    public const int PreviewMinutes = 15;

    // An operator is shown whole MW, so less than this counts as covered.
    private const double UnseenMw = 0.5;

    // Units that have no cover at all are equally severe, and then rank by their output.
    private const double MostSeverity = 10;
    private const double SeverityPerMw = 1e-6;

    // A line with a smaller LODF is not affected by the outage, however loaded it is.
    private const double LeastLodf = 0.01;

    /// <summary>Each unit against the others' reserve, and each line by the flows just after its loss; the worst first.</summary>
    public static IEnumerable<NextOutage> Ranked(OperatingPlan plan, OperatingPoint now) => Ranked(new GridState(plan), now);

    internal static IEnumerable<NextOutage> Ranked(GridState grid, OperatingPoint now)
    {
        var plan = grid.Plan;
        var system = plan.System;
        var network = plan.Network;
        var period = plan.System.Horizon.PeriodOf(now.Step);
        var spare = new double[system.Resources.Length];
        foreach (
            var resource in ContingencyReserve.Connected(grid).Where(resource => !grid.Overrides.ContainsKey(resource.Index))
        )
            spare[resource.Index] = ContingencyReserve.SpareOf(plan, resource, now);
        NextOutage OfUnit(ResourceModel unit)
        {
            var i = unit.Index;
            var others = Math.Max(0, spare.Sum() - spare[i] + Math.Min(0, now.ControlError));
            var effect =
                now.Output[i] > others + UnseenMw
                    ? $"{now.Output[i] - others:0} MW of {now.Output[i]:0} not covered"
                    : $"{now.Output[i]:0} MW, covered by reserve";
            var severity = Math.Min(MostSeverity, now.Output[i] / (others + UnseenMw));
            return new NextOutage(unit.Name, effect, severity + SeverityPerMw * now.Output[i]);
        }

        NextOutage OfLine(Line line, int lost)
        {
            if (network.Topology.IsRadial(lost))
                return new NextOutage(line.Name, $"splits the grid, {Math.Abs(now.Flow[lost]):0} MW", 1);
            var factors = network.OutageFactors(lost);
            var worst = (Line: lost, Share: 0.0);
            for (var other = 0; other < factors.Length; other++)
            {
                var share =
                    Math.Abs(now.Flow[other] + factors[other] * now.Flow[lost]) / system.Case.Lines[other].ThermalRating(period);
                if (share > worst.Share && Math.Abs(factors[other]) > LeastLodf)
                    worst = (other, share);
            }

            return new NextOutage(
                line.Name,
                $"{system.Case.Lines[worst.Line].Name} at {100 * worst.Share:0}% of its emergency rating",
                worst.Share
            );
        }

        return ResourceModels
            .Of(system)
            .All.Where(unit => unit.SingleLossShare > 0 && now.Output[unit.Index] > UnseenMw)
            .Select(OfUnit)
            .Concat(
                system
                    .Case.Lines.Index()
                    .Where(line => !network.LinesOut.Contains(line.Index))
                    .Select(line => OfLine(line.Item, line.Index))
            )
            .OrderByDescending(outage => outage.Severity);
    }

    /// <summary>The next minutes without a command and with it, neither with any event that is still hidden.</summary>
    /// <exception cref="InputException">The command is not possible.</exception>
    public static (Prospect Without, Prospect With) Preview(
        Func<DrillRun> fork,
        ConsoleCommand command,
        CancellationToken cancellation = default
    ) => PreviewAll(fork, [command], cancellation);

    /// <inheritdoc cref="Preview"/>
    internal static (Prospect Without, Prospect With) PreviewAll(
        Func<DrillRun> fork,
        IReadOnlyList<ConsoleCommand> commands,
        CancellationToken cancellation
    )
    {
        var tried = fork();
        foreach (var command in commands)
            tried.Submit(command with { At = null });
        return (Follow(fork(), cancellation), Follow(tried, cancellation));
    }

    private static Prospect Follow(DrillRun run, CancellationToken cancellation)
    {
        var from = run.Seconds;
        run.Play([], from + 60 * PreviewMinutes, null, cancellation);
        var now = run.Now;
        var system = run.Grid.Plan.System;
        var reading = run.Board.Read();
        var (line, loading) = system
            .Case.Lines.Select(
                (one, i) => (one.Name, Loading: 100 * Math.Abs(now.Flow[i]) / one.LimitMw.Mean(system.Horizon.PeriodOf(now.Step)))
            )
            .Concat(
                system.Case.Interfaces.Zip(system.InterfaceFlows(now.Flow, now.LinkFlow), (path, mw) =>
                    (
                        path.Name,
                        Loading: 100
                            * Math.Abs(mw)
                            / Math.Max(Tolerance.NoticeableMw, path.LimitOn(mw, system.Horizon.PeriodOf(now.Step)))
                    )
                )
            )
            .DefaultIfEmpty(("", 0))
            .MaxBy(one => one.Item2);
        var samples = run
            .Facts.SelectMany(facts => facts.Trace)
            .Concat(run.Plant?.Trace ?? [])
            .Where(sample => sample.Seconds > from);

        // A relay that is heating acts sooner or later, so it is told of even where that lies past the preview.
        var relays = run
            .Board.Overloads.Where(overload => overload.TripsIn is not null)
            .Select(overload => new GridEvent(run.Seconds, Alarm.RelayDue, overload.Name, 0)
            {
                Setting = Math.Floor((run.Seconds - from + overload.TripsIn!.Value) / TimeSpan.SecondsPerMinute),
            });
        var alarms = run
            .Board.Alarms.Select(alarm => alarm.Event)
            .Where(happened => happened.Seconds > from && happened.Kind != Alarm.RelayDue);
        return new Prospect(
            reading.ControlErrorMw,
            reading.ReserveMw,
            now.Shed.Sum(),
            line,
            loading,
            samples.Select(sample => sample.LowestHz).DefaultIfEmpty(reading.FrequencyHz).Min(),
            [.. relays, .. alarms]
        );
    }
}
