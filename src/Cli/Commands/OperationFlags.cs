using System.CommandLine;
using GridOps.Formats;
using GridOps.Grid;
using GridOps.Market;
using GridOps.Operations;
using GridOps.Simulator;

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
        $"day, or {OptionRange.Lookahead.Least} to {OptionRange.Lookahead.Most}",
        text =>
            text.ToLowerInvariant() switch
            {
                "day" => WholeDay,
                _ => int.TryParse(text, out var count) && OptionRange.Lookahead.Holds(count) ? count : null,
            }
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
                _ => int.TryParse(text, out var minutes) && OperationSetup.IsRecommitPeriod(minutes) ? minutes : null,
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
        (EventVerb.Derate, Event("--derate", "G6=200@18:05[+2h]", "Limit a unit, line or interface to so many MW")),
        (EventVerb.FailStart, Event("--fail-start", "G3@05:00[+1h]", "Make a unit's next start fail")),
        (EventVerb.LoadStep, Event("--load-step", "[BUS=]150@18:05[+1h]", "Add MW of load, at one bus or everywhere")),
        (EventVerb.Lose, Event("--lose", "wind[=80%]@18:05[+1h]", "Take away wind, solar or one plant's weather")),
    ];

    public OperationFlags(Command command) =>
        command.With([
            _reserves,
            _lookahead,
            _plant,
            _recommit,
            _noCascades,
            .. _events.Select(entry => entry.Option),
            _files,
            _random,
        ]);

    /// <summary>The files that are read.</summary>
    public IEnumerable<string> Inputs(ParseResult parsed) => parsed.GetValue(_files) ?? [];

    public bool IsWholeDay(ParseResult parsed) => parsed.GetValue(_lookahead) == WholeDay;

    public RunSettings Read(
        ParseResult parsed,
        PowerSystem system,
        CommitmentOptions commitment,
        int seed,
        Terminal terminal,
        RunSettings? defaults = null
    )
    {
        var events =
            from entry in _events
            from text in parsed.GetValue(entry.Option) ?? []
            select EventArgument.Parse(entry.Verb, entry.Option.Name, text, system.Horizon);
        var recommit = parsed.GetValue(_recommit);
        var setup = new OperationSetup
        {
            Defaults = defaults ?? new(),
            Reserves = parsed.GetValue(_reserves) ?? default,
            Lookahead = IsWholeDay(parsed) ? null : parsed.GetValue(_lookahead),
            WholeDay = IsWholeDay(parsed),
            Plant = parsed.GetValue(_plant),
            Cascades = !parsed.GetValue(_noCascades),
            Recommit = recommit switch
            {
                null => null,
                AfterEvents => RecommitMode.Events,
                Never => RecommitMode.Off,
                _ => RecommitMode.Periodic,
            },
            RecommitMinutes = recommit > 0 ? recommit : null,
            DrawsOutages = parsed.GetValue(_random),
            Events = [.. events],
            EventsFromFiles = [.. Inputs(parsed).SelectMany(file => EventFile.Read(file, system.Horizon))],
        };
        return setup.Settings(system, commitment, seed, terminal.Note);
    }

    private static Option<string[]> Event(string name, string example, string description) =>
        new(name) { Description = description + "; may be repeated", HelpName = example };
}
