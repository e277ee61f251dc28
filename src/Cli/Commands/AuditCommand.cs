using System.CommandLine;
using GridOps.Audit;

namespace GridOps.Cli;

internal static class AuditCommand
{
    private const int MostShown = 5;

    public static Command Create(Terminal terminal)
    {
        var folder = new Argument<string>("RUN")
        {
            Description = "A run folder, or a folder of them such as compare and study year write",
        };
        var command = new Command("audit", "Check a run's tables against its case, with none of the market's code") { folder };
        command.SetAction(parsed =>
        {
            var failed = false;
            foreach (var run in Auditor.RunsIn(parsed.GetRequiredValue(folder)))
            {
                var findings = Auditor.Check(run);
                terminal.Result($"{run}: {(findings.Passed ? "passed" : "FAILED")}");
                foreach (var check in Enum.GetValues<Check>())
                {
                    var violations = findings.Violations(check);
                    terminal.Result(
                        $"  {Findings.NameOf(check),-16}{(violations.Count == 0 ? "ok" : $"{violations.Count} violated"),-14}{findings.Tested(check):N0} tested"
                    );
                    foreach (var violation in violations.Take(MostShown))
                        terminal.Result($"    {violation}");
                }

                failed |= !findings.Passed;
            }

            return failed ? ExitCode.NoResult : ExitCode.Done;
        });
        return command;
    }
}
