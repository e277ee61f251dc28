using GridOps.Grid;
using GridOps.Market;
using GridOps.Operations;
using GridOps.Telemetry;

namespace GridOps.Web;

/// <summary>What stays the same throughout a drill.</summary>
internal sealed record DrillView(
    string Role,
    string Name,
    string Briefing,
    string[] Objectives,
    double NominalHz,
    BusPlace[] Buses,
    LineEnds[] Lines,
    ResourcePlace[] Resources
)
{
    public string? Trainee { get; init; }

    /// <summary>Whether it is a live run, which has no operator.</summary>
    public bool IsRun { get; init; }

    public string[] Interfaces { get; init; } = [];

    public static DrillView Of(Drill drill, PowerSystem system) =>
        new(
            "",
            drill.Name,
            drill.Briefing,
            [.. drill.Objectives.Select(objective => objective.Text)],
            system.Case.Dynamics.FrequencyHz,
            [
                .. system.Case.Buses.Zip(Layout.Of(system), (bus, place) =>
                    new BusPlace(bus.Name, Math.Round(place.X, 4), Math.Round(place.Y, 4))
                ),
            ],
            [
                .. system.Case.Lines.Zip(system.LineEnds, (line, ends) => new LineEnds(line.Name, ends.From, ends.To)),
                .. system.Case.Links.Zip(system.LinkEnds, (link, ends) => new LineEnds(link.Name, ends.From, ends.To)),
            ],
            [.. system.Resources.Select((_, index) => ResourcePlace.Of(system, index))]
        )
        {
            Interfaces = [.. system.Case.Interfaces.Select(path => path.Name)],
        };
}

internal sealed record BusPlace(string Name, double X, double Y);

internal sealed record LineEnds(string Name, int From, int To);

/// <param name="RampMw">A minute. Null where nothing limits it.</param>
/// <param name="StartMinutes">From the order until it delivers. Null for what is not started.</param>
internal sealed record ResourcePlace(string Name, int Bus, string Kind, string Fuel, double? RampMw, double? StartMinutes)
{
    public static ResourcePlace Of(PowerSystem system, int index)
    {
        var resource = system.Resources[index];
        var source = system.Case;
        var place = new ResourcePlace(
            resource.Name,
            system.ResourceBus[index],
            resource.GetType().Name.ToLowerInvariant(),
            resource.Fuel,
            null,
            null
        );
        if (index >= source.Units.Length)
            return place with
            {
                StartMinutes = source.EmergencyResources.FirstOrDefault(each => each.Name == resource.Name)?.NoticeMinutes,
            };
        var unit = source.Units[index];
        return place with
        {
            RampMw = double.IsFinite(unit.RampUp) ? Math.Round(unit.RampUp / TimeSpan.MinutesPerHour, 1) : null,
            StartMinutes = UnitOrders.StartsAtOnce(unit)
                ? source.StartDelayMinutes(unit)
                : Math.Max(1, unit.StartupHours) * TimeSpan.MinutesPerHour,
        };
    }
}
