using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>CAISO's three zones, from north to south, and the two paths between them.</summary>
internal static class CaisoNetwork
{
    public const string North = "NP15";
    public const string Central = "ZP26";
    public const string South = "SP15";

    private const string NorthernLine = "NP15-ZP26";
    private const string SouthernLine = "ZP26-SP15";

    // WECC's path ratings.
    private const double Path15SouthwardMw = 3265;
    private const double Path15NorthwardMw = 5400;
    private const double Path26SouthwardMw = 4000;
    private const double Path26NorthwardMw = 3000;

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
    [new(NorthernLine, North, Central, ReactancePu), new(SouthernLine, Central, South, ReactancePu)];

    /// <summary>Forward is southward. Lines are taken out for work in the cool seasons, when less can flow north.</summary>
    public static ImmutableArray<TransmissionInterface> Paths(ReplayCalendar days)
    {
        double Usable(int day) => double.Lerp(Calibration.Path15InWinter, Calibration.Path15InSummer, days.Summer(day));
        var northward = days.ByDay(day => Math.Round(Path15NorthwardMw * Usable(day)));
        return
        [
            new("Path 15", Path15SouthwardMw, northward) { Lines = [NorthernLine] },
            new("Path 26", Path26SouthwardMw, Path26NorthwardMw) { Lines = [SouthernLine] },
        ];
    }
}
