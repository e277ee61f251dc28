namespace GridOps;

/// <summary>How the day-ahead unit commitment ended.</summary>
public enum ScucStatus
{
    /// <summary>Secure, and within the MIP gap that was asked for.</summary>
    Optimal,

    /// <summary>Secure, and the best that was found in time.</summary>
    TimeLimit,

    /// <summary>No secure schedule exists, and the least insecure was run.</summary>
    Insecure,

    /// <summary>Secure, though the method cannot prove it within the gap that was asked for.</summary>
    Feasible,
}
