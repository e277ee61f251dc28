using System.CommandLine;
using GridOps.Operations;
using GridOps.Studies;
using GridOps.Telemetry;

namespace GridOps.Cli;

internal static class CompareCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "compare",
            "Evaluate EN, ENs and PW over the whole day, each with fixed and co-optimized reserves"
        );
        var (source, solve, output) = (
            new CaseFlags(command, optional: true),
            new SolveFlags(command, oneFormulation: false),
            new OutputFlags(command)
        );
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var system = source.Load(parsed, terminal, operated: true);
                var folder = output.Folder(parsed, source.Name(parsed), "compare", ResultNames.Comparison, source.Inputs(parsed));
                var settings = new RunSettings
                {
                    Commitment = solve.Read(parsed, system, source.Seed(parsed), terminal),
                    Notes = [.. terminal.Notes],
                };
                var progress = new LiveProgress(terminal, system.Horizon, goesOn: true);
                terminal.Progress("Committing EN, ENs and PW...");
                var columns = await Comparison.RunAsync(
                    system,
                    settings,
                    folder,
                    output.Force(parsed),
                    progress.Committed,
                    cancellation
                );
                terminal.Table(["", .. columns.Select(column => $"{column.Formulation}")], ComparisonReport.Rows(columns));
                terminal.Result($"Report: {Path.Combine(folder, RunFolder.Report)}");
            }
        );
        return command;
    }
}
