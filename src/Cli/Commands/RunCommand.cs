using System.CommandLine;
using GridOps.Actors;
using GridOps.Grid;
using GridOps.Market;
using GridOps.Operations;
using GridOps.Telemetry;

namespace GridOps.Cli;

/// <summary>The commands that fill a run folder.</summary>
internal static class RunCommand
{
    private const int WholeDay = 0;

    public static Command Run(Terminal terminal)
    {
        var command = new Command("run", "Commit a day, dispatch it every five minutes while units and lines trip, and write the report");
        var (source, solve, output) = (new CaseFlags(command, optional: true), new SolveFlags(command), new OutputFlags(command));
        var reserves = Flags.Choice<ReserveMode>("--reserves", "Whether the dispatch keeps the scheduled reserves or buys them anew [default: co-optimized]");
        var lookahead = Flags.Parsed<int>("--lookahead", "N|day", "Intervals that each dispatch sees; day is the paper's evaluation [default: 12]", "day, or 1 to 300", text =>
            text.Equals("day", StringComparison.OrdinalIgnoreCase) ? WholeDay : int.TryParse(text, out var count) && count is >= 1 and <= 300 ? count : null);
        var trips = new Option<string[]>("--trip") { Description = "Trip a unit or line, with an optional return; may be repeated", HelpName = "G6@18:05[+90m]" };
        var speed = Flags.Number("--speed", "X", "Pace the clock at X times real time [default: unpaced]", 0.01, 1e9);
        command.With(reserves, lookahead, trips, speed).SetAction(async (parsed, cancellation) =>
        {
            var system = source.Load(parsed, terminal, operated: true);
            var commitment = solve.Read(parsed);
            var settings = new RunSettings
            {
                Scope = parsed.GetValue(lookahead) == WholeDay ? RunScope.WholeDay : RunScope.Rolling,
                Commitment = commitment,
                Dispatch = new() { Reserves = parsed.GetValue(reserves) ?? default, Lookahead = parsed.GetValue(lookahead) ?? 12, Method = commitment.Method },
                Disturbances = TripArgument.Parse(parsed.GetValue(trips) ?? [], system),
            };
            if (settings.Scope == RunScope.WholeDay && !settings.Disturbances.IsEmpty)
                throw new InputException("--lookahead day would foresee the trips. Leave out one or the other.");
            await Execute(system, settings, output.Folder(parsed, source.Name(parsed), $"{system.Horizon.Date:yyyyMMdd}"), output.Force(parsed), parsed.GetValue(speed), terminal, cancellation);
            return ExitCode.Done;
        });
        return command;
    }

    public static Command Commit(Terminal terminal)
    {
        var command = new Command("commit", "Solve the day-ahead stage alone");
        var (source, solve, output) = (new CaseFlags(command), new SolveFlags(command), new OutputFlags(command));
        command.SetAction(async (parsed, cancellation) =>
        {
            var (system, settings) = (source.Load(parsed, terminal), new RunSettings { Scope = RunScope.DayAheadOnly, Commitment = solve.Read(parsed) });
            var summary = await Execute(system, settings, output.Folder(parsed, source.Name(parsed), "commit"), output.Force(parsed), null, terminal, cancellation);
            return summary.DayAhead.Status == Words.Of(ScheduleStatus.Insecure) ? ExitCode.NoResult : ExitCode.Done;
        });
        return command;
    }

    public static Command Report(Terminal terminal)
    {
        var folder = new Argument<string>("RUN") { Description = "A run folder" };
        var command = new Command("report", "Make a run's tables and report again from its store") { folder };
        command.SetAction(parsed =>
        {
            using var store = RunStore.Open(parsed.GetRequiredValue(folder));
            Show(store, terminal);
        });
        return command;
    }

    private static async Task<RunSummary> Execute(PowerSystem system, RunSettings settings, string folder, bool force, double? speed, Terminal terminal, CancellationToken cancellation)
    {
        RunFolder.Claim(folder, force);
        using var store = RunStore.Create(folder, system.Case, settings with { Notes = [.. terminal.Notes] });
        await Pipeline.RunAsync(store, new LiveProgress(terminal, system.Horizon, goesOn: settings.Scope != RunScope.DayAheadOnly), speed, cancellation);
        return Show(store, terminal);
    }

    private static RunSummary Show(RunStore store, Terminal terminal)
    {
        var summary = RunFolder.Export(store);
        static IEnumerable<string[]> Rows(IEnumerable<(string Label, string Value)> figures) => figures.Select(figure => new[] { figure.Label, figure.Value });
        terminal.Table([$"Day ahead ({store.Schedule!.Formulation}, {summary.DayAhead.Hours} h)", ""],
        [
            .. Rows(SummaryLines.DayAhead(summary)),
            .. summary.RealTime is { } day ? Rows(SummaryLines.RealTime(day)).Prepend([$"Real time ({day.Intervals} intervals)"]) : [],
        ]);
        terminal.Result($"Report: {Path.Combine(store.Folder, RunFolder.Report)}");
        return summary;
    }
}
