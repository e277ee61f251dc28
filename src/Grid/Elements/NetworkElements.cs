namespace GridOps.Grid;

/// <summary>A node of the network, with its share of its zone's load.</summary>
public sealed record Bus(string Name, double LoadShare = 0)
{
    public const string SystemZone = "system";

    /// <summary>The entry of <see cref="Case.Loads"/> of which this bus takes <see cref="LoadShare"/>.</summary>
    public string LoadZone { get; init; } = SystemZone;

    /// <summary>Load that follows no profile, such as a shunt's conductance.</summary>
    public double FixedLoadMw { get; init; }

    /// <summary>Whether a unit here takes up the imbalance of a power flow.</summary>
    public bool Slack { get; init; }

    /// <summary>Its reactive load, in Mvar for each MW of its zone's load.</summary>
    public double ReactiveShare { get; init; }

    /// <summary>The part of <see cref="FixedLoadMw"/> that is a conductance, and so follows the voltage.</summary>
    public double ShuntMw { get; init; }

    /// <summary>What its capacitors give at a voltage of 1.</summary>
    public double ShuntMvar { get; init; }

    public double MinVoltagePu { get; init; } = 0.95;

    public double MaxVoltagePu { get; init; } = 1.05;

    /// <summary>With <see cref="StartAngleDegrees"/>, a solved voltage from which an AC power flow may start.</summary>
    public double? StartVoltagePu { get; init; }

    public double? StartAngleDegrees { get; init; }

    public double? Latitude { get; init; }

    public double? Longitude { get; init; }
}

/// <summary>An AC line or transformer.</summary>
public sealed record Line(string Name, string From, string To, double ReactancePu)
{
    public Series LimitMw { get; init; } = double.PositiveInfinity;

    /// <summary>The limit after an outage. The normal limit applies where this is absent.</summary>
    public Series? EmergencyMw { get; init; }

    public double ResistancePu { get; init; }

    /// <summary>Its whole charging susceptance.</summary>
    public double ChargingPu { get; init; }

    public double Tap { get; init; } = 1;

    public double ShiftDegrees { get; init; }

    /// <summary>$/MWh at which the day-ahead stage may exceed the limits. They are hard where this is absent.</summary>
    public Series? OverloadCost { get; init; }

    /// <summary>Whether its outage is secured against.</summary>
    public bool Contingency { get; init; }

    public bool InService { get; init; } = true;

    public Reliability Reliability { get; init; } = Reliability.OfLines;

    /// <summary>The flow above which it heats up, and in time trips.</summary>
    public double ThermalRating(int period) => EmergencyMw?.Mean(period) ?? Dynamics.DefaultEmergencyShare * LimitMw.Mean(period);

    public double Rating(int period, bool afterOutage) => (afterOutage ? EmergencyMw ?? LimitMw : LimitMw).Mean(period);
}

/// <summary>A lossless HVDC link, whose flow the market chooses.</summary>
public sealed record Link(string Name, string From, string To, double MinMw, double MaxMw)
{
    /// <summary>Its flow in a power flow.</summary>
    public double SetpointMw { get; init; }
}
