using GridOps.Grid;

namespace GridOps.Simulator;

/// <summary>The values that a numeric option takes, on the command line and in the library alike.</summary>
internal sealed record OptionRange(double Least, double Most)
{
    public static OptionRange HorizonHours { get; } = new(0.05, 336);

    public static OptionRange PeakMw { get; } = new(0.001, 1e7);

    public static OptionRange LineScale { get; } = new(0.001, 1e6);

    public static OptionRange Days { get; } = new(1, 366);

    public static OptionRange Seed { get; } = new(0, int.MaxValue);

    public static OptionRange InterconnectionMwPerHz { get; } = new(0, 1e9);

    public static OptionRange TimeLimitSeconds { get; } = new(0.001, 1e7);

    public static OptionRange MarginMw { get; } = new(0, 1e6);

    public static OptionRange Budget { get; } = new(0, 1e6);

    public static OptionRange Lookahead { get; } = new(1, 300);

    public static OptionRange Speed { get; } = new(0.01, 1e9);

    public static OptionRange GasPrice { get; } = new(0, 1000);

    public static OptionRange CarbonPrice { get; } = new(0, 10_000);

    public static OptionRange FleetScale { get; } = new(0, 100);

    public static OptionRange LoadScale { get; } = new(0.1, 10);

    public bool Holds(double value) => value >= Least && value <= Most;

    /// <exception cref="InputException">The value is given, and out of range.</exception>
    public void Check(double? value, string name)
    {
        if (value is { } given && !Holds(given))
            throw new InputException($"{name} is {given}. Give a number from {Least} to {Most}.");
    }

    /// <exception cref="InputException">The value is given, and is no share.</exception>
    public static void CheckShare(double? value, string name)
    {
        if (value is not (null or (>= 0 and < 1)))
            throw new InputException($"{name} is {value}. Give a share below 1, such as 0.01.");
    }
}
