using GridOps.Grid;
using GridOps.Market;

namespace GridOps.Telemetry;

/// <summary>What findings and comparisons need of a run, gathered in one pass over it.</summary>
internal sealed class RunTallies
{
    // $/MWh. Prices that differ by less are the same.
    public const double Cent = 0.005;

    private readonly PowerSystem _system;

    public RunTallies(PowerSystem system, IEnumerable<RunPoint> points)
    {
        _system = system;
        EnergyMwh = new double[system.Resources.Length];
        foreach (var point in points)
            Add(point);
    }

    public Tally Load { get; } = new();

    public Tally Shed { get; } = new();

    public Tally WorstContingency { get; } = new();

    public Tally Overload { get; } = new();

    public Tally ServiceShort { get; } = new();

    public Tally Alert { get; } = new();

    public Tally Emergency { get; } = new();

    /// <summary>The highest LMP of each point, with its bus.</summary>
    public Tally Price { get; } = new(double.NegativeInfinity);

    public Tally AtCap { get; } = new();

    /// <summary>The shadow price of each line or interface that ever bound.</summary>
    public Dictionary<string, Tally> Binding { get; } = [];

    /// <summary>For each resource.</summary>
    public double[] EnergyMwh { get; }

    /// <summary>$/MWh, weighted by load over buses and time. NaN where no market set the outputs.</summary>
    public double MeanPrice => PaidForLoad / PricedMwh;

    private double PaidForLoad { get; set; }

    private double PricedMwh { get; set; }

    private static (string Element, double Mw) Largest(OperatingPoint point, ShortfallKind kind) =>
        point
            .Shortfalls.Where(each => each.Kind == kind)
            .Select(each => (each.Element, each.Mw))
            .DefaultIfEmpty(("", 0))
            .MaxBy(each => each.Item2);

    private void Add(RunPoint at)
    {
        var point = at.Point;
        var source = _system.Case;
        void AddLargest(Tally tally, (string Element, double Mw) largest) => tally.Add(at, largest.Mw, largest.Element);
        Load.Add(at, point.Demand.Sum());
        Shed.Add(at, point.Shed.Sum());
        AddLargest(WorstContingency, SystemFigures.WorstContingency(point));
        AddLargest(Overload, Largest(point, ShortfallKind.Overload));
        AddLargest(ServiceShort, Largest(point, ShortfallKind.ReserveShortfall));
        Alert.Add(at, at.Facts?.Alert ?? 0);
        Emergency.Add(at, source.EmergencyResources.Sum(each => point.Output[_system.ResourceNumber(each.Name)!.Value]));
        foreach (var (index, mw) in point.Output.Index())
            EnergyMwh[index] += at.Hours * mw;
        if (point.Price.IsEmpty)
            return;

        var highest = point.Price.Max();
        Price.Add(at, highest, source.Buses[point.Price.IndexOf(highest)].Name);
        AtCap.Add(at, highest >= source.LoadShedCost - Cent ? 1 : 0);
        PricedMwh += at.Hours * point.Demand.Sum();
        PaidForLoad += at.Hours * point.Demand.Sum() * SystemFigures.MeanPrice(point);
        foreach (var line in point.ShadowPrices.GroupBy(shadow => shadow.Line))
        {
            Binding.TryAdd(line.Key, new Tally(Cent));
            Binding[line.Key].Add(at, line.Sum(shadow => Math.Abs(shadow.Price)));
        }
    }
}
