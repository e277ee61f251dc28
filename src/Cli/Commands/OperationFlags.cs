using System.CommandLine;
using GridOps.Formats;
using GridOps.Grid;
using GridOps.Market;
using GridOps.Operations;

namespace GridOps.Cli;

/// <summary>How real time is operated, and what is done to the grid meanwhile.</summary>
internal sealed class OperationFlags
{
    private const int WholeDay = 0,
        AfterEvents = 0,
        Never = -1;

    private readonly Option<ReserveMode?> _reserves = Flags.Choice<ReserveMode>(
        "--reserves",
        "Whether the dispatch keeps the scheduled reserves or buys them anew [default: co-optimized]"
    );

    private readonly Option<int?> _lookahead = Flags.Parsed<int>(
        "--lookahead",
        "N|day",
        "Intervals that each dispatch sees; day is the paper's evaluation [default: 12]",
        "day, or 1 to 300",
        text =>
            text.ToLowerInvariant() is "day" ? WholeDay
            : int.TryParse(text, out var count) && count is >= 1 and <= 300 ? count
            : null
    );

    private readonly Option<int?> _recommit = Flags.Parsed<int>(
        "--recommit",
        "events|off|MINUTES",
        "When units are committed again within the day [default: events]",
        "events, off, or a multiple of 5 minutes",
        text =>
            text.ToLowerInvariant() switch
            {
                "events" => AfterEvents,
                "off" => Never,
                _ => int.TryParse(text, out var minutes) && minutes is > 0 and <= 1440 && minutes % 5 == 0 ? minutes : null,
            }
    );

    private readonly Option<PlantKind?> _plant = Flags.Choice<PlantKind>(
        "--plant",
        "Frequency and protection in four-second steps, or setpoints simply met [default: dynamic]"
    );
    private readonly Option<bool> _noCascades = new("--no-cascades") { Description = "Overloaded lines never trip" };
    private readonly Option<bool> _random = new("--random-outages")
    {
        Description = "Draw outages of units and lines from their rates, with --seed",
    };
    private readonly Option<string[]> _files = Flags.Files("--events", "Events in YAML");

    private readonly (EventVerb Verb, Option<string[]> Option)[] _events =
    [
        (EventVerb.Trip, Event("--trip", "G6@18:05[+90m]", "Trip a unit, a line or bus:NAME, with an optional return")),
        (EventVerb.Return, Event("--return", "G6@20:00", "Return what has tripped")),
        (EventVerb.Derate, Event("--derate", "G6=200@18:05[+2h]", "Limit a unit or line to so many MW")),
        (EventVerb.FailStart, Event("--fail-start", "G3@05:00[+1h]", "Make a unit's next start fail")),
        (EventVerb.LoadStep, Event("--load-step", "[BUS=]150@18:05[+1h]", "Add MW of load, at one bus or everywhere")),
        (EventVerb.Lose, Event("--lose", "wind[=80%]@18:05[+1h]", "Take away wind, solar or one plant's weather")),
    ];

    public OperationFlags(Command command) =>
        command.With(
            [_reserves, _lookahead, _plant, _recommit, _noCascades, .. _events.Select(entry => entry.Option), _files, _random]
        );

    /// <summary>The files that are read.</summary>
    public IEnumerable<string> Inputs(ParseResult parsed) => parsed.GetValue(_files) ?? [];

    public bool IsWholeDay(ParseResult parsed) => parsed.GetValue(_lookahead) == WholeDay;

    public RunSettings Read(ParseResult parsed, PowerSystem system, CommitmentOptions commitment, int seed, Terminal terminal)
    {
        var orders = _events
            .SelectMany(entry =>
                (parsed.GetValue(entry.Option) ?? []).Select(text =>
                    EventArgument.Parse(entry.Verb, entry.Option.Name, text, system.Horizon)
                )
            )
            .Concat((parsed.GetValue(_files) ?? []).SelectMany(file => EventFile.Read(file, system.Horizon)));
        var (recommit, events) = (
            parsed.GetValue(_recommit) ?? AfterEvents,
            EventOrder.Sequence(orders, system).OrderBy(disturbance => disturbance.Seconds).ToImmutableArray()
        );
        if (parsed.GetValue(_random))
        {
            events = RandomOutages.AddTo(events, system, seed);
            terminal.Note($"Random outages with seed {seed}: {events.Count(drawn => drawn.Cause == Causes.Random)} drawn.");
        }

        var settings = new RunSettings
        {
            Commitment = commitment,
            Dispatch = new()
            {
                Reserves = parsed.GetValue(_reserves) ?? default,
                Lookahead = parsed.GetValue(_lookahead) ?? 12,
                Method = commitment.Method,
            },
            Plant = parsed.GetValue(_plant) ?? default,
            Cascades = !parsed.GetValue(_noCascades),
            Recommit = recommit switch
            {
                AfterEvents => RecommitMode.Events,
                Never => RecommitMode.Off,
                _ => RecommitMode.Periodic,
            },
            RecommitMinutes = recommit > 0 ? recommit : 60,
            Disturbances = events,
        };
        if (!IsWholeDay(parsed))
            return settings;

        if (!settings.Disturbances.IsEmpty || parsed.GetValue(_random))
            throw new InputException("--lookahead day would foresee the trips. Leave out one or the other.");
        if (
            system.Horizon.Days > 1
            || system.Case.HasForecasts
            || parsed.GetValue(_plant) == PlantKind.Dynamic
            || parsed.GetValue(_recommit) is not (null or Never)
        )
            throw new InputException(
                "--lookahead day evaluates one day with perfect foresight, no plant and no recommitment. Leave out --days, --forecast, --plant and --recommit."
            );
        return settings with { Scope = RunScope.WholeDay, Plant = PlantKind.Ideal, Recommit = RecommitMode.Off };
    }

    private static Option<string[]> Event(string name, string example, string description) =>
        new(name) { Description = description + "; may be repeated", HelpName = example };
}
