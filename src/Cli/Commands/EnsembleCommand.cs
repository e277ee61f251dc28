using System.CommandLine;
using System.CommandLine.Parsing;
using GridOps.Formats;
using GridOps.Grid;
using GridOps.Studies;
using GridOps.Telemetry;
using NodaTime;

namespace GridOps.Cli;

/// <summary>Each run of an ensemble is a line of `gridops run`, and is read by that command's own flags.</summary>
internal static class EnsembleCommand
{
    private const int UsualSeeds = 20;

    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "ensemble",
            "Replay many days, seeds and settings under random outages. CASE may be an ensemble's YAML file"
        );
        var (source, _, _) = RunFlags(command);
        var shared = command.Options.ToHashSet();
        var (output, cluster) = (new OutputFlags(command), new ClusterFlags(command));
        var dates = Flags.Several(
            Flags.Parsed<LocalDate>(
                "--dates",
                "YYYY-MM-DD",
                "The days to run, each from its own start",
                "dates such as 2019-04-16",
                Dates.Parse
            )
        );
        var seeds = Flags.Whole(
            "--seeds",
            $"Runs for each day and setting, with seeds from --seed up [default: {UsualSeeds}]",
            1,
            EnsembleStudy.MostRuns
        );
        var vary = new Option<string[]>("--vary")
        {
            Description = "One setting, as further options of run in quotes: --vary=\"--peak 2600\"; may be repeated",
            HelpName = "OPTIONS",
        };
        var capacityOnly = new Option<bool>("--capacity-only")
        {
            Description = "Only set the thermal capacity in service against the load",
        };
        command
            .With(dates, seeds, vary, capacityOnly)
            .SetAction(
                async (parsed, cancellation) =>
                {
                    var (name, listen) = (source.Name(parsed), cluster.Listen(parsed));
                    var file = EnsembleFile.IsOne(name)
                        ? EnsembleFile.Read(name)
                        : new EnsembleFile(name, "", [], [], null, false);
                    var given = parsed
                        .CommandResult.Children.OfType<OptionResult>()
                        .Where(option => !option.Implicit && shared.Contains(option.Option))
                        .SelectMany(Words);
                    file = file with
                    {
                        Vary =
                        [
                            .. file
                                .Vary.Concat(parsed.GetValue(vary) ?? [])
                                .Select(setting => setting.Trim())
                                .Distinct()
                                .DefaultIfEmpty(""),
                        ],
                        Dates = [.. file.Dates.Concat(parsed.GetValue(dates) ?? []).Distinct()],
                        Seeds = parsed.GetValue(seeds) ?? file.Seeds ?? UsualSeeds,
                        CapacityOnly = file.CapacityOnly || parsed.GetValue(capacityOnly),
                    };
                    if ((long)file.Seeds.Value * file.Vary.Length * Math.Max(1, file.Dates.Length) > EnsembleStudy.MostRuns)
                        throw new InputException(
                            $"That is more than the limit of {EnsembleStudy.MostRuns:N0} runs. Give fewer seeds, dates or settings."
                        );
                    string[] common = [file.Case, .. CommandLineParser.SplitCommandLine(file.Options), .. given];
                    var parts = Parts(file, common, terminal);
                    var inputs = Inputs(file, common).Concat(CaseLoader.PathOf(name));
                    using var store = EnsembleStudy.Create(
                        output.Folder(parsed, name, "ensemble", ResultNames.Ensemble, inputs),
                        output.Force(parsed),
                        $"An ensemble of {Path.GetFileName(Path.TrimEndingDirectorySeparator(file.Case))}",
                        parts,
                        file.CapacityOnly,
                        terminal.Notes
                    );
                    return await StudyCommand.FinishAsync(store, cluster.Slots(parsed), listen, terminal, cancellation);
                }
            );
        return command;
    }

    private static (CaseFlags, SolveFlags, OperationFlags) RunFlags(Command command) =>
        (new(command, overTime: true), new(command), new(command));

    private static IEnumerable<string> Words(OptionResult option) =>
        option.Option.AllowMultipleArgumentsPerToken || option.Tokens.Count == 0
            ? option.Tokens.Select(token => token.Value).Prepend(option.Option.Name)
            : option.Tokens.SelectMany(token => new[] { option.Option.Name, token.Value });

    /// <summary>The files and folders that any of the runs reads. A setting that does not parse is refused later.</summary>
    private static IEnumerable<string> Inputs(EnsembleFile file, string[] common)
    {
        var run = new Command("run");
        var (source, _, operation) = RunFlags(run);
        return file
            .Vary.Select(setting => run.Parse([.. common, .. CommandLineParser.SplitCommandLine(setting)], Flags.Literal))
            .Where(parsed => parsed.Errors.Count == 0)
            .SelectMany(parsed => source.Inputs(parsed).Concat(operation.Inputs(parsed)));
    }

    private static IEnumerable<EnsemblePart> Parts(EnsembleFile file, string[] common, Terminal terminal)
    {
        var run = new Command("run");
        var (source, solve, operation) = RunFlags(run);
        ParseResult Parse(IEnumerable<string> words) =>
            run.Parse([.. words], Flags.Literal) is var parsed && parsed.Errors.Count == 0
                ? parsed
                : throw new InputException(
                    $"`gridops run {string.Join(' ', words)}`: {Flags.Errors(parsed)} Correct the ensemble's options, and give each once."
                );
        foreach (
            var (setting, date) in file.Vary.SelectMany(setting =>
                file.Dates.Select(date => new[] { "--date", $"{date:yyyy-MM-dd}" })
                    .DefaultIfEmpty([])
                    .Select(date => (setting, date))
            )
        )
        {
            string[] all = [.. common, .. CommandLineParser.SplitCommandLine(setting), .. date];
            var parsed = Parse(all);
            if (operation.IsWholeDay(parsed))
                throw new InputException("--lookahead day would foresee an ensemble's outages. Leave it out.");
            var words = parsed
                .CommandResult.Children.OfType<OptionResult>()
                .Where(option => !option.Implicit && option.Option.Name is not ("--seed" or "--random-outages"))
                .SelectMany(Words)
                .Prepend(file.Case)
                .ToList();
            var command =
                $"gridops {(file.CapacityOnly ? "study ensemble" : "run")} {string.Join(' ', words.Select(Terminal.Quoted))} {(file.CapacityOnly ? "--capacity-only --seeds 1" : "--random-outages")}";

            // A seed that also draws forecast errors, or steers the heuristic, has a case and a schedule of its own.
            var seeds = Enumerable.Range(Math.Min(source.Seed(parsed), int.MaxValue - file.Seeds!.Value), file.Seeds.Value);
            foreach (var own in seeds.Chunk(source.HasForecasts(parsed) || solve.IsSeeded(parsed) ? 1 : file.Seeds.Value))
            {
                using var quiet = new Terminal(TextWriter.Null, TextWriter.Null, interactive: false);
                parsed = Parse([.. words, "--seed", $"{own[0]}"]);
                var system = source.Load(parsed, quiet, operated: !file.CapacityOnly);
                var settings = operation.Read(
                    parsed,
                    system,
                    solve.Read(parsed, system, solve.IsSeeded(parsed) ? own[0] : 1, quiet),
                    own[0],
                    quiet
                );
                foreach (var note in quiet.Notes.Except(terminal.Notes).Where(_ => terminal.Notes.Count < 20).ToList())
                    terminal.Note(note);
                yield return new EnsemblePart(
                    setting == "" ? "as given" : $"with {setting}",
                    system.Case,
                    settings,
                    own,
                    command
                );
            }
        }
    }
}
