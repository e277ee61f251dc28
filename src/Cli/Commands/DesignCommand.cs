using System.CommandLine;
using GridOps.Formats;
using GridOps.Grid;
using GridOps.Optimization;
using GridOps.Studies;
using GridOps.Telemetry;

namespace GridOps.Cli;

/// <summary>Designs an isolated microgrid.</summary>
internal static class DesignCommand
{
    private const int StepsOfAYear = 864,
        MostWeights = 50;

    private static readonly double[] SweptWeights = [0, 0.25, 0.5, 0.75, 0.9];

    private enum Outages
    {
        Case,
        None,
        All,
    }

    private enum Method
    {
        Generation,
        Extensive,
    }

    public static Command Create(Terminal terminal)
    {
        var name = new Argument<string>("SITE")
        {
            Description = $"A built-in site ({string.Join(", ", SiteFolder.BuiltInNames)}), or a site folder",
        };
        var command = new Command("design", "Design an isolated microgrid that survives any one outage") { name };
        var (output, usual) = (new OutputFlags(command), new DesignOptions());
        var outages = Flags.Choice<Outages>(
            "--contingencies",
            "Outages to secure against: a site's are all of its engines, arrays and batteries [default: case]"
        );
        var weights = Flags.Several(
            Flags.Number("--co2-weight", "W", "The weight of CO2 against cost; several make a sweep [default: 0]", 0, 1)
        );
        var sweep = new Option<bool>("--sweep")
        {
            Description = $"Draw the trade-off, with the weights {string.Join(", ", SweptWeights)}",
        };
        var steps = Flags.Parsed<int>(
            "--steps",
            "N",
            "Fewer hourly steps for a quick answer, by merging months [default: the site's own]",
            "864, 432, 288, 216, 144 or 72",
            text => int.TryParse(text, out var count) && count is 864 or 432 or 288 or 216 or 144 or 72 ? count : null
        );
        var method = Flags.Choice<Method>(
            "--method",
            "Add each day's cuts as they are found to bind, or write the whole program out [default: generation]"
        );
        var gap = Flags.Share("--gap", "G", $"The relative gap to stop at [default: {100 * usual.Gap}%]");
        var limit = Flags.Number(
            "--time-limit",
            "S",
            $"Seconds after which the best design is kept [default: {usual.TimeLimitSeconds}]",
            0.001,
            1e7
        );
        command
            .With(outages, weights, sweep, steps, method, gap, limit)
            .SetAction(
                (parsed, cancellation) =>
                {
                    var source = SiteFolder.Load(parsed.GetRequiredValue(name), terminal.Warn);
                    var site = source.Site;
                    if (parsed.GetValue(steps) is { } count && count < site.Days.Length * SiteDay.Hours)
                        site = site with { Days = TypicalDays.Of(site.Days, StepsOfAYear / count) };
                    var asked =
                        parsed.GetValue(weights) is { Length: > 0 } given ? given
                        : parsed.GetValue(sweep) ? SweptWeights
                        : [0];
                    if (parsed.GetValue(sweep) && asked != SweptWeights)
                        throw new InputException(
                            "--sweep has weights of its own. Leave it out, and give several with --co2-weight."
                        );
                    if (asked.Length > MostWeights)
                        throw new InputException($"--co2-weight has {asked.Length} values. Give at most {MostWeights}.");
                    var siteName = parsed.GetRequiredValue(name);
                    var names = asked.Distinct().Count() > 1 ? ResultNames.DesignSweep : ResultNames.Design;
                    var folder = output.Folder(parsed, siteName, "design", names, SiteFolder.PathOf(siteName));
                    terminal.Note(
                        $"{site.Name}: {site.Nodes.Length} nodes, {site.Technologies.Length} technologies, {site.Days.Length * SiteDay.Hours} steps, an electric peak of {site.PeakKw(Carrier.Electric):N0} kW."
                    );
                    var options = new DesignOptions
                    {
                        Secure = parsed.GetValue(outages) != Outages.None,
                        Gap = parsed.GetValue(gap) ?? usual.Gap,
                        TimeLimitSeconds = parsed.GetValue(limit) ?? usual.TimeLimitSeconds,
                        WrittenOut = parsed.GetValue(method) == Method.Extensive,
                        Progress = (weight, best, bound) =>
                            terminal.Status(() =>
                                $"CO2 weight {weight}: "
                                + (
                                    double.IsFinite(best)
                                        ? $"gap {100 * SolveResult.GapOf(best, bound):0.00}%"
                                        : $"sizing, at least {bound:N0}"
                                )
                            ),
                    };
                    ImmutableArray<Design> designs;
                    try
                    {
                        designs = MicrogridDesign.Sweep(site, [.. asked.Distinct().Order()], options, cancellation);
                    }
                    catch (OperationCanceledException)
                    {
                        terminal.Progress(
                            "Interrupted, and nothing was written. With --time-limit the best design so far is kept."
                        );
                        return Task.FromResult(ExitCode.Interrupted);
                    }

                    ResultFolder.Claim(folder, output.Force(parsed), names);
                    ResultFolder.Fill(folder, staging => Write(staging, source, designs, terminal.Notes));
                    Show(designs, folder, terminal);
                    return Task.FromResult(ExitCode.Done);
                }
            );
        return command;
    }

    private static void Write(string folder, SiteFolder site, ImmutableArray<Design> designs, List<string> notes)
    {
        DesignFolder.WriteSite(folder, site);
        if (designs is [var only])
            DesignFolder.Write(folder, only, MicrogridDesign.ToCase(only), notes);
        else
            DesignFolder.WriteSweep(folder, [.. designs.Select(design => (design, MicrogridDesign.ToCase(design)))], notes);
    }

    private static void Show(ImmutableArray<Design> designs, string folder, Terminal terminal)
    {
        foreach (var warning in designs.SelectMany(design => design.Warnings))
            terminal.Warn(warning);
        terminal.Table(DesignReport.Columns(designs), DesignReport.Rows(designs));
        terminal.Result($"Report: {Path.Combine(folder, RunFolder.Report)}");
        if (
            designs is [var design]
            && design.Installed.Where(built => built.Technology is Engine).MaxBy(built => built.Capacity / built.Size)
                is { } largest
        )
            terminal.Result(
                $"Trip it: gridops run {Terminal.Quoted(Path.Combine(folder, "case"))} --trip {Terminal.Quoted($"{largest.UnitName(0)}@18:05+30m")}"
            );
    }
}
