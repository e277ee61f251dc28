namespace GridOps.Formats;

/// <summary>The parameters that were fitted to recorded days. docs/california.md says on which, and how well others then replay.</summary>
internal static class Calibration
{
    public const double MwPerGw = 1000;

    public const double GasTransport = 0.9;
    public const double MarketHeatRate = 5;
    public const double MarketHeatRatePerGw = 0.3;
    public const double GasAvailability = 0.82;
    public const double CogenerationShare = 0.4;
    public const double SelfCommittedShare = 0.5;
    public const double NeighbourSlope = 1;
    public const double NeighbourSun = 0.2;
    public const double NeighbourLoad = 0.2;
    public const double HydroSlope = 3;
    public const double BatteryAvailability = 0.7;
    public const double PumpingWithSun = 0.3;
}
