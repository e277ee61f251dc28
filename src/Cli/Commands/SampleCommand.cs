using System.CommandLine;
using GridOps.Grid;
using GridOps.Operations;
using GridOps.Studies;
using GridOps.Telemetry;

namespace GridOps.Cli;

internal static class SampleCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("sample", "Operate sampled days under the robust and the deterministic schedule, side by side");
        var (source, solve, output) = (new CaseFlags(command), new SolveFlags(command), new OutputFlags(command));
        var samples = Flags.Whole("--samples", "Days to draw [default: 10]", 1, 10_000);
        command
            .With(samples)
            .SetAction(
                (parsed, cancellation) =>
                {
                    var system = source.Load(parsed, terminal, operated: true);
                    var settings = new RunSettings
                    {
                        Commitment = solve.Read(parsed, system, source.Seed(parsed), terminal),
                        Notes = [.. terminal.Notes],
                    };
                    if (settings.Commitment is { LoadBudget: 0, WindBudget: 0 })
                        throw new InputException("sample draws its days from the budgets. Give --load-budget or --wind-budget.");
                    var folder = output.Folder(parsed, source.Name(parsed), "sample", ResultNames.Sample, source.Inputs(parsed));
                    var progress = new LiveProgress(terminal, system.Horizon, goesOn: true);
                    var days = SampledDays.Run(
                        system,
                        settings,
                        parsed.GetValue(samples) ?? 10,
                        folder,
                        output.Force(parsed),
                        progress.Committing,
                        progress.Committed,
                        cancellation
                    );
                    terminal.Table(["", "Deterministic", "Robust"], SampledDaysReport.Rows(days));
                    terminal.Result($"Report: {Path.Combine(folder, RunFolder.Report)}");
                    return Task.CompletedTask;
                }
            );
        return command;
    }
}
