namespace GridOps.Grid;

/// <summary>
/// A case that has passed its checks, with its elements numbered. Resources are numbered units first, then renewables,
/// storage, flexible loads, hydro, interties and emergency resources.
/// </summary>
public sealed class PowerSystem
{
    private readonly Dictionary<string, int> _buses;
    private readonly Dictionary<string, int> _resources;
    private readonly Series?[] _loads;

    /// <exception cref="CaseException">The case's data contradict each other.</exception>
    public PowerSystem(Case source)
        : this(source, null) { }

    /// <param name="rated">The system of which this one is a derated form.</param>
    internal PowerSystem(Case source, PowerSystem? rated)
    {
        CaseChecks.Check(source);
        Case = source;
        _buses = source.Buses.Index().ToDictionary(bus => bus.Item.Name, bus => bus.Index);
        _loads = [.. source.Buses.Select(bus => source.Loads.GetValueOrDefault(bus.LoadZone))];
        Resources = source.AllResources();
        _resources = Resources.Index().ToDictionary(resource => resource.Item.Name, resource => resource.Index);
        ResourceBus = [.. Resources.Select(resource => _buses[resource.Bus])];
        LineEnds = [.. source.Lines.Select(line => (_buses[line.From], _buses[line.To]))];
        LinkEnds = [.. source.Links.Select(link => (_buses[link.From], _buses[link.To]))];
        InterfaceMembers = [.. source.Interfaces.Select(path => Grid.InterfaceMembers.Of(path, source))];
        var capacity = new double[source.Buses.Length];
        foreach (var unit in source.Units)
            capacity[_buses[unit.Bus]] += unit.MaxMw.Highest;
        foreach (var plant in source.Renewables)
            capacity[_buses[plant.Bus]] += plant.CapacityMw;
        foreach (var plant in source.Hydro)
            capacity[_buses[plant.Bus]] += plant.MaxMw.Highest;
        BusSizes = rated?.BusSizes ?? [.. source.Buses.Select((bus, index) => (capacity[index], bus.LoadShare))];
        Network = new DcNetwork(this, [.. source.Lines.Index().Where(line => !line.Item.InService).Select(line => line.Index)]);
    }

    public Case Case { get; }

    public Horizon Horizon => Case.Horizon;

    public ImmutableArray<Resource> Resources { get; }

    public ImmutableArray<int> ResourceBus { get; }

    public ImmutableArray<(int From, int To)> LineEnds { get; }

    public ImmutableArray<(int From, int To)> LinkEnds { get; }

    internal ImmutableArray<InterfaceMembers> InterfaceMembers { get; }

    /// <summary>The network of the lines that are in service.</summary>
    public DcNetwork Network { get; }

    /// <summary>Each bus's rated generating capacity and share of the load, which tell the main island from one of as many buses.</summary>
    internal ImmutableArray<(double Mw, double Load)> BusSizes { get; }

    public int FirstStorage => Case.Units.Length + Case.Renewables.Length;

    /// <summary>A resource's place among those that store energy: the storage, and then the hydro that has a reservoir.</summary>
    internal int? LevelNumber(int resource) =>
        Resources[resource] switch
        {
            Storage => resource - FirstStorage,
            Hydro { ReservoirMwh: not null } => Case.Storage.Length
                + Resources.Take(resource).Count(earlier => earlier is Hydro { ReservoirMwh: not null }),
            _ => null,
        };

    public int BusNumber(string name) => _buses[name];

    public int? ResourceNumber(string name) => _resources.TryGetValue(name, out var number) ? number : null;

    /// <summary>Demand at each bus, with each zone's load read by <paramref name="value"/>.</summary>
    public double[] Demand(Func<Series, double> value)
    {
        var demand = new double[_loads.Length];
        for (var bus = 0; bus < demand.Length; bus++)
            demand[bus] = Case.Buses[bus].FixedLoadMw + (_loads[bus] is { } load ? Case.Buses[bus].LoadShare * value(load) : 0);
        return demand;
    }

    /// <summary>The flow across each interface, from those of the lines and the links.</summary>
    public double[] InterfaceFlows(IReadOnlyList<double> lineFlows, IReadOnlyList<double> linkFlows) =>
        [.. InterfaceMembers.Select(members => members.Flow(lineFlows, linkFlows))];

    public double[] DemandAt(int point) => Demand(load => load.At(point, Horizon.PointsPerPeriod));
}
