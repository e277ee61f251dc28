using GridOps.Grid;
using GridOps.Telemetry;

namespace GridOps;

/// <summary>The InfluxDB 1 or 2 that a run is streamed to. The token comes from the variable INFLUX_TOKEN.</summary>
public sealed record InfluxOptions
{
    private const string DefaultName = "gridops";

    /// <summary>A plain web address, such as http://localhost:8086.</summary>
    public required string Address { get; init; }

    /// <summary>The bucket of InfluxDB 2, or the database of InfluxDB 1. By default gridops.</summary>
    public string? Bucket { get; init; }

    /// <summary>By default the variable INFLUX_ORG, or gridops.</summary>
    public string? Organisation { get; init; }

    /// <summary>The run's name in the dashboards. By default its folder's, or without a folder the case's name and date.</summary>
    public string? Name { get; init; }

    /// <exception cref="InputException">The address is malformed, or InfluxDB cannot keep one of the names.</exception>
    internal InfluxTarget ToTarget(string? folder, Case source)
    {
        var target = new InfluxTarget(Address, Name ?? RunName(folder, source))
        {
            Bucket = Bucket ?? DefaultName,
            Organisation = Organisation ?? Environment.GetEnvironmentVariable("INFLUX_ORG") ?? DefaultName,
            Token = Environment.GetEnvironmentVariable(InfluxTarget.TokenVariable),
        };
        target.CheckNames(source);
        return target;
    }

    private static string RunName(string? folder, Case source) =>
        folder is null
            ? FormattableString.Invariant($"{source.Name}-{source.Horizon.Date:yyyyMMdd}")
            : Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)));
}
