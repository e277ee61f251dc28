using System.CommandLine;
using GridOps.Formats;
using GridOps.Grid;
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
    private readonly Option<double?> _horizon = Flags.Number("--horizon", "H", "Hours that the day-ahead stage sees", 0.05, 336);
    private readonly Option<double?> _peak = Flags.Number("--peak", "MW", "The peak load", 0.001, 1e7);
    private readonly Option<double?> _lineScale = Flags.Number("--line-scale", "K", "A factor on every line limit", 0.001, 1e6);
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
    private readonly Option<int?> _days = Flags.Whole("--days", "Days to run as one [default: 1]", 1, 366);
    private readonly Option<ForecastKind?> _forecast = Flags.Choice<ForecastKind>(
        "--forecast",
        "What the market stages see [default: perfect]"
    );
    private readonly Option<int?> _seed = Flags.Whole(
        "--seed",
        "The seed of everything that is drawn at random [default: 1]",
        0,
        int.MaxValue
    );
    private readonly Option<double?> _interconnection = Flags.Number(
        "--interconnection",
        "MW/HZ",
        "Its strength; 0 for an isolated system [default: the case's own, or 10000]",
        0,
        1e9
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
        (_overTime, _wholeYear) = (overTime, wholeYear);
    }

    private enum LineSecurity
    {
        Corrective,
        Preventive,
    }

    public string Name(ParseResult parsed) => parsed.GetRequiredValue(_case);

    /// <summary>The files and folders that are read.</summary>
    public IEnumerable<string> Inputs(ParseResult parsed) =>
        [.. CaseLoader.PathOf(Name(parsed)), .. parsed.GetValue(_load) ?? [], .. parsed.GetValue(_renewables) ?? []];

    public bool HasForecasts(ParseResult parsed) => parsed.GetValue(_forecast) == ForecastKind.Recorded;

    public int Seed(ParseResult parsed) => parsed.GetValue(_seed) ?? 1;

    /// <param name="operated">Whether five-minute load is needed, so that its source is worth saying.</param>
    public PowerSystem Load(ParseResult parsed, Terminal terminal, bool operated = false)
    {
        var settings = new CaseSettings
        {
            LoadFiles = parsed.GetValue(_load) ?? [],
            Series = parsed.GetValue(_series),
            RenewablesFiles = parsed.GetValue(_renewables) ?? [],
            KeepReadings = parsed.GetValue(_keepReadings),
            Date = parsed.GetValue(_date),
            Days = _overTime || _wholeYear ? parsed.GetValue(_days) : 1,
            WholeYear = _wholeYear,
            Forecast = parsed.GetValue(_forecast) ?? default,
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
        var source = CaseLoader.Load(Name(parsed), settings, terminal.Warn);
        var outages = source.Units.Count(unit => unit.Contingency) + source.Lines.Count(line => line.Contingency);
        terminal.Note(
            $"{source.Name}, {source.Horizon.Date:yyyy-MM-dd}: {source.Buses.Length} buses, {source.Lines.Length} lines, {source.Units.Length} thermal units, {outages} outages to secure."
        );
        static string Named(IEnumerable<string> files) => string.Join(", ", files.Select(Path.GetFileName));
        if (settings.LoadFiles.Count > 0)
            terminal.Note($"Load: {Named(settings.LoadFiles)}, scaled to a peak of {source.PeakMw:N0} MW.");
        else if (operated && source.Loads.Values.All(load => load.Recorded.IsEmpty))
            terminal.Note("Load: no --load was given, so the case's own profile is interpolated to five minutes.");
        if (settings.RenewablesFiles.Count > 0)
            terminal.Note($"Solar and wind: {Named(settings.RenewablesFiles)}, scaled to the installed capacity.");
        return new PowerSystem(source);
    }
}
