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

    /// <summary>The frequency nadir. Null where frequency was not simulated.</summary>
    public double? NadirHz { get; internal init; }

    /// <summary>Minutes until ACE recovered. Null if it did not.</summary>
    public double? RecoveryMin { get; internal init; }

    /// <summary>Whether that took at most 15 minutes.</summary>
    public bool RecoveredWithin15 { get; internal init; }

    /// <summary>Minutes from that recovery until contingency reserve was restored. Null if it was not.</summary>
    public double? ReserveRestorationMin { get; internal init; }

    /// <summary>Whether that took at most 90 minutes.</summary>
    public bool RestoredWithin90 { get; internal init; }

    /// <summary>Minutes with a line above its limit.</summary>
    public double OverloadMin { get; internal init; }

    /// <summary>Energy not served.</summary>
    public double UnservedMwh { get; internal init; }

    /// <summary>The highest energy emergency alert (EEA) level, or 0.</summary>
    public int AlertLevel { get; internal init; }
}
