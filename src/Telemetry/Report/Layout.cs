using System.Numerics;
using GridOps.Grid;

namespace GridOps.Telemetry;

/// <summary>Places buses for a one-line diagram, each coordinate from 0 to 1: by their coordinates where all have them, and else by the network.</summary>
internal static class Layout
{
    /// <summary>The width of the diagram's panel over its height.</summary>
    public const float Aspect = 1.9f;

    // The refinements compare every pair of buses.
    private const int MostRefined = 600;

    public static Vector2[] Of(PowerSystem system)
    {
        var buses = system.Case.Buses;
        var ends = system.LineEnds.AddRange(system.LinkEnds);
        var neighbours = ends.Concat(ends.Select(line => (From: line.To, To: line.From)))
            .ToLookup(line => line.From, line => line.To);
        var mapped = buses.All(bus => bus is { Latitude: not null, Longitude: not null });
        var places = mapped
            ? [.. buses.Select(bus => new Vector2((float)bus.Longitude!, -(float)bus.Latitude!))]
            : ByHops(buses.Length, neighbours);
        if (buses.Length <= MostRefined)
            Spread(places, ends);
        return [.. Fitted(places).Select(place => place with { X = place.X / Aspect })];
    }

    /// <summary>Starts from the distances to far-apart buses, and then makes each pair as far apart as it is in lines.</summary>
    private static Vector2[] ByHops(int count, ILookup<int, int> neighbours)
    {
        float[] Hops(int from)
        {
            var hops = Enumerable.Repeat(-1f, count).ToArray();
            var queue = new Queue<int>([from]);
            hops[from] = 0;
            while (queue.TryDequeue(out var bus))
            {
                foreach (var next in neighbours[bus].Where(next => hops[next] < 0))
                {
                    hops[next] = hops[bus] + 1;
                    queue.Enqueue(next);
                }
            }

            var beyond = hops.Max() + 2;
            return [.. hops.Select(steps => steps < 0 ? beyond : steps)];
        }

        float[] From(Func<int, float> remoteness) => Hops(Enumerable.Range(0, count).MaxBy(remoteness));
        var any = Hops(0);
        var west = From(bus => any[bus]);
        var east = From(bus => west[bus]);
        var north = From(bus => Math.Min(west[bus], east[bus]));
        var south = From(bus => north[bus] - Math.Abs(west[bus] - east[bus]));
        var places = Enumerable
            .Range(0, count)
            .Select(bus => new Vector2(west[bus] - east[bus], north[bus] - south[bus]) / 2 + 0.4f * Turn(bus))
            .ToArray();
        if (count > MostRefined)
            return places;

        var apart = Enumerable.Range(0, count).Select(Hops).ToArray();
        for (var round = 0; round < 100 && count > 1; round++)
        {
            for (var bus = 0; bus < count; bus++)
            {
                var wanted = Vector2.Zero;
                var weights = 0f;
                for (var other = 0; other < count; other++)
                {
                    if (other == bus)
                        continue;
                    var hops = apart[bus][other];
                    var away = places[bus] - places[other];
                    wanted += (places[other] + hops * away / Math.Max(1e-3f, away.Length())) / (hops * hops);
                    weights += 1 / (hops * hops);
                }

                places[bus] = wanted / weights;
            }
        }

        return places;
    }

    /// <summary>Pushes buses off each other and off other buses' lines, until each has room for its label.</summary>
    private static void Spread(Vector2[] places, ImmutableArray<(int From, int To)> ends)
    {
        var room = Math.Min(0.2f, 0.85f * MathF.Sqrt(Aspect / places.Length));
        for (var round = 0; round < 150; round++)
        {
            Fitted(places).CopyTo(places, 0);
            for (var bus = 0; bus < places.Length; bus++)
            {
                Vector2 Push(Vector2 from, float reach) =>
                    (places[bus] - from + 1e-4f * Turn(bus)) is var away && away.Length() < reach
                        ? 0.25f * (reach - away.Length()) * Vector2.Normalize(away)
                        : Vector2.Zero;
                for (var other = 0; other < places.Length; other++)
                    places[bus] += other == bus ? Vector2.Zero : Push(places[other], room);
                foreach (var (from, to) in ends.Where(line => line.From != bus && line.To != bus))
                {
                    var along = places[to] - places[from];
                    places[bus] += Push(
                        places[from]
                            + along
                                * Math.Clamp(
                                    Vector2.Dot(places[bus] - places[from], along) / Math.Max(1e-9f, along.LengthSquared()),
                                    0,
                                    1
                                ),
                        room / 3
                    );
                }

                places[bus] = Vector2.Clamp(places[bus], Vector2.Zero, new Vector2(Aspect, 1));
            }
        }
    }

    private static Vector2[] Fitted(Vector2[] places)
    {
        var low = places.Aggregate(Vector2.Min);
        var high = places.Aggregate(Vector2.Max);
        static float Share(float value, float least, float most) =>
            most - least < 1e-6f ? 0.5f : (value - least) / (most - least);
        return [.. places.Select(place => new Vector2(Aspect * Share(place.X, low.X, high.X), Share(place.Y, low.Y, high.Y)))];
    }

    /// <summary>A direction of its own for each bus, which parts those that would stand on one spot.</summary>
    private static Vector2 Turn(int bus) => new(MathF.Cos(2.4f * bus), MathF.Sin(2.4f * bus));
}
