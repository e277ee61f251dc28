using System.CommandLine;
using GridOps.Formats;
using GridOps.Grid;
using GridOps.Simulator;
using NodaTime;

namespace GridOps.Cli;

/// <summary>The case, and the options that change it.</summary>
internal sealed class CaseFlags
{
    private readonly bool _overTime;
    private readonly bool _wholeYear;
    private readonly Argument<string> _case = new("CASE")
    {
        Description =
            $"A built-in case ({string.Join(", ", CaseFolder.BuiltInNames)}), or the path of a case in any known format",
    };
    private readonly Option<string[]> _load = Flags.Files("--load", "Recorded load; its highest value is scaled to the peak");
    private readonly Option<string> _series = new("--series")
    {
        Description = "Which series of the load file is the load",
        HelpName = "NAME",
    };
    private readonly Option<string[]> _renewables = Flags.Files(
        "--renewables",
        "Recorded solar and wind; each highest value is scaled to the installed capacity"
    );
    private readonly Option<bool> _keepReadings = Flags.KeepReadings();
    private readonly Option<LocalDate?> _date = Flags.Date("The day to run");
    private readonly Option<double?> _horizon = RangedFlags.Number(
        "--horizon",
        "H",
        "Hours that the day-ahead stage sees",
        OptionRange.HorizonHours
    );
    private readonly Option<double?> _peak = RangedFlags.Number("--peak", "MW", "The peak load", OptionRange.PeakMw);
    private readonly Option<double?> _lineScale = RangedFlags.Number(
        "--line-scale",
        "K",
        "A factor on every line limit",
        OptionRange.LineScale
    );
    private readonly Option<ContingencySet?> _contingencies = Flags.Choice<ContingencySet>(
        "--contingencies",
        "Outages to secure against [default: case]"
    );
    private readonly Option<LineSecurity?> _lineSecurity = Flags.Choice<LineSecurity>(
        "--line-security",
        "Whether reserve may deploy after a line's outage [default: the case's own]"
    );
    private readonly Option<double?> _loadDeviation = Flags.Share(
        "--load-deviation",
        "S",
        "How far each load may rise, for --load-budget [default: the case's own, or 5%]"
    );
    private readonly Option<double?> _windDeviation = Flags.Share(
        "--wind-deviation",
        "S",
        "How far each plant may fall, for --wind-budget [default: the case's own, or 20%]"
    );
    private readonly Option<int?> _days = RangedFlags.Whole("--days", "Days to run as one [default: 1]", OptionRange.Days);
    private readonly Option<ForecastKind?> _forecast = Flags.Choice<ForecastKind>(
        "--forecast",
        "What the market stages see [default: perfect]"
    );
    private readonly Option<int?> _seed = RangedFlags.Whole(
        "--seed",
        "The seed of everything that is drawn at random [default: 1]",
        OptionRange.Seed
    );
    private readonly Option<double?> _interconnection = RangedFlags.Number(
        "--interconnection",
        "MW/HZ",
        "Its strength; 0 for an isolated system [default: the case's own, or 10000]",
        OptionRange.InterconnectionMwPerHz
    );

    /// <param name="overTime">Whether the command can use several days, forecasts and dynamics.</param>
    /// <param name="wholeYear">Whether it reads all the days that the data have, by the hour.</param>
    public CaseFlags(Command command, bool optional = false, bool overTime = false, bool wholeYear = false)
    {
        if (optional)
            _case.DefaultValueFactory = _ => "rts24";
        command.Add(_case);
        command.With(_load, _series, _renewables, _keepReadings, _date, _peak, _lineScale, _contingencies, _lineSecurity);
        command.With(wholeYear ? [_days] : [_horizon, _loadDeviation, _windDeviation, _seed]);
        if (wholeYear)
            _days.Description = "Days to study [default: all that the data have]";
        if (overTime)
            command.With(_days, _forecast, _interconnection);
        _overTime = overTime;
        _wholeYear = wholeYear;
    }

    /// <summary>For a replay, which has no CASE. <see cref="AddToReplay"/> gives a command those options that it takes.</summary>
    public CaseFlags() => _overTime = true;

    /// <summary>Whether a folder of Prescient is by default committed on its day-ahead series.</summary>
    public bool FollowsPrescient { get; init; }

    private enum LineSecurity
    {
        Corrective,
        Preventive,
    }

    public string Name(ParseResult parsed) => parsed.GetRequiredValue(_case);

    public void AddToReplay(Command command)
    {
        _forecast.Description = "What the market stages see [default: recorded, where the files have forecasts]";
        command.With(_days, _keepReadings, _forecast, _lineScale, _contingencies, _lineSecurity);
        command.With(_loadDeviation, _windDeviation, _seed, _interconnection);
    }

    /// <exception cref="InputException">An option was given that would replace the recorded day.</exception>
    public CaseSettings OfReplay(ParseResult parsed)
    {
        Option[] replacing = [_load, _series, _renewables, _date, _peak, _horizon];
        if (Array.Find(replacing, option => parsed.GetResult(option) is { Implicit: false }) is { } given)
            throw new InputException(
                $"{given.Name} does not go with a replayed day. Give recordings with --data, or a factor with --load-scale."
            );
        return Settings(parsed) with { Forecast = parsed.GetValue(_forecast) ?? ForecastKind.Recorded };
    }

    /// <summary>The files and folders that are read.</summary>
    public IEnumerable<string> Inputs(ParseResult parsed) => CaseSetup.Inputs(Name(parsed), Settings(parsed));

    public bool HasForecasts(ParseResult parsed) => parsed.GetValue(_forecast) == ForecastKind.Recorded;

    public int Seed(ParseResult parsed) => parsed.GetValue(_seed) ?? CaseSetup.DefaultSeed;

    /// <param name="operated">Whether five-minute load is needed, so that its source is worth saying.</param>
    public PowerSystem Load(ParseResult parsed, Terminal terminal, bool operated = false) =>
        CaseSetup.Load(Name(parsed), Settings(parsed), operated, terminal.Note, terminal.Warn);

    private CaseSettings Settings(ParseResult parsed) =>
        new()
        {
            LoadFiles = parsed.GetValue(_load) ?? [],
            Series = parsed.GetValue(_series),
            RenewablesFiles = parsed.GetValue(_renewables) ?? [],
            KeepReadings = parsed.GetValue(_keepReadings),
            Date = parsed.GetValue(_date),
            Days = _overTime || _wholeYear ? parsed.GetValue(_days) : 1,
            WholeYear = _wholeYear,
            Forecast = parsed.GetValue(_forecast) ?? default,
            ForecastIsOpen = FollowsPrescient && parsed.GetValue(_forecast) is null,
            Seed = Seed(parsed),
            InterconnectionMwPerHz = parsed.GetValue(_interconnection),
            HorizonHours = parsed.GetValue(_horizon),
            PeakMw = parsed.GetValue(_peak),
            LoadDeviation = parsed.GetValue(_loadDeviation),
            WindDeviation = parsed.GetValue(_windDeviation),
            LineScale = parsed.GetValue(_lineScale) ?? 1,
            Contingencies = parsed.GetValue(_contingencies) ?? ContingencySet.Case,
            PreventiveLines = parsed.GetValue(_lineSecurity) is { } security ? security == LineSecurity.Preventive : null,
        };
}
