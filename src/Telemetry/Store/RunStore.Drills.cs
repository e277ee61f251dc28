using GridOps.Formats;
using GridOps.Grid;
using GridOps.Operations;
using MessagePack;

namespace GridOps.Telemetry;

/// <summary>A drill's file, and who plays it.</summary>
[MessagePackObject]
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record StoredDrill(
    [property: Key(0)] string Name,
    [property: Key(1)] string Yaml,
    [property: Key(2)] bool Unattended,
    [property: Key(3)] bool Automatic
);

[MessagePackObject(AllowPrivate = true)]
internal sealed record StoredCommand(
    [property: Key(0)] int Seconds,
    [property: Key(1)] int Role,
    [property: Key(2)] string Verb,
    [property: Key(3)] string Target,
    [property: Key(4)] string? Amount,
    [property: Key(5)] string? At,
    [property: Key(6)] string? For
);

// What only a drill stores.
public sealed partial class RunStore
{
    private const int DrillInput = 2,
        CommandsInput = 3;

    /// <summary>Null for a run that is no drill.</summary>
    public Drill? Drill =>
        field ??= Script is { } script ? new DrillFile(new SourceFile(script.Name, script.Yaml)).Read(System) : null;

    public bool IsUnattended => Script?.Unattended == true;

    /// <summary>Whether the automatic operator plays.</summary>
    public bool IsAutomatic => Script?.Automatic == true;

    public IReadOnlyList<ConsoleCommand> Commands =>
        [
            .. (Read<StoredCommand[]>("inputs", CommandsInput, CommandsInput).FirstOrDefault() ?? []).Select(
                c => new ConsoleCommand(c.Verb, c.Target)
                {
                    Seconds = c.Seconds,
                    Role = (Role)c.Role,
                    Amount = c.Amount,
                    At = c.At,
                    For = c.For,
                }
            ),
        ];

    /// <summary>The point at which the run is over.</summary>
    public int LastPlannedPoint =>
        Drill is { } drill ? DrillRun.EndOf(drill, Commands) / Horizon.PointSeconds : System.Horizon.Intervals;

    private StoredDrill? Script => field ??= Read<StoredDrill>("inputs", DrillInput, DrillInput).FirstOrDefault();

    public void Save(IReadOnlyList<ConsoleCommand> commands) =>
        Write(
            "inputs",
            CommandsInput,
            commands.Select(c => new StoredCommand(c.Seconds, (int)c.Role, c.Verb, c.Target, c.Amount, c.At, c.For)).ToArray()
        );

    /// <summary>Forgets what came after a point, as going back in a drill does.</summary>
    internal void Truncate(int point) =>
        Execute(
            "DELETE FROM intervals WHERE id > $p0; DELETE FROM schedules WHERE id > $p0; DELETE FROM stamps WHERE id > $p0",
            point
        );
}
