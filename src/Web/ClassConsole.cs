using System.Text;
using GridOps.Actors;
using GridOps.Grid;
using GridOps.Operations;
using GridOps.Telemetry;
using Microsoft.AspNetCore.Http;

namespace GridOps.Web;

/// <summary>A class: a grid and a link for each trainee, and the instructor's page of them all.</summary>
internal sealed class ClassConsole : IAsyncDisposable
{
    private readonly Classroom _room;
    private readonly StoredClass _roll;
    private readonly List<DrillGrid> _grids = [];
    private ConsoleServer? _server;

    private ClassConsole(Classroom room)
    {
        _room = room;
        _roll = room.Store.Roll;
    }

    /// <summary>Ends only if a drill fails, with the cause.</summary>
    public Task Failure => Task.WhenAny(_grids.Select(grid => grid.Failure)).Unwrap();

    public Uri Address => _server!.Address;

    public IReadOnlyList<string> Names => _roll.Names;

    /// <summary>It listens on the port that it had before if it can, so that the links stay the same.</summary>
    /// <param name="runs">Each trainee's drill as it stands.</param>
    /// <exception cref="InputException">The address cannot be listened on.</exception>
    public static async Task<ClassConsole> StartAsync(Classroom room, IReadOnlyList<DrillRun> runs, ConsoleOptions options)
    {
        var console = new ClassConsole(room);
        var observer = new DrillObserver { RecordChanged = room.Export };
        foreach (var (index, run) in runs.Index())
            console._grids.Add(new DrillGrid(room.Grids[index], run, options.Speed ?? run.Drill.Speed, observer, index + 1));
        try
        {
            await console.ListenAsync(options);
            room.Store.Roll = console._roll with { Port = console.Address.Port };
            return console;
        }
        catch (InputException)
        {
            await console.DisposeAsync();
            throw;
        }
    }

    /// <param name="number">0 for the instructor, or a trainee's place on the roster.</param>
    public string TokenOf(int number) => _roll.Tokens[number];

    /// <inheritdoc cref="TokenOf"/>
    public string LinkOf(int number) => $"{Address}{(number == 0 ? "" : $"grids/{number}/")}#{TokenOf(number)}";

    public async ValueTask DisposeAsync()
    {
        if (_server is not null)
            await _server.DisposeAsync();
        await Task.WhenAll(_grids.Select(grid => grid.DisposeAsync().AsTask()));
    }

    private async Task ListenAsync(ConsoleOptions options)
    {
        var passes = _roll
            .Tokens.Index()
            .ToDictionary(
                token => token.Item,
                token => token.Index == 0 ? new Pass(Role.Instructor) : new Pass(Role.Operator, token.Index)
            );
        try
        {
            _server = await ConsoleServer.StartAsync(
                options.Port == 0 ? options with { Port = _roll.Port } : options,
                passes,
                MapTo
            );
        }
        catch (InputException) when (options.Port == 0 && _roll.Port != 0)
        {
            _server = await ConsoleServer.StartAsync(options, passes, MapTo);
        }
    }

    private void MapTo(ConsoleServer server)
    {
        var instructor = new Pass(Role.Instructor);
        void Get(string route, Func<HttpContext, IResult> answer) =>
            server.Map("GET", route, instructor, (context, _) => Task.FromResult(answer(context)));
        server.MapFile("/", "class.html");
        Get("/api/class", _ => ConsoleServer.Json(new ClassView(_room.Grids[0].Drill!.Name, [.. _grids.Select(Describe)])));
        Get("/record", context => ConsoleServer.Document(context, TrainingRecord.Render(_room.Grids)));
        Get("/record.csv", _ =>
            Results.File(Encoding.UTF8.GetBytes(TrainingRecord.Table(_room.Grids)), "text/csv", TrainingRecord.TableName)
        );
        server.Map("POST", "/api/instructor", instructor, ToAll);
        foreach (var grid in _grids)
            grid.MapTo(server);
    }

    private TraineeView Describe(DrillGrid grid, int index) =>
        TraineeView.Of(
            _roll.Names[index],
            LinkOf(index + 1),
            grid.Screen.Latest,
            [.. _room.Grids[index].Scores.Select(each => each.Score)]
        );

    /// <summary>The order stands on each grid that takes it.</summary>
    private async Task<IResult> ToAll(HttpContext context, Role role)
    {
        var command = (await OrderRequest.ReadAsync(context, role)).Command;
        var answers = await Task.WhenAll(_grids.Select(grid => grid.SubmitAsync(command)));
        var refusals = answers.Zip(_roll.Names).Where(each => !each.First.Accepted).ToList();
        if (refusals.Count == 0 || refusals.Count == answers.Length)
            return ConsoleServer.Answered(answers[0]);
        var names = string.Join(", ", refusals.Select(each => each.Second));
        return ConsoleServer.Answered(
            new Answer(true, $"Done for {answers.Length - refusals.Count}, but not for {names}: {refusals[0].First.Text}")
        );
    }

    private sealed record ClassView(string Drill, TraineeView[] Trainees);
}

/// <summary>A row of the instructor's page.</summary>
/// <param name="Scores">Of the finished attempts.</param>
internal sealed record TraineeView(string Name, string Link, double[] Scores, TraineeState? State)
{
    public static TraineeView Of(string name, string link, StateView? state, double[] scores) =>
        new(
            name,
            link,
            scores,
            state is null
                ? null
                : new TraineeState(state.Time, state.Status, state.Now, state.ShedMw)
                {
                    AlertDeclared = state.AlertDeclared,
                    AlertDue = state.AlertDue,
                    Recovering = state.Recovering,
                    Overloads = state.Overloads.Length,
                    Islands = state.Islands.Length,
                    Alarms = state.Alarms.Count(alarm => alarm is { Acknowledged: false, Priority: not "notice" }),
                }
        );
}

internal sealed record TraineeState(string Time, DrillStatus Status, TrendPoint Now, double ShedMw)
{
    public int AlertDeclared { get; init; }

    public int AlertDue { get; init; }

    public int? Recovering { get; init; }

    public int Overloads { get; init; }

    public int Islands { get; init; }

    /// <summary>Those that wait to be acknowledged.</summary>
    public int Alarms { get; init; }
}
