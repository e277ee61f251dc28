using System.CommandLine;
using GridOps.Grid;
using GridOps.Studies;
using GridOps.Telemetry;

namespace GridOps.Cli;

/// <summary>Long studies, which are stored as they go.</summary>
internal static class StudyCommand
{
    public static Command Create(Terminal terminal) =>
        new("study", "A year with and without storage, or an ensemble of many runs")
        {
            Year(terminal),
            EnsembleCommand.Create(terminal),
        };

    /// <summary>Does what is left of a study, and shows its result.</summary>
    public static async Task<int> FinishAsync(
        StudyStore store,
        int slots,
        ClusterAddress? listen,
        Terminal terminal,
        CancellationToken cancellation
    )
    {
        var (isYear, status) = (store.Kind == YearStudy.Kind, ExitCode.Done);
        void Show(StudyProgress progress) =>
            terminal.Status(() =>
                $"{progress.Done} of {progress.Total} {(isYear ? "windows" : "runs")}"
                + (progress.Remaining is { } left ? $", about {(int)left.TotalHours}:{left:mm\\:ss} left" : "")
            );
        try
        {
            if (isYear)
            {
                var results = YearStudy.Run(store, Show, cancellation);
                terminal.Table(["", .. results.Select(result => result.Name)], YearReport.Rows(results));
            }
            else
            {
                if (listen is not null)
                    terminal.Progress($"Workers may join with `gridops worker --join {listen}`.");
                else if (slots == 0)
                    throw new InputException("--slots is 0 and no worker can join, so nothing would run. Give --listen too.");
                var runs = await EnsembleStudy.RunAsync(store, slots, listen, Show, cancellation);
                terminal.Table(EnsembleReport.Columns, EnsembleReport.Rows(runs));
                foreach (var failure in EnsembleReport.Failures(runs).Take(5))
                    terminal.Warn(failure);
                status = runs.Any(run => run.Failure != "") ? ExitCode.NoResult : status;
            }
        }
        catch (OperationCanceledException)
        {
            terminal.Progress(
                $"Interrupted. What was finished is kept; go on with `gridops resume {Terminal.Quoted(store.Folder)}`."
            );
            return ExitCode.Interrupted;
        }

        foreach (var change in ResultFolder.Changes(store.Folder))
            terminal.Warn(change);
        terminal.Result($"Report: {Path.Combine(store.Folder, RunFolder.Report)}");
        return status;
    }

    /// <summary>Makes a finished study's report again. Nothing is solved.</summary>
    public static async Task<int> ReportAsync(string folder, Terminal terminal, CancellationToken cancellation)
    {
        using var store = StudyStore.Open(folder);
        if (!(store.Kind == YearStudy.Kind ? YearStudy.IsFinished(store) : EnsembleStudy.IsFinished(store)))
            throw new InputException(
                $"{folder}: this study is not finished. `gridops resume {Terminal.Quoted(folder)}` finishes it and writes its report."
            );
        return await FinishAsync(store, slots: 1, listen: null, terminal, cancellation);
    }

    private static Command Year(Terminal terminal)
    {
        var command = new Command("year", "Commit a year window by window: conventional, with renewables, and with storage too");
        var (source, output, usual) = (new CaseFlags(command, wholeYear: true), new OutputFlags(command), new YearSettings());
        var window = Flags.Whole(
            "--window",
            $"Hours that each window keeps, in whole days [default: {usual.WindowHours}]",
            24,
            312
        );
        var overlap = Flags.Whole("--overlap", $"Hours that it sees beyond them [default: {usual.OverlapHours}]", 0, 168);
        var cases = Flags.Several(Flags.Choice<YearCase>("--cases", "Which cases to solve [default: all three]"));
        var sizes = Flags.Several(
            Flags.Number("--storage-mwh", "MWH", "Total sizes of storage to sweep [default: the case's own]", 0.001, 1e7)
        );
        var co2 = Flags.Number("--co2-cost", "$/T", $"The price of CO2 [default: {usual.Co2Cost}]", 0, 1e4);
        var reserve = Flags.Number(
            "--reserve-cost",
            "$/MW",
            $"The price of upward reserve for an hour [default: {usual.ReserveCost}]",
            0,
            1e4
        );
        var replacement = Flags.Number(
            "--replacement-cost",
            "$/KWH",
            $"What a store costs to replace [default: {usual.ReplacementCost}]",
            0,
            1e5
        );
        var cycles = Flags.Number("--cycle-life", "N", $"The cycles that it lasts [default: {usual.CycleLife}]", 1, 1e9);
        var gap = Flags.Share(
            "--gap",
            "G",
            "The gap to prove for each window [default: its first schedule is kept, and its gap reported]"
        );
        var limit = Flags.Number("--time-limit", "S", "Seconds after which a window's best schedule is kept", 0.001, 1e7);
        var noMaintenance = new Option<bool>("--no-maintenance") { Description = "Add no planned outages" };
        command
            .With(window, overlap, cases, sizes, co2, reserve, replacement, cycles, noMaintenance, gap, limit)
            .SetAction(
                async (parsed, cancellation) =>
                {
                    var year = source.Load(parsed, terminal).Case;
                    using var store = YearStudy.Create(
                        output.Folder(parsed, source.Name(parsed), "year", ResultNames.Year, source.Inputs(parsed)),
                        output.Force(parsed),
                        year,
                        new YearSettings
                        {
                            WindowHours = parsed.GetValue(window) ?? usual.WindowHours,
                            OverlapHours = parsed.GetValue(overlap) ?? usual.OverlapHours,
                            Cases = parsed.GetValue(cases) is { Length: > 0 } chosen ? chosen : usual.Cases,
                            StorageMwh = parsed.GetValue(sizes) ?? [],
                            Co2Cost = parsed.GetValue(co2) ?? usual.Co2Cost,
                            ReserveCost = parsed.GetValue(reserve) ?? usual.ReserveCost,
                            ReplacementCost = parsed.GetValue(replacement) ?? usual.ReplacementCost,
                            CycleLife = parsed.GetValue(cycles) ?? usual.CycleLife,
                            Maintenance = !parsed.GetValue(noMaintenance),
                            Gap = parsed.GetValue(gap),
                            TimeLimitSeconds = parsed.GetValue(limit) ?? usual.TimeLimitSeconds,
                            Notes = [.. terminal.Notes],
                        }
                    );
                    return await FinishAsync(store, 0, null, terminal, cancellation);
                }
            );
        return command;
    }
}
