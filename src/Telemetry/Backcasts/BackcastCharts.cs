using GridOps.Formats;
using GridOps.Grid;

namespace GridOps.Telemetry;

/// <summary>The charts with which the report of a replay opens. Each takes half the page.</summary>
internal sealed class BackcastCharts
{
    public const string StacksPlace = "stacks";
    public const string DetailsPlace = "details";

    private const int MostPoints = 7 * 288;
    private const double NotableCurtailmentMw = 500;
    private static readonly string? SolarColour = FuelBands.Of(CaisoFuels.Solar).Colour;
    private static readonly string? GasColour = FuelBands.Of(CaisoFuels.NaturalGas).Colour;
    private static readonly string? ImportsColour = FuelBands.Of(CaisoFuels.Imports).Colour;
    private static readonly string? WindColour = FuelBands.Of(CaisoFuels.Wind).Colour;
    private static readonly string[] ZoneColours = [Trace.Blue, Trace.Green, Trace.Amber];

    private readonly Backcast _backcast;
    private readonly int _pointsPerStep;
    private readonly double[] _minutes;

    public BackcastCharts(Backcast backcast)
    {
        _backcast = backcast;

        // A long run is drawn from the means of several points, so that the page does not grow.
        _pointsPerStep = Math.Max(1, (backcast.Points.Count + MostPoints - 1) / MostPoints);
        _minutes =
        [
            .. Enumerable.Range(1, backcast.Points.Count).Chunk(_pointsPerStep).Select(few => few[^1] * Horizon.PointMinutes),
        ];
    }

    public IEnumerable<Chart> All() =>
        (
            (Chart[])
                [
                    SimulatedStack(),
                    RecordedStack(),
                    .. CaisoFuels.WorkedOut.Select(Fuel),
                    Prices(isDayAhead: true),
                    Prices(isDayAhead: false),
                    NetLoad(),
                    Curtailment(),
                    Reserve(),
                    Co2(),
                ]
        ).Where(chart => chart.Traces.Count > 0);

    private static double[] Sum(IEnumerable<double[]> series) =>
        series.Aggregate((sum, next) => [.. sum.Zip(next, (a, b) => a + b)]);

    private static double[] Known(double[] values) => [.. values.Select(value => double.IsNaN(value) ? 0 : value)];

    private static bool IsUsed(Trace trace) => trace.Values.Any(value => Math.Abs(value) > 0);

    private Trace Line(string name, string style, IEnumerable<double> values, string? colour, int decimals = 0) =>
        Trace.Of(name, style, values.Chunk(_pointsPerStep), few => Math.Round(few.Average(), decimals), colour);

    private Trace Line(string name, string style, Func<SimulatedPoint, double> value, string? colour) =>
        Line(name, style, _backcast.Points.Select(value), colour);

    private Chart Half(string title, string note, string unit, IEnumerable<Trace> traces) =>
        new(title, note, unit, "lines", _minutes, [.. traces.Where(trace => trace.Values.Any(double.IsFinite))])
        {
            Place = DetailsPlace,
        };

    private Chart Stack(string title, string note, Func<string, double[]> mw, IEnumerable<Trace> others)
    {
        var bands = _backcast
            .Fuels.GroupBy(FuelBands.Of)
            .OrderBy(band => band.Key.Place)
            .Select(band => Line(band.Key.Name, "area", Sum(band.Select(mw).Select(Known)), band.Key.Colour));
        return Half(title, note, Backcast.PowerUnit, bands.Where(IsUsed).Concat(others)) with
        {
            Place = StacksPlace,
            Scale = StacksPlace,
            IsTall = true,
        };
    }

    private Chart SimulatedStack() =>
        Stack(
            "Simulated",
            "Charging and net exports are below 0.",
            _backcast.Simulated,
            new[]
            {
                Line("Load shed", "area", point => point.ShedMw, Trace.Red),
                Line("Load", "line", point => point.DemandMw, Trace.Ink),
            }.Where(IsUsed)
        );

    private Chart RecordedStack()
    {
        var lacking = CaisoFuels.WorkedOut.Where(fuel => _backcast.Recorded(fuel).Any(double.IsNaN)).Select(SeriesRoles.InWords);
        var note = lacking.Any() ? $" The record lacks {string.Join(" and ", lacking)}." : "";
        return Stack(
            "Recorded",
            $"On the same scale.{note}",
            _backcast.Recorded,
            [Line("Demand", "line", _backcast.RecordedDemand(), Trace.Ink)]
        );
    }

    private IEnumerable<Trace> Pair(double[] simulated, double[] recorded, string? colour) =>
        [Line("Simulated", "line", simulated, colour), Line("Recorded", "dash", recorded, Trace.Ink)];

    private Chart Fuel(string fuel)
    {
        var colour = FuelBands.Of(fuel).Colour;
        var traces = Pair(_backcast.Simulated(fuel), _backcast.Recorded(fuel), fuel == CaisoFuels.Imports ? Trace.Grey : colour);
        return Half(BackcastLines.Label(fuel), "", Backcast.PowerUnit, traces);
    }

    private Chart Prices(bool isDayAhead)
    {
        const int Cents = 2;
        var recorded = _backcast.Record.Prices.Where(price => price.IsDayAhead == isDayAhead).ToList();
        var zones = _backcast.Case.Buses.Select(bus => bus.Name).ToList();
        string ColourOf(string? zone) =>
            zone is null ? Trace.Ink : ZoneColours[Math.Max(0, zones.IndexOf(zone)) % ZoneColours.Length];
        var sources = string.Join(", ", recorded.Select(price => $"'{price.Source}'"));
        return Half(
            BackcastLines.Label(isDayAhead ? Backcast.DayAheadPrice : Backcast.RealTimePrice),
            recorded.Count > 0
                ? $"The record is the hourly mean of {sources}."
                : "Give recorded prices with --prices to see them here.",
            Backcast.PriceUnit,
            [
                .. zones.Select(zone => Line(zone, "line", _backcast.SimulatedPrice(isDayAhead, zone), ColourOf(zone), Cents)),
                .. recorded.Select(price =>
                    Line(
                        $"{price.Zone ?? "System"}, recorded",
                        "dash",
                        _backcast.RecordedPrice(price),
                        ColourOf(price.Zone),
                        Cents
                    )
                ),
            ]
        );
    }

    private Chart NetLoad()
    {
        static double[] Net(IEnumerable<double> demand, Func<string, double[]> mw) =>
            [.. demand.Zip(Sum([mw(CaisoFuels.Solar), mw(CaisoFuels.Wind)]), (load, weather) => load - weather)];
        var simulated = Net(_backcast.Points.Select(point => point.DemandMw), _backcast.Simulated);
        var recorded = Net(_backcast.RecordedDemand(), _backcast.Recorded);
        return Half(
            "Net load",
            "Load less the output of solar and wind.",
            Backcast.PowerUnit,
            Pair(simulated, recorded, Trace.Blue)
        );
    }

    private Chart Curtailment()
    {
        var mwh = Horizon.PointHours * _backcast.Points.Sum(point => point.CurtailedMw.Values.Sum());
        var recorded = _backcast.Record.CurtailedMwh is { } known ? $", against {known:N0} MWh recorded" : "";
        return Half(
            "Curtailment",
            $"Available less output: {mwh:N0} MWh{recorded}.",
            Backcast.PowerUnit,
            [
                Line("Solar", "area", point => point.CurtailedMw.GetValueOrDefault(Renewable.Solar), SolarColour),
                Line("Wind", "area", point => point.CurtailedMw.GetValueOrDefault(Renewable.Wind), WindColour),
            ]
        ) with
        {
            LeastTop = NotableCurtailmentMw,
        };
    }

    private Chart Reserve()
    {
        var upward = _backcast.Case.Reserves.Index().Where(service => service.Item.Upward);
        var held = upward.Select(service => Line(service.Item.Name, "area", point => point.ReserveMw[service.Index], null));
        var missing = Line("Shortfall", "line", point => point.ReserveShortfallMw, Trace.Red);
        return Half(
            "Upward reserve",
            "What is held of each service in real time.",
            Backcast.PowerUnit,
            [.. held.Where(IsUsed), missing]
        );
    }

    private Chart Co2()
    {
        var gas = Horizon.PointHours * _backcast.Points.Sum(point => point.GasCo2);
        var imported = Horizon.PointHours * _backcast.Points.Sum(point => point.ImportedCo2);
        var rate = gas / Math.Max(1, Horizon.PointHours * _backcast.Simulated(CaisoFuels.NaturalGas).Sum());
        var recorded = _backcast.Recorded(CaisoFuels.NaturalGas).Select(mw => rate * mw);
        var imports = imported > 0 ? $"{imported:N0} t from imports." : "Imports are not counted.";
        Trace[] traces =
        [
            Line("Gas", "area", point => point.GasCo2, GasColour),
            Line("Imports", "area", point => point.ImportedCo2, ImportsColour),
            Line("Recorded gas at that rate", "dash", recorded, Trace.Ink),
        ];
        return Half("CO₂", $"{gas:N0} t from gas, at {rate:0.000} t/MWh. {imports}", "t/h", traces.Where(IsUsed));
    }
}
