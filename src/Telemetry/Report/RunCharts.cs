using GridOps.Grid;
using GridOps.Market;
using GridOps.Operations;

namespace GridOps.Telemetry;

/// <summary>The charts of a run: of real time where there is one, and of the schedule otherwise.</summary>
internal sealed class RunCharts
{
    // The titles that findings link to.
    public const string GenerationTitle = "Generation and load";
    public const string ShortfallsTitle = "Load shed and other shortfalls";
    public const string ReserveTitle = "Contingency reserve";
    public const string LoadingTitle = "Line loading";
    public const string PricesTitle = "Prices";
    public const string ServicePricesTitle = "Prices of services";

    private const int MostBands = 20;
    private const int MostUnits = 80;
    private const int MostLines = 15;

    private readonly PowerSystem _system;
    private readonly Schedule _schedule;
    private readonly IReadOnlyList<IntervalFacts> _intervals;
    private readonly IReadOnlyList<GridEvent> _events;
    private readonly List<OperatingPoint> _points;
    private readonly double[] _minutes;

    public RunCharts(
        PowerSystem system,
        Schedule schedule,
        IReadOnlyList<IntervalFacts> intervals,
        IReadOnlyList<GridEvent> events
    )
    {
        _events = events;
        (_system, _schedule, _intervals) = (system, schedule, intervals);
        _points = intervals.Count > 0 ? [.. intervals.Select(facts => facts.Point)] : [.. schedule.Periods.Skip(1)];
        _minutes =
        [
            .. _points.Select(point =>
                1.0 * point.Step * (intervals.Count > 0 ? Horizon.PointMinutes : system.Horizon.PeriodMinutes)
            ),
        ];
    }

    public IEnumerable<Chart> All(IEnumerable<Chart> traces) =>
        (
            (Chart[])
                [
                    Generation(),
                    Prices(),
                    Shortfalls(),
                    .. traces,
                    Reserves(),
                    AgainstSchedule(),
                    Commitment(),
                    LineLoading(),
                    StorageLevels(),
                    ServicePrices(),
                ]
        ).Where(chart => chart.Traces.Count > 0);

    public NetworkMap? Network() => NetworkMap.Of(_system, _minutes, _points.ConvertAll(point => point.Price), Loadings);

    public IEnumerable<Chart> OfDrill(IEnumerable<Chart> traces) =>
        traces.Concat([Reserves(), Generation(), LineLoading()]).Where(chart => chart.Traces.Count > 0);

    private Trace Line(string name, Func<OperatingPoint, double> value, string? colour, string style = "line") =>
        Trace.Of(name, style, _points, value, colour);

    private Chart Lines(string title, string note, string unit, IEnumerable<Trace> traces) =>
        new(title, note, unit, "lines", _minutes, [.. traces]);

    private static bool IsUsed(Trace trace) => trace.Values.Any(value => value != 0);

    private Chart Generation()
    {
        const string ByFuel = "By fuel";
        const string ByUnit = "By unit";
        Trace Band(string name, IEnumerable<int> resources, string? colour, string group) =>
            Line(name, point => Math.Round(resources.Sum(index => point.Output[index]), 1), colour, "area") with
            {
                Group = group,
            };
        IEnumerable<Trace> Totals(string group)
        {
            yield return Line("Load", point => point.Demand.Sum(), Trace.Ink) with
            {
                Group = group,
            };
            if (_intervals.Count > 0)
                yield return Trace.Of(
                    "Scheduled generation",
                    "dash",
                    _intervals,
                    facts => facts.Scheduled.Sum(),
                    Trace.Grey,
                    group
                );
        }

        var fuels = FuelBands.In(_system);
        var byFuel = fuels.Select(band => Band(band.Key.Name, band, band.Key.Colour, ByFuel));
        var stacked = fuels.SelectMany(band => band).ToList();
        var largest = stacked
            .OrderByDescending(index => _points.Sum(point => Math.Abs(point.Output[index])))
            .Take(MostBands)
            .ToHashSet();
        var byUnit = stacked
            .Where(largest.Contains)
            .Select(index => Band(_system.Resources[index].Name, [index], null, ByUnit))
            .Append(Band("All others", stacked.FindAll(index => !largest.Contains(index)), "#c3c9d2", ByUnit));
        return Lines(
            GenerationTitle,
            "A gap below the load line is load shed, or unscheduled interchange while reserve deploys.",
            "MW",
            [.. byFuel.Where(IsUsed), .. Totals(ByFuel), .. byUnit.Where(IsUsed), .. Totals(ByUnit)]
        );
    }

    private Chart Shortfalls()
    {
        Trace[] rare =
        [
            Line("Unscheduled interchange", point => point.Inflow, Trace.Blue),
            Line("Over-generation", point => point.Surplus.Sum(), Trace.Green),
            Line("Infeasible reserve", point => point.Total(ShortfallKind.InfeasibleReserve), "#7a4fb0"),
            Line("Reserve shortfall", point => point.ReserveShortfall(_system.Case), "#0f8b94"),
            Line("Line overloads", point => point.Total(ShortfallKind.Overload), Trace.Ink),
            Line("Overloads after an outage", point => point.Total(ShortfallKind.ContingencyOverload), Trace.Grey, "dash"),
        ];
        return Lines(
            ShortfallsTitle,
            "The worst single contingency is no lost load: it is what the worst outage would shed if it came.",
            "MW",
            [
                Line("Worst single contingency", point => SystemFigures.WorstContingency(point).Mw, Trace.Amber, "dash"),
                Line("Load shed", point => point.Shed.Sum(), Trace.Red),
                .. rare.Where(IsUsed),
            ]
        );
    }

    private Chart Reserves() =>
        _intervals.Count == 0 || _intervals.Any(facts => facts.Reserve is null)
            ? AwardedReserves()
            : Lines(
                ReserveTitle,
                "What can be delivered in time after the largest outage, less what the ACE still needs (BAL-002).",
                "MW",
                [
                    Trace.Of("Contingency reserve", "area", _intervals, SystemFigures.ContingencyReserveMw, "#7fb0e0"),
                    Trace.Of("Required", "line", _intervals, facts => SystemFigures.RequiredReserveMw(_system, facts), Trace.Ink),
                ]
            );

    private Chart AwardedReserves() =>
        Lines(
            ReserveTitle,
            "What the market awarded, against the largest outage.",
            "MW",
            [
                Line("Spinning, up", point => point.ReserveUp.Sum(), "#7fb0e0", "area"),
                .. new[]
                {
                    Line("Non-spinning", point => point.NonSpin.Sum(), "#8ecfae", "area"),
                    Line("Spinning, down", point => -point.ReserveDown.Sum(), "#c3c9d2", "area"),
                }.Where(IsUsed),
                Line("Largest outage", point => EmergencyAlert.LargestOutage(_system.Case, point), Trace.Ink),
            ]
        );

    private Chart AgainstSchedule()
    {
        var tripped = _events.Where(happened => happened.Kind == GridEvent.Trip).Select(happened => happened.Element).ToHashSet();
        var shown = _system
            .Resources.Index()
            .Where(_ => _intervals.Count > 0)
            .OrderByDescending(resource => tripped.Contains(resource.Item.Name))
            .ThenByDescending(resource =>
                _intervals.Sum(facts => Math.Abs(facts.Point.Output[resource.Index] - facts.Scheduled[resource.Index]))
            )
            .Take(MostUnits);
        return Lines(
            "Dispatch against schedule",
            "Units are listed by how far they were redispatched, after any that tripped.",
            "MW",
            shown.SelectMany(resource =>
                new[]
                {
                    Trace.Of(
                        "Dispatch",
                        "line",
                        _intervals,
                        facts => facts.Point.Output[resource.Index],
                        Trace.Blue,
                        resource.Item.Name
                    ),
                    Trace.Of(
                        "Schedule",
                        "dash",
                        _intervals,
                        facts => facts.Scheduled[resource.Index],
                        Trace.Ink,
                        resource.Item.Name
                    ),
                }
            )
        );
    }

    private Chart Commitment()
    {
        var periods = _schedule.Periods.Skip(1).ToList();
        var running = _system
            .Case.Units.Index()
            .Where(unit => _system.Case.Units.Length <= MostBands || periods.Exists(period => period.On[unit.Index]))
            .ToList();
        var shown = running.OrderByDescending(unit => unit.Item.MaxMw.Highest).Take(MostUnits).OrderBy(unit => unit.Index);
        var which =
            running.Count > MostUnits ? $" The {MostUnits} largest of the {running.Count} units that run."
            : running.Count < _system.Case.Units.Length ? " Units that never run are left out."
            : "";
        return new Chart(
            "Day-ahead commitment",
            "Scheduled output as a share of capacity; blank is off." + which,
            "%",
            "heat",
            [.. periods.Select(period => period.Step * _system.Horizon.PeriodMinutes)],
            [
                .. shown.Select(unit =>
                    Trace.Of(unit.Item.Name, "line", periods, period =>
                        period.On[unit.Index]
                            ? Math.Max(0.01, 100 * period.Output[unit.Index] / Math.Max(1e-9, unit.Item.MaxMw.Highest))
                            : 0
                    )
                ),
            ]
        );
    }

    /// <summary>Each line's and then each interface's, as percentages.</summary>
    private List<Trace> Loadings()
    {
        int Period(OperatingPoint point) => _intervals.Count > 0 ? _system.Horizon.PeriodOf(point.Step) : point.Step;
        var derates = _events
            .Where(happened => happened.Kind is GridEvent.Derate or GridEvent.Rerate)
            .ToLookup(happened => happened.Element);
        double Loading(string name, OperatingPoint point, double mw, double rating)
        {
            var derate = derates[name].LastOrDefault(change => change.Seconds <= Horizon.PointSeconds * point.Step);
            var limit = Math.Min(rating, derate?.Setting ?? double.PositiveInfinity);
            return Math.Round(100 * Math.Abs(mw) / Math.Max(1e-3, limit), 1);
        }

        Trace OfLine(Line line, int index) =>
            Line(line.Name, point => Loading(line.Name, point, point.Flow[index], line.LimitMw.Mean(Period(point))), null);
        Trace OfInterface(TransmissionInterface path, int index)
        {
            double Flow(OperatingPoint point) => _system.InterfaceMembers[index].Flow(point.Flow, point.LinkFlow);
            return Line(
                path.Name,
                point => Loading(path.Name, point, Flow(point), path.LimitOn(Flow(point), Period(point))),
                null
            );
        }

        return [.. _system.Case.Lines.Select(OfLine), .. _system.Case.Interfaces.Select(OfInterface)];
    }

    private Chart LineLoading()
    {
        var loadings = Loadings().Where(IsUsed);
        return new Chart(
            LoadingTitle,
            $"The most loaded lines{(_system.Case.Interfaces.IsEmpty ? "" : " and interfaces")}, as a share of their normal limits.",
            "%",
            "heat",
            _minutes,
            [.. loadings.OrderByDescending(line => line.Values.Max()).Take(MostLines)]
        )
        {
            Alarm = 100.05,
        };
    }

    private Chart StorageLevels() =>
        Lines(
            "Storage",
            "Energy in store.",
            "MWh",
            _system.Case.Storage.Take(MostBands).Select((store, index) => Line(store.Name, point => point.Level[index], null))
        );

    private Chart ServicePrices() =>
        Lines(
            ServicePricesTitle,
            "The cost of holding one more MW for an hour.",
            "$/MWh",
            _system
                .Case.Reserves.Take(MostBands)
                .Select((service, index) => Line(service.Name, point => point.ServicePrice.ElementAtOrDefault(index), null))
        );

    private Chart Prices() =>
        Lines(
            PricesTitle,
            "The LMP is the cost of one more MW, with the commitment fixed. The highest and lowest bus differ where lines bind.",
            "$/MWh",
            _points.TrueForAll(point => point.Price.IsEmpty)
                ? []
                :
                [
                    Line("Highest bus", point => point.Price.DefaultIfEmpty(double.NaN).Max(), Trace.Amber),
                    Line("Lowest bus", point => point.Price.DefaultIfEmpty(double.NaN).Min(), Trace.Green),
                    Line("Load-weighted", SystemFigures.MeanPrice, Trace.Ink),
                ]
        );
}
