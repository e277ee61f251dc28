using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>CAISO's three zones, from north to south, and the two paths between them.</summary>
internal static class CaisoNetwork
{
    public const string North = "NP15";
    public const string Central = "ZP26";
    public const string South = "SP15";

    // On a chain of buses the flows do not depend on it.
    private const double ReactancePu = 0.001;

    /// <summary>PG&amp;E's area had 45.2% of the load in 2019, of which a tenth is taken to lie south of Path 15.</summary>
    public static ImmutableArray<Bus> Buses { get; } =
    [
        new(North, 0.407) { Latitude = 38, Longitude = -121.5 },
        new(Central, 0.045) { Latitude = 35.5, Longitude = -119.8 },
        new(South, 0.548)
        {
            Latitude = 34,
            Longitude = -117.5,
            Slack = true,
        },
    ];

    public static ImmutableArray<Line> Lines { get; } =
    [
        new("Path 15", North, Central, ReactancePu) { LimitMw = 5400 },
        new("Path 26", Central, South, ReactancePu) { LimitMw = 4000 },
    ];
}
