using GridOps.Operations;

namespace GridOps.Web;

/// <summary>An order of the operator's, or a line that they wrote.</summary>
internal sealed record LogLine(string Time, string Text, bool IsWritten)
{
    private const int MostLines = 100;

    public static LogLine[] AllOf(DrillRun run)
    {
        var horizon = run.Grid.Plan.System.Horizon;
        LogLine Line(ConsoleCommand command)
        {
            var isWritten = command.Verb == DrillRun.LogEntry;
            return new LogLine(
                $"{horizon.TimeAfter(command.Seconds):HH:mm:ss}",
                isWritten ? command.Target : $"{command}",
                isWritten
            );
        }

        var own = run.Commands.Where(command => command.Verb == DrillRun.LogEntry || Desk.IsOperators(command.Verb));
        return [.. own.TakeLast(MostLines).Select(Line)];
    }
}
