using GridOps.Grid;

namespace GridOps.Market;

/// <summary>What a unit must and may do at one five-minute point.</summary>
/// <param name="Floor">The output that its commitment dictates: its minimum, or the way to or from it.</param>
/// <param name="Headroom">The most that output and reserve may add to the floor.</param>
/// <param name="Ceiling">The most that output may add, if the unit is still to come down in time for its stop.</param>
/// <param name="Rested">Whether it is idle and free to start.</param>
/// <param name="Jumps">Whether it arrives from standstill, as non-spinning reserve does, rather than by its ramp.</param>
public readonly record struct UnitPoint(bool Up, double Floor, double Headroom, double Ceiling, bool Rested, bool Jumps = false);

/// <summary>The physics that every formulation meets in real time: a unit follows its trajectories even where EN ignored them.</summary>
internal static class UnitPath
{
    public static UnitPoint[] Follow(Unit unit, Horizon horizon, IReadOnlyList<bool> on)
    {
        var logic = CommitmentLogic.Given(unit, horizon, on);
        double Floor(int t) => Trajectories.Floor(logic, t, Formulation.PW).Constant;
        double Headroom(int t) => Capacity.Headroom(logic, t, Formulation.PW, unit.MinMw.Mean(t), unit.MaxMw.Mean(t)).Min(room => room.Constant);
        var path = new UnitPoint[horizon.Points + 1];
        path[0] = new UnitPoint(unit.InitiallyOn, Floor(0), Headroom(0), 0, logic.Rested(0).Constant > 0);
        for (var t = 1; t <= horizon.Periods; t++)
        {
            var (up, least) = (on[t], unit.MinMw.Mean(t));
            var (span, floors, rooms) = (unit.MaxMw.Mean(t) - least, (Floor(t - 1), Floor(t)), (Headroom(t - 1), Headroom(t)));
            var changes = logic.On(t - 1).Constant != logic.On(t).Constant;

            // Without a trajectory a unit steps to its minimum, or off, as the period begins.
            var steps = up ? !unit.FastStart || !changes || unit.StartupHours == 0 : changes ? unit.ShutdownHours == 0 : unit.StartupHours == 0;
            for (var i = 1; i <= horizon.PointsPerPeriod; i++)
            {
                var (share, last) = ((double)i / horizon.PointsPerPeriod, i == horizon.PointsPerPeriod);
                var (floor, room) = last ? (floors.Item2, rooms.Item2)
                    : steps ? (up ? least : 0, !up ? 0 : unit.FastStart && changes && i == 1 ? Math.Min(span, unit.StartupMw - least) : span)
                    : (double.Lerp(floors.Item1, floors.Item2, share), unit.FastStart ? double.Lerp(rooms.Item1, rooms.Item2, share) : 0);
                path[(t - 1) * horizon.PointsPerPeriod + i] = new UnitPoint(up, floor, room, 0, logic.Rested(t).Constant > 0);
            }
        }

        return path;
    }

    /// <summary>Carries each later limit back in time at the unit's ramp, so that even a short look-ahead meets it.</summary>
    public static ImmutableArray<UnitPoint> WithCeilings(Unit unit, UnitPoint[] path)
    {
        var later = double.PositiveInfinity;
        for (var point = path.Length - 1; point >= 0; point--)
        {
            later = Math.Min(path[point].Headroom, later + unit.RampDown * Horizon.PointHours);
            path[point] = path[point] with { Ceiling = later };
        }

        return [.. path];
    }

    /// <summary>A unit that comes back from a trip is still hot: it climbs to its floor at its ramp, and is then free.</summary>
    public static void Resynchronise(Unit unit, UnitPoint[] path, int from)
    {
        for (var point = from; point < path.Length; point++)
        {
            var reached = point == from ? 0 : unit.RampUp * Horizon.PointHours * (point - from);
            if (reached >= path[point].Floor && point > from) return;
            path[point] = path[point] with { Floor = Math.Min(reached, path[point].Floor), Headroom = 0 };
        }
    }
}
