using GridOps.Grid;

namespace GridOps.Operations;

/// <summary>Each thermal unit and line fails and is repaired at constant rates, from a start with everything in service.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class RandomOutages
{
    public static IEnumerable<Disturbance> Draw(PowerSystem system, int seed) =>
        system
            .Case.Units.Select(unit => (unit.Name, unit.Reliability))
            .Concat(system.Case.Lines.Where(line => line.InService).Select(line => (line.Name, line.Reliability)))
            .SelectMany(element =>
                Draw(
                    element.Name,
                    element.Reliability,
                    new Chance(seed, $"{element.Name} outages"),
                    system.Horizon.Intervals * Horizon.PointSeconds
                )
            )
            .OrderBy(disturbance => disturbance.Seconds);

    /// <summary>Scripted events and drawn outages together, in the order of time.</summary>
    public static ImmutableArray<Disturbance> AddTo(IEnumerable<Disturbance> scripted, PowerSystem system, int seed) =>
        [.. scripted.Concat(Draw(system, seed)).OrderBy(disturbance => disturbance.Seconds)];

    private static IEnumerable<Disturbance> Draw(string element, Reliability rates, Chance chance, int end)
    {
        double Spell(double meanHours) => Math.Ceiling(chance.Exponential(3600 * meanHours));
        for (var failure = Spell(rates.MttfHours); failure <= end; failure += Spell(rates.MttfHours))
        {
            yield return new Disturbance((int)failure, DisturbanceKind.Trip, element) { Cause = Causes.Random };
            failure += Spell(rates.MttrHours);
            if (failure <= end)
                yield return new Disturbance((int)failure, DisturbanceKind.Return, element) { Cause = Causes.Restoration };
        }
    }
}
