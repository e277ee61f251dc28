using GridOps.Grid;
using GridOps.Operations;

namespace GridOps.Telemetry;

/// <summary>What the automatic operator did in a drill, and when.</summary>
internal static class AutomaticActions
{
    // Its answer to a disturbance is read off the outputs this many intervals later.
    private const int PointsLater = 3;
    private const int MostMovers = 5;
    private const double LeastMoveMw = 5;

    /// <param name="facts">From the drill's opening point.</param>
    public static IEnumerable<(int Seconds, string What)> Of(PowerSystem system, IReadOnlyList<IntervalFacts> facts)
    {
        var played = facts.Skip(1).ToList();
        var orders = played
            .SelectMany(each => each.Events)
            .Where(IsAnswer)
            .Select(happened => (happened.Seconds, Words.Of(happened)));
        var moves = DisturbanceMeasures.Of(played).Select(measures => (measures.Seconds, Redispatch(system, facts, measures)));
        return moves.Where(move => move.Item2 != "").Concat(orders).OrderBy(action => action.Seconds);
    }

    private static bool IsAnswer(GridEvent happened) =>
        happened.Kind
            is GridEvent.Call
                or GridEvent.Commit
                or GridEvent.Reschedule
                or GridEvent.Declared
                or GridEvent.ShedStart
                or GridEvent.ShedEnd
                or GridEvent.Recovered
                or GridEvent.Return;

    private static string Redispatch(PowerSystem system, IReadOnlyList<IntervalFacts> facts, DisturbanceMeasures measures)
    {
        var before = facts.Last(each => Horizon.PointSeconds * each.Point.Step < measures.Seconds);
        var after = facts.Last(each => each.Point.Step <= before.Point.Step + PointsLater);
        double Moved(int i) => after.Point.Output[i] - after.Scheduled[i] - (before.Point.Output[i] - before.Scheduled[i]);
        var movers = system
            .Resources.Select((resource, i) => (resource.Name, Mw: Moved(i)))
            .Where(mover => Math.Abs(mover.Mw) >= LeastMoveMw && !measures.Events.Any(happened => happened.Element == mover.Name))
            .OrderByDescending(mover => Math.Abs(mover.Mw))
            .Take(MostMovers)
            .Select(mover => $"{mover.Name} {mover.Mw:+#,0;−#,0} MW")
            .ToList();
        if (movers.Count == 0)
            return "";
        var cause = Words.Of(measures.Events[0] with { Mw = 0 });
        return $"{cause}. AGC and the SCED answer, and by {system.Horizon.TimeOf(after.Point.Step):HH:mm} have moved {string.Join(", ", movers)}";
    }
}
