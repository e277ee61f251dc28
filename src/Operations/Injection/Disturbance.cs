using GridOps.Grid;

namespace GridOps.Operations;

/// <summary>Something done to the grid, <paramref name="Seconds"/> after the run's first midnight.</summary>
public sealed record Disturbance(int Seconds, DisturbanceKind Kind, string Element)
{
    /// <summary>What it means depends on the kind.</summary>
    public double Amount { get; init; }

    /// <summary>One of <see cref="Causes"/>.</summary>
    public string Cause { get; init; } = Causes.Scripted;

    /// <summary>The first five-minute point that shows it. Point 0 is the initial state, which nothing disturbs.</summary>
    public int Point => Math.Max(1, (Seconds + Horizon.PointSeconds - 1) / Horizon.PointSeconds);
}

/// <summary>The numbers are stored in runs.</summary>
public enum DisturbanceKind
{
    Trip = 0,
    Return = 1,

    /// <summary>It can carry only the amount, in MW.</summary>
    Derate = 2,

    /// <summary>The end of a derate.</summary>
    Rerate = 3,

    /// <summary>A plant lacks the amount, as a share, of its wind or sun. 0 ends it.</summary>
    Weather = 4,

    /// <summary>The amount, in MW, is added to the load of a bus or of the system.</summary>
    LoadStep = 5,

    /// <summary>The unit's next start fails, and it is out for the amount, in seconds.</summary>
    FailStart = 6,

    // An operator's orders, which only a dynamic plant takes.
    Deploy = 7,
    Start = 8,
    Stop = 9,

    /// <summary>The resource is held at the amount, in MW.</summary>
    Override = 10,
    Release = 11,

    /// <summary>The amount, in MW, is shed at a bus or everywhere.</summary>
    Shed = 12,
    Restore = 13,

    /// <summary>The amount is the alert level.</summary>
    Declare = 14,

    /// <summary>Automatic responses are on where the amount is 1, and off where it is 0.</summary>
    Automatic = 15,

    /// <summary>AGC is on where the amount is 1, and off where it is 0.</summary>
    Agc = 16,

    /// <summary>The intertie is scheduled at the amount, in MW of import.</summary>
    Schedule = 17,

    /// <summary>Demand response or an emergency purchase is called.</summary>
    Call = 18,
}

/// <summary>Why something happened.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Causes
{
    public const string Scripted = "scripted",
        Random = "random",
        FailedStart = "failed-start",
        Operator = "operator",
        Instructor = "instructor";
    public const string Overload = "overload",
        OverFrequency = "over-frequency",
        Blackout = "blackout",
        Restoration = "restoration";
}
