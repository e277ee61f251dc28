using GridOps.Grid;
using GridOps.Operations;

namespace GridOps.Benchmarks;

/// <summary>Trips each secured element of rts24 at each hour, and plays on to midnight. The tests do a sample of this.</summary>
internal static class EveryOutage
{
    public static void Check()
    {
        var source = Speed.Rts24.Case;
        var before = Simulation.Play(new RunState(Speed.Rts24, Speed.Schedule), new RunSettings()).ToList();
        var elements = source
            .Units.Where(unit => unit.Contingency)
            .Select(unit => unit.Name)
            .Concat(source.Lines.Where(line => line.Contingency).Select(line => line.Name));
        var results = elements
            .SelectMany(element => Enumerable.Range(0, 24).Select(hour => (element, hour)))
            .AsParallel()
            .AsOrdered()
            .Select(trip =>
            {
                var settings = new RunSettings
                {
                    Recommit = RecommitMode.Off,
                    Disturbances = [new(3600 * trip.hour, DisturbanceKind.Trip, trip.element)],
                };
                return (
                    trip,
                    Shed: Simulation
                        .Play(before[Math.Max(0, 12 * trip.hour - 1)], settings)
                        .Sum(state => state.Last!.Point.Shed.Sum() * Horizon.PointHours)
                );
            })
            .ToList();
        foreach (var (trip, shed) in results.Where(result => result.Shed > 0))
            Console.WriteLine($"{trip.element} at {trip.hour}:00 sheds {shed:0.####} MWh");
        Console.WriteLine($"{results.Count(result => result.Shed > 0)} of {results.Count} outages shed load");
    }
}
