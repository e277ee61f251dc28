namespace GridOps.Market;

/// <summary>How small a difference is none, by what it is a difference of.</summary>
internal static class Tolerance
{
    /// <summary>What is left by arithmetic alone, and a floor under a divisor.</summary>
    public const double Rounding = 1e-9;

    /// <summary>What a solver leaves, in MW, MWh or $.</summary>
    public const double Solver = 1e-6;

    /// <summary>MW that are worth acting on or reporting.</summary>
    public const double NoticeableMw = 1e-3;
}
