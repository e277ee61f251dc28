namespace GridOps.Telemetry;

/// <summary>Follows one quantity through a run: for how long it was above 0, its sum over time, and its highest.</summary>
internal sealed class Tally(double noticeable = Tally.NoticeableMw)
{
    public const double NoticeableMw = 0.005;

    public double Hours { get; private set; }

    /// <summary>MWh, for a quantity in MW.</summary>
    public double Sum { get; private set; }

    public double Highest { get; private set; } = double.NegativeInfinity;

    /// <summary>The element that the highest value belongs to.</summary>
    public string Element { get; private set; } = "";

    public RunPoint? AtHighest { get; private set; }

    public RunPoint? First { get; private set; }

    public RunPoint? Last { get; private set; }

    public bool Happened => First is not null;

    public void Add(RunPoint at, double value, string element = "")
    {
        if (value <= noticeable)
            return;
        Hours += at.Hours;
        Sum += value * at.Hours;
        First ??= at;
        Last = at;

        // Of equal values the first stands.
        if (value <= Highest + Market.Tolerance.Solver)
            return;
        Highest = value;
        Element = element;
        AtHighest = at;
    }
}
