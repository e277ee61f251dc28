using GridOps.Grid;

namespace GridOps.Telemetry;

/// <summary>Where a run is sent, and under which name. It is a class so that no generated text shows the token.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class InfluxTarget
{
    public const string TokenVariable = "INFLUX_TOKEN";

    /// <exception cref="InputException">The address is not a plain web address.</exception>
    public InfluxTarget(string address, string run)
    {
        // It is not echoed, since it may hold a password.
        if (!Uri.TryCreate(address, UriKind.Absolute, out var uri) || uri.Scheme is not ("http" or "https"))
            throw new InputException("--influx is not a web address. Write it as http://localhost:8086.");
        if (uri.UserInfo != "" || uri.Query != "")
            throw new InputException(
                $"--influx takes a plain address. Put the token, or user:password, in {TokenVariable}, and name the database with --bucket."
            );
        (Address, Run) = (uri.GetLeftPart(UriPartial.Path).TrimEnd('/'), run);
    }

    public string Address { get; }

    /// <summary>The value of every point's <c>run</c> tag.</summary>
    public string Run { get; }

    /// <summary>The bucket of InfluxDB 2, or the database of InfluxDB 1 or 3.</summary>
    public string Bucket { get; init; } = "gridops";

    public string Organisation { get; init; } = "gridops";

    /// <summary>An API token, or for InfluxDB 1 <c>user:password</c>.</summary>
    public string? Token { internal get; init; }

    /// <summary>Refuses names that InfluxDB would not give back as they were.</summary>
    /// <exception cref="InputException">There is one.</exception>
    public void CheckNames(Case source)
    {
        var names = source
            .AllResources()
            .SelectMany(resource => new[] { resource.Name, resource.Fuel })
            .Concat(source.Lines.Select(line => line.Name))
            .Concat(source.Links.Select(link => link.Name))
            .Concat(source.Interfaces.Select(path => path.Name))
            .Concat(source.Buses.Select(bus => bus.Name))
            .Concat(source.Reserves.Select(reserve => reserve.Name));
        if (Run is { Length: 0 or > 200 } || !LineProtocol.Survives(Run))
            throw new InputException($"The run's name '{Run}' {Problem} Choose another with --name.");
        if (names.FirstOrDefault(name => !LineProtocol.Survives(name)) is { } name)
            throw new InputException($"The name '{name}' {Problem} Rename it, or leave out --influx.");
    }

    private static string Problem =>
        "cannot be stored in InfluxDB: a name there has no control character, and no backslash at its end or before a space, comma or equals sign.";
}
