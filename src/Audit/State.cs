using GridOps.Grid;

namespace GridOps.Audit;

/// <summary>What the tables say of one day-ahead period or one five-minute point.</summary>
/// <param name="Read">How this state reads a series of the case.</param>
internal sealed record State(
    string Label,
    int Step,
    int Period,
    double Hours,
    bool IsRealTime,
    Func<Series, double> Read,
    int Resources
)
{
    /// <summary>The system with the derates, weather and load steps of the events so far.</summary>
    public required PowerSystem Actual { get; set; }

    /// <summary>What it expects of a series at a later period or point.</summary>
    public required Func<Series, int, double> Foresee { get; init; }

    public bool[] Listed { get; } = new bool[Resources];

    public bool[] On { get; } = new bool[Resources];

    public double[] Output { get; } = new double[Resources];

    public double[] Up { get; } = new double[Resources];

    public double[] Down { get; } = new double[Resources];

    public double[] NonSpin { get; } = new double[Resources];

    public double[] Level { get; } = new double[Resources];

    public double[] Setpoint { get; } = new double[Resources];

    public double[] Governor { get; } = new double[Resources];

    /// <summary>For each unit, the output that its commitment dictates, as the checks of its limits have worked it out.</summary>
    public double[] Floor { get; } = new double[Resources];

    /// <summary>The rows of storage_energy.csv, by resource.</summary>
    public Dictionary<int, (double ChargedMwh, double DischargedMwh)> Metered { get; } = [];

    /// <summary>The rows of prices.csv, by bus.</summary>
    public Dictionary<int, (double Price, double Energy, double Congestion)> Prices { get; } = [];

    public List<(string Line, string Outage, double Price)> ShadowPrices { get; } = [];

    /// <summary>The rows of service_prices.csv, by reserve.</summary>
    public Dictionary<string, (double Price, double RequiredMw)> Services { get; } = [];

    /// <summary>The buses of islands without supply, as the check of the network has found them.</summary>
    public HashSet<int> Dark { get; } = [];

    /// <summary>For each bus, what the interconnection and load damping make up, as that check has spread it.</summary>
    public double[] Relief { get; set; } = [];

    /// <summary>The rows of islands.csv.</summary>
    public List<(int Bus, double FrequencyHz, double DampingMw)> Islands { get; } = [];

    /// <summary>Of lines, links and interfaces, by name.</summary>
    public Dictionary<string, double> Flows { get; } = [];

    public Dictionary<(string Kind, string Element), double> Shortfalls { get; } = [];

    public List<(string Reserve, int Resource, double Mw)> Awards { get; } = [];

    /// <summary>The row of system.csv, by column.</summary>
    public Dictionary<string, double> System { get; } = [];

    public ImmutableHashSet<string> OutOfService { get; set; } = [];

    /// <summary>Whether something was disturbed less than a deployment time ago, or the dispatch failed.</summary>
    public bool Deploying { get; set; }

    /// <summary>Whether it is the very state that the market priced.</summary>
    public bool IsAsDispatched =>
        !IsRealTime || (!Actual.Case.HasForecasts && !Deploying && Islands.Count == 0 && Output.SequenceEqual(Setpoint));

    public double Inflow => System.GetValueOrDefault("inflow_mw");

    /// <summary>Output without what the governor adds, which no ramp limits.</summary>
    public double Control(int resource) => Output[resource] - Governor[resource];

    public double Reported(string kind, string element) => Shortfalls.GetValueOrDefault((kind, element));

    public double Reported(string kind) =>
        Shortfalls.Where(shortfall => shortfall.Key.Kind == kind).Sum(shortfall => shortfall.Value);
}

/// <summary>A row of events.csv, at the first point that shows it.</summary>
internal readonly record struct Happening(int Point, string Kind, string Element, double Setting, double Mw);

/// <summary>A row of accounts.csv.</summary>
internal sealed record AccountRow(
    string Date,
    string Name,
    double DayAhead,
    double RealTime,
    double Total,
    double Cost,
    bool Followed
);
