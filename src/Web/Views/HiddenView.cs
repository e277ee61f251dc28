using GridOps.Grid;
using GridOps.Operations;
using GridOps.Telemetry;

namespace GridOps.Web;

/// <summary>The events that are still to come, and the times of the snapshots.</summary>
internal sealed record HiddenView(string[] Events, string[] Snapshots)
{
    private const int MostEvents = 200;

    public static HiddenView Of(Horizon horizon, IEnumerable<Disturbance> coming) =>
        new([.. coming.Take(MostEvents).Select(due => Text(horizon, due))], []);

    public static HiddenView Of(DrillRun run)
    {
        string Time(int seconds) => $"{run.Grid.Plan.System.Horizon.TimeAfter(seconds):HH:mm:ss}";
        var timed = run
            .Hidden.Due.Where(due => due.Cause != Causes.Operator)
            .Select(due => (due.Seconds, Text: Text(run.Grid.Plan.System.Horizon, due)));
        var waiting = run.Hidden.Waiting.Select(waits =>
            (
                Seconds: waits.When is null ? waits.NotBefore : int.MaxValue,
                Text: $"{(waits.When is null ? Time(waits.NotBefore) : $"when {waits.When.Text}:")} {Words.Of(waits.Order.Verb)} {waits.Order.Target} {waits.Order.Amount}".TrimEnd()
            )
        );
        return new HiddenView(
            [.. timed.Concat(waiting).OrderBy(entry => entry.Seconds).Select(entry => entry.Text)],
            [.. run.Commands.Where(command => command.Verb == DrillRun.Snapshot).Select(command => Time(command.Seconds))]
        );
    }

    private static string Text(Horizon horizon, Disturbance due) =>
        $"{horizon.TimeAfter(due.Seconds):HH:mm:ss} {Words.Of(due.Kind)} {due.Element}";
}
