namespace GridOps;

/// <summary>How the system came through one disturbance.</summary>
public sealed record DisturbanceRow
{
    /// <summary>When it struck.</summary>
    public DateTimeOffset Time { get; internal init; }

    /// <summary>The kind of event.</summary>
    public string Kind { get; internal init; } = "";

    /// <summary>What it struck.</summary>
    public string Element { get; internal init; } = "";

    /// <summary>Its size.</summary>
    public double Mw { get; internal init; }

    /// <summary>The lowest settled frequency. Null where frequency was not simulated.</summary>
    public double? NadirHz { get; internal init; }

    /// <summary>Minutes until ACE recovered. Null if it did not.</summary>
    public double? RecoveryMin { get; internal init; }

    /// <summary>Whether that took at most 15 minutes. Null unless it is reportable.</summary>
    public bool? RecoveredWithin15 { get; internal init; }

    /// <summary>Minutes from the end of those 15 until contingency reserve was restored. Null if it was not.</summary>
    public double? ReserveRestorationMin { get; internal init; }

    /// <summary>Whether that took at most 90 minutes. Null unless it is reportable.</summary>
    public bool? RestoredWithin90 { get; internal init; }

    /// <summary>Minutes with a line above its limit.</summary>
    public double OverloadMin { get; internal init; }

    /// <summary>Energy not served.</summary>
    public double UnservedMwh { get; internal init; }

    /// <summary>The highest energy emergency alert (EEA) level, or 0.</summary>
    public int AlertLevel { get; internal init; }

    /// <summary>Whether it is a reportable event by NERC BAL-002.</summary>
    public bool? Reportable { get; internal init; }

    /// <summary>Minutes from the disturbance until contingency reserve was restored. Null if it was not.</summary>
    public double? RestoredAfterMin { get; internal init; }
}
