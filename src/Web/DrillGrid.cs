using GridOps.Actors;
using GridOps.Operations;
using GridOps.Telemetry;
using Microsoft.AspNetCore.Http;

namespace GridOps.Web;

/// <summary>One trainee's grid: a drill that is being played, its picture, and its routes.</summary>
internal sealed class DrillGrid : IAsyncDisposable
{
    private static readonly TimeSpan PreviewPatience = TimeSpan.FromSeconds(5);

    private readonly SemaphoreSlim _previews = new(1);
    private readonly RunStore _store;
    private readonly DrillView _view;
    private readonly DrillSession _session;
    private readonly int? _number;
    private (IntervalFacts? Last, ImmutableArray<Account> Accounts) _settled;

    // A trainee who began the drill may pause it, until an instructor takes the clock.
    private volatile bool _operatorHasClock;
    private volatile bool _instructorHasClock;

    /// <param name="number">Its place in a class, from 1.</param>
    public DrillGrid(RunStore store, DrillRun run, double speed, DrillObserver observer, int? number = null)
    {
        _store = store;
        _number = number;
        _instructorHasClock = number is not null;
        _view = DrillView.Of(run.Drill, store.System) with { Trainee = store.Trainee };
        _session = new DrillSession(store, run, speed, observer with { Changed = observer.Changed + Show });
    }

    public Screen Screen { get; } = new();

    /// <inheritdoc cref="DrillSession.Failure"/>
    public Task Failure => _session.Failure;

    /// <summary>What its routes begin with.</summary>
    public string Prefix => _number is null ? "" : $"/grids/{_number}";

    private bool OperatorMayPause => _operatorHasClock && !_instructorHasClock;

    public void MapTo(ConsoleServer server)
    {
        void Map(string method, string route, Role least, Func<HttpContext, Role, Task<IResult>> handle) =>
            server.Map(method, Prefix + route, new Pass(least, _number), handle);
        server.MapFile($"{Prefix}/", "index.html");
        Map("GET", "/api/drill", Role.Viewer, (_, role) =>
            Task.FromResult(ConsoleServer.Json(_view with { Role = Words.Of(role) }))
        );
        Map("GET", "/api/state", Role.Viewer, (context, role) => server.NextPicture(context, role, Screen));
        Map("POST", "/api/actions", Role.Operator, Act);
        Map("POST", "/api/instructor", Role.Instructor, async (context, role) =>
            await Give(await OrderRequest.ReadAsync(context, role))
        );
        Map("POST", "/api/what-if", Role.Operator, Preview);
        Map("GET", "/debrief", Role.Viewer, (context, _) => Debrief(context));
        Map("GET", "/record", Role.Instructor, (context, _) =>
            Task.FromResult(ConsoleServer.Document(context, TrainingRecord.Render([_store])))
        );
    }

    public async Task<Answer> SubmitAsync(ConsoleCommand command)
    {
        var hadClock = _operatorHasClock;
        if (command.Verb is "begin" or "run" or "pause" or "step" && command.Role == Role.Instructor)
            _instructorHasClock = true;
        if (command.Verb == "begin")
            _operatorHasClock = true;
        var answer = await _session.SubmitAsync(command);
        if (command.Verb == "begin" && !answer.Accepted)
            _operatorHasClock = hadClock;
        return answer;
    }

    public async ValueTask DisposeAsync()
    {
        await _session.DisposeAsync();
        _previews.Dispose();
    }

    private void Show(DrillRun run, DrillStatus status)
    {
        if (!ReferenceEquals(_settled.Last, run.State.Last))
        {
            var days = Settlement.Of(run.Grid.Plan.Rated, run.Grid.Plan.Schedule, run.Facts);
            _settled = (run.State.Last, days.Select(day => day.Accounts).LastOrDefault([]));
        }

        var span = new Stretch(run.Drill.Start, run.Drill.End, DynamicPlant.StepSeconds, run.IsOver);
        var view = StateView.Of(run, span, status, _settled.Accounts) with
        {
            MayPause = OperatorMayPause,
            Log = LogLine.AllOf(run),
        };
        Screen.Show(view, HiddenView.Of(run));
    }

    private async Task<IResult> Act(HttpContext context, Role role)
    {
        var request = await OrderRequest.ReadAsync(context, role);
        var verb = request.Command.Verb;
        if (DrillSession.IsInstructors(verb) && !(verb is "run" or "pause" && OperatorMayPause))
            return ConsoleServer.Refuse(StatusCodes.Status403Forbidden, "Only the instructor can do that.");
        return await Give(request);
    }

    private async Task<IResult> Give(OrderRequest request)
    {
        if (request.Asks && await _session.CautionAsync(request.Command) is { } caution)
            return ConsoleServer.Refuse(StatusCodes.Status428PreconditionRequired, caution);
        return ConsoleServer.Answered(await SubmitAsync(request.Command));
    }

    private async Task<IResult> Preview(HttpContext context, Role role)
    {
        var request = await OrderRequest.ReadAsync(context, role);
        if (!await _previews.WaitAsync(PreviewPatience, context.RequestAborted))
            return ConsoleServer.Refuse(StatusCodes.Status429TooManyRequests, "Another preview is being worked out. Try again.");
        try
        {
            var (without, with) = await _session.PreviewAllAsync(request.Commands, context.RequestAborted);
            return ConsoleServer.Json(new PreviewView(Outlook.PreviewMinutes, ProspectView.Of(without), ProspectView.Of(with)));
        }
        finally
        {
            _previews.Release();
        }
    }

    private async Task<IResult> Debrief(HttpContext context)
    {
        if (Screen.Latest?.Status.HasDebrief != true)
            return ConsoleServer.Refuse(StatusCodes.Status409Conflict, "The debrief comes when the drill is over.");
        return ConsoleServer.Document(context, await File.ReadAllTextAsync(Path.Combine(_store.Folder, DebriefReport.FileName)));
    }
}
