using GridOps.Grid;

namespace GridOps.Operations;

internal sealed record Deduction(string Reason, double Points);

/// <summary>What costs points in any drill, whatever its objectives. docs/drills.md gives the rules.</summary>
internal sealed class Conduct(DrillRun run)
{
    // An operator may act this far ahead of what becomes due, and take as long to stand down.
    private const int ForesightSeconds = 600;

    private const double PointsForEachLevelTooHigh = 10;
    private const double MostForDeclaring = 40;
    private const double PointsForNeedlessShedding = 25;
    private const double MostForShedding = 50;
    private const double LeastForEndingEarly = 20;

    // Hz below nominal at which shedding by hand forestalls the relays.
    private const double LowFrequencyHz = 0.5;

    private readonly List<IntervalFacts> _facts = [run.Opening, .. run.Facts];
    private readonly List<GridEvent> _events = [.. run.Facts.SelectMany(facts => facts.Events)];
    private readonly Horizon _horizon = run.Grid.Plan.System.Horizon;

    public IEnumerable<Deduction> Deductions() =>
        new[] { DeclaredTooHigh(), ShedWithoutNeed(), EndedEarly() }.OfType<Deduction>();

    private IEnumerable<IntervalFacts> Between(int from, int to) =>
        _facts.Where(facts => Horizon.PointSeconds * facts.Point.Step is var at && at >= from && at <= to);

    private int DueNear(int seconds) =>
        Between(seconds - ForesightSeconds, seconds + ForesightSeconds).Select(facts => facts.Alert).DefaultIfEmpty().Max();

    /// <summary>Each raising beyond what is due costs by the level, and each interval that it stands costs a point a level.</summary>
    private Deduction? DeclaredTooHigh()
    {
        var declarations = _events.FindAll(happened => happened.Kind == GridEvent.Declared);
        var excesses = new List<(int Seconds, double Points)>();
        var standing = 0.0;
        foreach (var declared in declarations)
        {
            var beyond = declared.Setting!.Value - Math.Max(standing, DueNear(declared.Seconds));
            if (beyond > 0)
                excesses.Add((declared.Seconds, PointsForEachLevelTooHigh * beyond));
            standing = declared.Setting.Value;
        }

        foreach (var seconds in run.Facts.Select(facts => Horizon.PointSeconds * facts.Point.Step))
        {
            var level = declarations.LastOrDefault(declared => declared.Seconds <= seconds)?.Setting ?? 0;
            if (level > DueNear(seconds))
                excesses.Add((seconds, level - DueNear(seconds)));
        }

        if (excesses.Count == 0)
            return null;
        var first = _horizon.TimeAfter(excesses.Min(excess => excess.Seconds));
        var points = Math.Min(MostForDeclaring, excesses.Sum(excess => excess.Points));
        return new Deduction($"An alert stood above the level that was due, first at {first:HH:mm}", points);
    }

    private Deduction? ShedWithoutNeed()
    {
        bool FollowsOpening(GridEvent dark) =>
            _events.Exists(happened =>
                happened is { Kind: GridEvent.Trip, Cause: Causes.Operator } && happened.Seconds == dark.Seconds
            );
        var needless = _events
            .Where(happened => happened.Mw > 0)
            .Where(happened =>
                happened.Kind == GridEvent.ShedOrder || (happened.Kind == GridEvent.Dark && FollowsOpening(happened))
            )
            .Where(happened => !WasNeeded(happened.Seconds))
            .ToList();
        if (needless.Count == 0)
            return null;
        var first = _horizon.TimeAfter(needless[0].Seconds);
        return new Deduction(
            $"{needless.Sum(happened => happened.Mw):#,0.#} MW of load was dropped without need, first at {first:HH:mm}",
            Math.Min(MostForShedding, PointsForNeedlessShedding * needless.Count)
        );
    }

    /// <summary>At level 3, with more ACE than reserve, with an overload, or at a low frequency.</summary>
    private bool WasNeeded(int seconds)
    {
        var around = Between(seconds - Horizon.PointSeconds, seconds + Horizon.PointSeconds);
        if (DueNear(seconds) == 3 || around.Any(facts => facts.Reserve?.DeliverableMw < -DynamicPlant.RecoveredMw))
            return true;
        var lowestHz = run.Grid.Plan.System.Case.Dynamics.FrequencyHz - LowFrequencyHz;
        var before = run
            .Facts.SelectMany(facts => facts.Trace)
            .Where(sample => sample.Seconds == seconds - DynamicPlant.StepSeconds);
        return before.Any(sample => sample.Overloaded || sample.LowestHz < lowestHz);
    }

    private Deduction? EndedEarly()
    {
        if (run.Seconds >= run.Drill.End)
            return null;
        var delayed = run.Hidden.Due.Where(due => due.Cause == Causes.Scripted).DistinctBy(due => due.Seconds);
        var missed = run.Hidden.Waiting.Count + delayed.Count();
        if (missed > 0)
            return new Deduction(
                $"The drill ended before {missed} of its {run.Drill.Events.Length} events",
                Math.Max(LeastForEndingEarly, Math.Round(100.0 * missed / run.Drill.Events.Length))
            );
        var isInTrouble = run.Board.Overloads.Count > 0 || run.Board.RecoveringSince is not null;
        return isInTrouble ? new Deduction("The drill ended early, with a clock still running", LeastForEndingEarly) : null;
    }
}
