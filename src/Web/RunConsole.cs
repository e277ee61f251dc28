using GridOps.Actors;
using GridOps.Grid;
using GridOps.Market;
using GridOps.Operations;
using GridOps.Telemetry;
using Microsoft.AspNetCore.Http;

namespace GridOps.Web;

/// <summary>The console of a paced run. It shows each interval as it is recorded, and takes events; the market does the rest.</summary>
internal sealed class RunConsole : IGridNow, IAsyncDisposable
{
    private readonly Dictionary<Role, string> _tokens = new()
    {
        [Role.Instructor] = ClassStore.NewToken(),
        [Role.Viewer] = ClassStore.NewToken(),
    };
    private readonly TaskCompletionSource<LiveRun> _run = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Screen _screen = new();
    private readonly Lock _showing = new();
    private readonly RunStore _store;
    private readonly double _speed;
    private ConsoleServer? _server;
    private RunState? _state;

    private RunConsole(RunStore store, double speed)
    {
        _store = store;
        _speed = speed;
        Board = new Board(this);
    }

    public Board Board { get; }

    public RunState State => _state!;

    public int Seconds => Horizon.PointSeconds * Now.Step;

    public RunSettings Settings => _store.Settings;

    public GridState Grid => State.Grid;

    public Switchyard Yard => State.Yard;

    public OperatingPoint Now => State.Last!.Point;

    public OperatingPoint Setpoint => State.Last!.Dispatch.Setpoint;

    public Uri Address => _server!.Address;

    /// <exception cref="InputException">The address cannot be listened on.</exception>
    public static async Task<RunConsole> StartAsync(RunStore store, double speed, ConsoleOptions options)
    {
        var console = new RunConsole(store, speed);
        var passes = console._tokens.ToDictionary(token => token.Value, token => new Pass(token.Key));
        console._server = await ConsoleServer.StartAsync(options, passes, console.MapTo);
        return console;
    }

    public string LinkFor(Role role) => $"{Address}#{_tokens[role]}";

    /// <summary>Starts the run that the console shows.</summary>
    public LiveRun Start(PipelineOptions options, CancellationToken cancellation)
    {
        var run = Pipeline.Start(_store, options with { Reached = Follow }, cancellation);
        _run.SetResult(run);
        return run;
    }

    public ValueTask DisposeAsync() => _server!.DisposeAsync();

    private void Follow(RunState state)
    {
        lock (_showing)
        {
            // After a restart, the points since the last checkpoint come again.
            if (state.NextPoint <= _state?.NextPoint)
                return;
            _state = state;
            Board.Follow(state.Last!.Events, state.Last);
            Show();
        }
    }

    private void Show()
    {
        if (_state is null)
            return;
        var end = Horizon.PointSeconds * _store.System.Horizon.Intervals;
        var stretch = new Stretch(Board.Trend[0].Seconds, end, Horizon.PointSeconds, State.IsFinished);
        var view = StateView.Of(this, stretch, new DrillStatus(Begun: true, Paused: false, _speed), []);
        var coming = Settings.Disturbances.Where(disturbance => disturbance.Seconds > Seconds);
        _screen.Show(view with { AlertDeclared = view.AlertDue }, HiddenView.Of(_store.System.Horizon, coming));
    }

    private void MapTo(ConsoleServer server)
    {
        var system = _store.System;
        const string Briefing =
            "This is a live run. Click a unit or a line and press Inject to trip it. The market and AGC answer by themselves.";
        var view = DrillView.Of(new Drill($"{system.Case.Name}, {system.Horizon.Date:yyyy-MM-dd}", Briefing, 0, 0), system) with
        {
            IsRun = true,
        };
        var viewer = new Pass(Role.Viewer);
        server.MapFile("/", "index.html");
        server.Map("GET", "/api/drill", viewer, (_, role) =>
            Task.FromResult(ConsoleServer.Json(view with { Role = Words.Of(role) }))
        );
        server.Map("GET", "/api/state", viewer, (context, role) => server.NextPicture(context, role, _screen));
        server.Map("POST", "/api/instructor", new Pass(Role.Instructor), Give);
        server.Map("POST", "/api/actions", new Pass(Role.Instructor), Give);
    }

    private async Task<IResult> Give(HttpContext context, Role role)
    {
        var command = (await OrderRequest.ReadAsync(context, role)).Command;
        var answer = command.Verb == DrillRun.Acknowledge ? "Done." : await InjectAsync(command);
        lock (_showing)
        {
            if (command.Verb == DrillRun.Acknowledge)
                Board.Acknowledge(command.Target);
            Show();
        }

        return ConsoleServer.Answered(new Answer(true, answer));
    }

    private async Task<string> InjectAsync(ConsoleCommand command)
    {
        var verbs = Enum.GetValues<EventVerb>().ToDictionary(Words.Of);
        if (!verbs.TryGetValue(command.Verb, out var verb))
            throw new InputException($"A live run takes only events. Choose from {string.Join(", ", verbs.Keys)}.");
        var run = await _run.Task;
        var effects = await run.InjectAsync(
            new LiveEvent(verb, command.Target)
            {
                Amount = command.Amount,
                At = command.At,
                For = command.For,
            }
        );
        return $"It strikes at {_store.System.Horizon.TimeAfter(effects[0].Seconds):HH:mm:ss}, and shows when that interval ends.";
    }
}
