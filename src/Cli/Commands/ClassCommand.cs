using GridOps.Formats;
using GridOps.Operations;
using GridOps.Telemetry;
using GridOps.Web;

namespace GridOps.Cli;

/// <summary>A drill for a whole class.</summary>
internal static class ClassCommand
{
    /// <summary>Opens a class where it stood, until Ctrl-C.</summary>
    public static async Task<int> PlayAsync(
        string folder,
        ConsoleOptions options,
        Terminal terminal,
        CancellationToken cancellation
    )
    {
        using var room = Classroom.Open(folder);
        var cache = new ScheduleCache(CaisoDownload.UsersCache);
        List<DrillRun> runs = [.. room.Grids.Select(store => DrillRecord.Restore(store, cache, cancellation))];
        foreach (var (store, run) in room.Grids.Zip(runs))
            DrillRecord.Save(store, run);
        await using (var console = await ClassConsole.StartAsync(room, runs, options))
        {
            terminal.Result($"Instructor: {console.LinkOf(0)}");
            foreach (var (index, name) in console.Names.Index())
                terminal.Result($"{name}: {console.LinkOf(index + 1)}");
            terminal.Progress(
                $"Ctrl-C closes the class; `gridops resume {Terminal.Quoted(folder)}` opens it again, with the same links."
            );
            if (await Task.WhenAny(console.Failure, Task.Delay(Timeout.Infinite, cancellation)) is { IsFaulted: true } failure)
                await failure;
        }

        return Export(room, terminal);
    }

    public static int Report(string folder, Terminal terminal)
    {
        using var room = Classroom.Open(folder);
        return Export(room, terminal);
    }

    private static int Export(Classroom room, Terminal terminal)
    {
        var folder = room.Store.Folder;
        room.Export();
        foreach (var change in ResultFolder.Changes(folder))
            terminal.Warn(change);
        terminal.Result($"Records: {Path.Combine(folder, TrainingRecord.PageName)} and {TrainingRecord.TableName}");
        return ExitCode.Done;
    }
}
