using GridOps.Actors;
using GridOps.Grid;
using GridOps.Operations;
using GridOps.Telemetry;

namespace GridOps.Web;

[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record ConsoleOptions
{
    /// <summary>The name or address to listen on.</summary>
    public string Host { get; init; } = "127.0.0.1";

    /// <summary>0 takes any that is free.</summary>
    public int Port { get; init; }

    /// <summary>The drill's own where this is absent.</summary>
    public double? Speed { get; init; }
}

/// <summary>A drill with its console: the pages and the HTTP API.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class DrillConsole : IAsyncDisposable
{
    private readonly Dictionary<Role, string> _tokens;
    private readonly DrillGrid _grid;
    private readonly ConsoleServer _server;

    private DrillConsole(Dictionary<Role, string> tokens, DrillGrid grid, ConsoleServer server)
    {
        _tokens = tokens;
        _grid = grid;
        _server = server;
    }

    /// <inheritdoc cref="DrillSession.Failure"/>
    public Task Failure => _grid.Failure;

    public Uri Address => _server.Address;

    /// <exception cref="InputException">The address cannot be listened on.</exception>
    public static async Task<DrillConsole> StartAsync(
        RunStore store,
        DrillRun run,
        ConsoleOptions? options = null,
        DrillObserver? observer = null
    )
    {
        options ??= new ConsoleOptions();
        var tokens = Enum.GetValues<Role>().ToDictionary(role => role, _ => ClassStore.NewToken());
        var passes = tokens.ToDictionary(token => token.Value, token => new Pass(token.Key));
        var grid = new DrillGrid(store, run, options.Speed ?? run.Drill.Speed, observer ?? new DrillObserver());
        try
        {
            return new DrillConsole(tokens, grid, await ConsoleServer.StartAsync(options, passes, grid.MapTo));
        }
        catch (InputException)
        {
            await grid.DisposeAsync();
            throw;
        }
    }

    public string TokenOf(Role role) => _tokens[role];

    /// <summary>The token stands after the #, which a browser sends to no server.</summary>
    public string LinkFor(Role role) => $"{Address}#{TokenOf(role)}";

    public async ValueTask DisposeAsync()
    {
        await _server.DisposeAsync();
        await _grid.DisposeAsync();
    }
}
