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

    public bool[] Listed { get; } = new bool[Resources];

    public bool[] On { get; } = new bool[Resources];

    public double[] Output { get; } = new double[Resources];

    public double[] Up { get; } = new double[Resources];

    public double[] Down { get; } = new double[Resources];

    public double[] NonSpin { get; } = new double[Resources];

    public double[] Level { get; } = new double[Resources];

    public double[] Setpoint { get; } = new double[Resources];

    public double[] Governor { get; } = new double[Resources];

    /// <summary>The rows of islands.csv.</summary>
    public List<(int Bus, double FrequencyHz, double DampingMw)> Islands { get; } = [];

    /// <summary>Of lines and links, by name.</summary>
    public Dictionary<string, double> Flows { get; } = [];

    public Dictionary<(string Kind, string Element), double> Shortfalls { get; } = [];

    public List<(string Reserve, int Resource, double Mw)> Awards { get; } = [];

    /// <summary>The row of system.csv, by column.</summary>
    public Dictionary<string, double> System { get; } = [];

    public ImmutableHashSet<string> OutOfService { get; set; } = [];

    /// <summary>Whether something was disturbed less than a deployment time ago, or the dispatch failed.</summary>
    public bool Deploying { get; set; }

    public double Inflow => System.GetValueOrDefault("inflow_mw");

    /// <summary>Output without what the governor adds, which no ramp limits.</summary>
    public double Control(int resource) => Output[resource] - Governor[resource];

    public double Reported(string kind, string element) => Shortfalls.GetValueOrDefault((kind, element));

    public double Reported(string kind) =>
        Shortfalls.Where(shortfall => shortfall.Key.Kind == kind).Sum(shortfall => shortfall.Value);
}

/// <summary>A row of events.csv, at the first point that shows it.</summary>
internal readonly record struct Happening(int Point, string Kind, string Element, double Setting);
