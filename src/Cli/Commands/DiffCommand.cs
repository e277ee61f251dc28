using System.CommandLine;
using GridOps.Telemetry;

namespace GridOps.Cli;

internal static class DiffCommand
{
    private const int MostAccounts = 8;

    public static Command Create(Terminal terminal)
    {
        var first = new Argument<string>("RUN") { Description = "A run folder" };
        var second = new Argument<string>("OTHER") { Description = "The run folder to set against it" };
        var command = new Command(
            "diff",
            "Set two runs side by side: cost, shedding, prices, fuels, accounts, and when they part"
        )
        {
            first,
            second,
        };
        var output = new OutputFlags(command);
        command.SetAction(parsed =>
        {
            using var one = RunStore.Open(parsed.GetRequiredValue(first));
            using var other = RunStore.Open(parsed.GetRequiredValue(second));
            var folder = output.Folder(parsed, other.Folder, "diff", ResultNames.Diff, [one.Folder, other.Folder]);
            var diff = new RunDiff(one, other);
            var report = new DiffReport(diff);
            ResultFolder.Claim(folder, output.Force(parsed), ResultNames.Diff);
            ResultFolder.Fill(folder, report.Write);

            foreach (var finding in report.Findings())
                terminal.Result(finding.Text);
            if (!diff.IsSame)
                terminal.Table(DiffReport.Columns, Rows(diff));
            terminal.Result($"Report: {Path.Combine(folder, RunFolder.Report)}");
        });
        return command;
    }

    private static IEnumerable<string[]> Rows(RunDiff diff)
    {
        static IEnumerable<string[]> Part(string title, IEnumerable<Difference> figures) =>
            figures.Any() ? figures.Select(DiffReport.Row).Prepend([title]) : [];
        return
        [
            .. diff.Figures.Select(DiffReport.Row),
            .. Part(DiffReport.FuelsTitle, diff.Fuels),
            .. Part("Accounts that changed most", diff.Accounts.Take(MostAccounts)),
        ];
    }
}
