using GridOps.Grid;
using GridOps.Market;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace GridOps.Operations;

/// <summary>What the market decided for one interval.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record Decision(Commitment? Commitment, Dispatch Dispatch, double Seconds);

/// <summary>
/// A drill being played, a step at a time. It follows from its opening state and its commands alone, so going back, resuming and
/// replaying are all done by playing it again. It is not safe to share between threads.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class DrillRun : IGridNow
{
    public const string Snapshot = "snapshot",
        Acknowledge = "acknowledge",
        End = "end";

    /// <summary>A line in the operator's log, and a remark of the instructor's. Neither changes the grid.</summary>
    internal const string LogEntry = "log",
        Note = "note";

    private const int MostCommands = 10_000;

    private readonly RunState _opening;
    private readonly List<DrillEvent> _waiting;
    private readonly List<Disturbance> _due = [];
    private readonly List<Disturbance> _struck = [];
    private readonly List<ConsoleCommand> _commands = [];
    private readonly List<Decision> _decisions = [];
    private readonly List<IntervalFacts> _facts = [];
    private int _end;

    /// <param name="opening">The state at the drill's start.</param>
    public DrillRun(Drill drill, RunState opening, RunSettings settings)
    {
        Drill = drill;
        Written = drill;
        Settings = settings;
        _opening = opening;
        _waiting = [.. drill.Events];
        _end = drill.End;
        State = opening with { Yard = opening.Yard with { IsManual = !drill.Automatic } };
        Board = new Board(this);
    }

    public Drill Drill { get; }

    /// <summary>The drill as its file has it, which differs where the automatic operator plays.</summary>
    private Drill Written { get; init; }

    public RunSettings Settings { get; }

    /// <summary>At the last five-minute point.</summary>
    public RunState State { get; private set; }

    /// <summary>Null while the next interval waits for its <see cref="Decide"/>.</summary>
    public DynamicPlant? Plant { get; private set; }

    public Board Board { get; }

    public int Seconds => Plant?.Seconds ?? Horizon.PointSeconds * (State.NextPoint - 1);

    public bool IsOver => Seconds >= _end;

    public GridState Grid => Plant?.Grid ?? State.Grid;

    public Switchyard Yard => Plant?.Yard ?? State.Yard;

    public OperatingPoint Now => Plant?.Now ?? State.Last!.Point;

    OperatingPoint IGridNow.Setpoint => Plant is null ? State.Last!.Dispatch.Setpoint : _decisions[^1].Dispatch.Setpoint;

    /// <summary>The facts of the point at which the drill starts.</summary>
    internal IntervalFacts Opening => _opening.Last!;

    public IReadOnlyList<ConsoleCommand> Commands => _commands;

    /// <summary>The finished intervals since the start.</summary>
    public IReadOnlyList<IntervalFacts> Facts => _facts;

    public IReadOnlyList<Decision> Decisions => _decisions;

    /// <summary>What has not struck yet. Only the instructor may see it.</summary>
    public (IReadOnlyList<DrillEvent> Waiting, IReadOnlyList<Disturbance> Due) Hidden => (_waiting, _due);

    /// <summary>Whether the alert level is declared as soon as it is due, as the automatic operator does.</summary>
    public bool Declares { get; init; }

    internal ILogger Log { get; set; } = NullLogger.Instance;

    public static bool IsInstructors(string verb) => Desk.IsInstructors(verb) || verb is Snapshot or End or Note;

    /// <summary>An instructor can end a drill early, at the next five-minute point.</summary>
    public static int EndOf(Drill drill, IEnumerable<ConsoleCommand> commands) =>
        commands
            .Where(command => command.Verb == End)
            .Select(command => (command.Seconds / Horizon.PointSeconds + 1) * Horizon.PointSeconds)
            .Append(drill.End)
            .Min();

    /// <summary>Every SCED starts afresh, so that the same commands give the same drill from any point.</summary>
    public static Decision Decide(RunState state, RunSettings settings, CancellationToken cancellation = default) =>
        Solve(new MarketTurn(state, settings), cancellation);

    public void Begin(Decision decision)
    {
        _decisions.Add(decision);
        _struck.Clear();
        if (decision.Commitment is { } commitment)
            State = State.Adopt(commitment);
        Plant = new DynamicPlant(State, decision.Dispatch, Settings);
    }

    /// <summary>Four seconds on. Returns the interval's facts where they end one.</summary>
    public IntervalFacts? Step() => NextStep().Complete().Facts;

    internal MarketTurn NextDecision() => new(State, Settings) { For = this, Log = Log };

    internal StepTurn NextStep() => new(this) { Log = Log };

    /// <summary>The events and orders that strike in the next step. Each is given out once.</summary>
    internal List<Disturbance> TakeDue()
    {
        var plant = Plant!;
        var next = Seconds + DynamicPlant.StepSeconds;
        foreach (var ready in _waiting.FindAll(waiting => waiting.NotBefore <= next && waiting.When?.Holds(plant) != false))
        {
            _waiting.Remove(ready);
            _due.AddRange(ready.Order.At(next + ready.Delay, plant.Plan.Rated));
        }

        if (Declares && State.Last!.Alert != Yard.DeclaredAlert)
            _due.Add(
                new(next, DisturbanceKind.Declare, Conditions.Everywhere) { Amount = State.Last.Alert, Cause = Causes.Operator }
            );
        var due = _due.FindAll(disturbance => disturbance.Seconds <= next);
        _due.RemoveAll(disturbance => disturbance.Seconds <= next);
        _struck.AddRange(due.Select(disturbance => disturbance with { Seconds = next }));
        return due;
    }

    /// <summary>Moves the grid by one step. Returns the interval's facts where that ends one.</summary>
    internal IntervalFacts? MoveGrid(IReadOnlyList<Disturbance> due)
    {
        var plant = Plant!;
        var known = plant.Events.Count;
        plant.Step(due);
        Board.Follow(plant.Events.Skip(known), plant);
        if (!plant.HasArrived)
            return null;

        State = Simulation.Advance(State, _decisions[^1].Dispatch, plant, Settings, _decisions[^1].Seconds);
        Plant = null;
        _facts.Add(State.Last!);
        Board.Follow(State.Last!.Events.Except(plant.Events), State.Last);
        return State.Last;
    }

    /// <summary>Takes a command now, and returns what its giver is told.</summary>
    /// <exception cref="InputException">It is not possible, and the message says why.</exception>
    public string Submit(ConsoleCommand command)
    {
        command = command with { Seconds = Seconds };
        if (_commands.Count >= MostCommands)
            throw new InputException(
                $"The drill has had its limit of {MostCommands} commands. Go back to a snapshot, or start again."
            );
        var answer = "Done.";
        if (command.Verb == Acknowledge)
        {
            Board.Acknowledge(command.Target);
        }
        else if (command.Verb is LogEntry or Note)
        {
            answer = command.Target == "" ? throw new InputException("It is empty. Write the text as the target.") : "Written.";
        }
        else if (IsOver)
        {
            throw new InputException("The drill is over.");
        }
        else if (command.Verb is not (Snapshot or End))
        {
            var desk = DeskFor(command);
            var effects = desk.Effects();
            if (effects.Any(_due.Contains))
                throw new InputException("That has been ordered already, and takes effect when the clock runs.");
            _due.AddRange(effects);
            answer = desk.Answer;
        }

        _commands.Add(command);
        _end = EndOf(Drill, _commands);
        return answer;
    }

    /// <summary>What an operator should be asked before a command is carried out, or null.</summary>
    /// <exception cref="InputException">It is not possible.</exception>
    internal string? CautionOf(ConsoleCommand command)
    {
        if (IsOver || !Desk.IsOperators(command.Verb))
            return null;
        var ordered = _due.Where(due => due.Cause == Causes.Operator).ToList();
        return DeskFor(command with { Seconds = Seconds })
            .Effects()
            .Select(effect => Cautions.Of(Grid, Now, ordered, effect))
            .Single();
    }

    /// <summary>Plays on to a time, giving each command at its own. One that is no longer possible is passed over.</summary>
    /// <param name="known">Decisions from the start on that need not be solved again.</param>
    public DrillRun Play(
        IEnumerable<ConsoleCommand> commands,
        int until,
        IReadOnlyList<Decision>? known = null,
        CancellationToken cancellation = default
    )
    {
        var script = new Queue<ConsoleCommand>(commands);
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            if (Plant is null && !IsOver)
                Begin(known?.ElementAtOrDefault(_decisions.Count) ?? Solve(NextDecision(), cancellation));
            while (script.TryPeek(out var command) && command.Seconds <= Seconds)
            {
                try
                {
                    Submit(script.Dequeue());
                }
                catch (InputException)
                {
                    // Another operator may have made it pointless.
                }
            }

            if (Seconds >= Math.Min(until, _end))
                return this;
            Step();
        }
    }

    /// <summary>The same drill at its start.</summary>
    /// <param name="automatic">Whether the automatic operator plays; by default as it does here.</param>
    public DrillRun Again(bool? automatic = null) =>
        new(Written with { Automatic = Written.Automatic || (automatic ?? Declares) }, _opening, Settings)
        {
            Declares = automatic ?? Declares,
            Written = Written,
        };

    /// <summary>Makes copies of the drill as it stands that know nothing of what is hidden, on any thread.</summary>
    public Func<DrillRun> Forks()
    {
        var state = State;
        var decision = Plant is null ? null : _decisions[^1] with { Commitment = null };
        var seconds = Seconds;
        var known = (Plant is null ? [] : _struck)
            .Concat(_due.Where(due => due.Cause == Causes.Operator))
            .Where(due => due.Kind != DisturbanceKind.FailStart)
            .ToList();
        var drill = new Drill(Drill.Name, "", seconds, Horizon.PointSeconds * state.Grid.Plan.System.Horizon.Intervals)
        {
            Automatic = !state.Yard.IsManual,
        };
        return () =>
        {
            var fork = new DrillRun(
                drill,
                state with
                {
                    Yard = state.Yard with { FailingStarts = state.Yard.FailingStarts.Clear() },
                },
                Settings with
                {
                    Recommit = RecommitMode.Off,
                }
            );
            fork._due.AddRange(known);
            return fork.Play([], seconds, decision is null ? null : [decision]);
        };
    }

    private Desk DeskFor(ConsoleCommand command) =>
        new(Grid, Yard, Now, command) { HasOrdersWaiting = _due.Exists(due => due.Cause == Causes.Operator), DrillEnd = _end };

    private static Decision Solve(MarketTurn turn, CancellationToken cancellation) =>
        ((MarketTurn)turn.Complete(cancellation)).Decision;
}
