using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace GridOps.Cli;

/// <summary>A command's help, followed by its examples.</summary>
internal sealed class Examples(HelpAction help) : SynchronousCommandLineAction
{
    private static readonly string[] All =
    [
        "replay 2022-09-06",
        "replay 2022-09-06 --trip \"Diablo Canyon@18:00\" --batteries 2",
        "run rts24 --trip G6@18:05+90m --out day",
        "run rts24 --load demand-20190416.csv --formulation en --reserves fixed",
        "commit rts24 --peak 2600 --gap 1%",
        "drill largest-unit",
        "drill caiso-heat --class roster.csv --host 0.0.0.0",
        "drill heat-wave --unattended --automatic",
        "compare rts24 --gap 1%",
        "sample six-bus-storage --load-budget 2 --wind-budget 1",
        "study year rts79 --days 14",
        "study ensemble rts24 --seeds 20 --gap 1% --vary=\"--peak 2500\" --vary=\"--peak 2600\"",
        "worker --join 7900",
        "design arctic-town --steps 72",
        "profile demand-20190416.csv --hourly",
        "audit day",
        "resume day",
        "run rts24 --speed 60 --console --influx http://localhost:8086",
        "publish day --influx http://localhost:8086",
        "report day",
        "diff calm day --out cost-of-trip",
        "dispatch rts24 --hour 18",
        "flow six-bus-services --ac",
        "convert rts24 --out mine",
        "convert 2022-09-06 --out california",
        "fetch 2020-08-14 --cache days",
    ];

    public override bool ClearsParseErrors => true;

    public static void AddTo(RootCommand root)
    {
        var option = root.Options.OfType<HelpOption>().Single();
        option.Action = new Examples((HelpAction)option.Action!);
    }

    /// <summary>As it is typed, such as "study year ", with nothing for the root.</summary>
    public static string PathOf(Command command) =>
        command.Parents.FirstOrDefault() is Command parent ? $"{PathOf(parent)}{command.Name} " : "";

    public override int Invoke(ParseResult parseResult)
    {
        var (status, output) = (help.Invoke(parseResult), parseResult.InvocationConfiguration.Output);
        var path = PathOf(parseResult.CommandResult.Command);
        output.WriteLine("Examples:");
        foreach (
            var example in path == ""
                ? [All[0], All[2], All[5], All[10]]
                : All.Where(line => line.StartsWith(path, StringComparison.Ordinal))
        )
            output.WriteLine($"  gridops {example}");
        return status;
    }
}
