using System.CommandLine;
using GridOps.Formats;

namespace GridOps.Cli;

internal static class ReplayCommand
{
    private const string FolderName = "caiso";

    public static Command Create(Terminal terminal)
    {
        var argument = new Argument<string>("DATE")
        {
            Description = $"The first day, from 2019 on. Built in: {string.Join(", ", BuiltInDays.Dates)}",
        };
        var command = new Command("replay", "Replay a real California day at true scale, and compare it with the record")
        {
            argument,
        };
        var shared = new CaseFlags();
        var replay = new ReplayFlags(command, shared, compares: true);
        shared.AddToReplay(command);
        var run = new RunFlags(command);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var date = Flags.DateIn(parsed.GetRequiredValue(argument));
                var loaded = await replay.LoadAsync(parsed, date, terminal, cancellation);
                var source = (FolderName, shared.Seed(parsed), replay.Inputs(parsed, date));
                return await run.RunAsync(parsed, loaded, source, terminal, cancellation);
            }
        );
        return command;
    }
}
