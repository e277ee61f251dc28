using System.CommandLine;
using System.Globalization;
using GridOps.Formats;
using GridOps.Simulator;
using NodaTime;

namespace GridOps.Cli;

/// <summary>What a replay of California is given, and its what-ifs.</summary>
internal sealed class ReplayFlags
{
    private readonly Option<string[]> _data = Flags.Files(
        "--data",
        "Files or folders of recorded demand and fuel mix [default: built in, in the cache, or downloaded]"
    );
    private readonly Option<ImportMode?> _imports = Flags.Choice<ImportMode>(
        "--imports",
        "recorded makes each interval's recorded imports the most that the neighbours can give [default: market]"
    );
    private readonly Option<GivenPrice?> _gasPrice = Price(
        "--gas-price",
        "$/MMBTU|FILE",
        "Delivered to the plants [default: the month's, built in]",
        OptionRange.GasPrice
    );
    private readonly Option<GivenPrice?> _carbonPrice = Price(
        "--carbon-price",
        "$/T|FILE",
        "For each tonne of CO2 [default: the year's, built in]",
        OptionRange.CarbonPrice
    );
    private readonly Option<string> _curtailment = new("--curtailment")
    {
        Description = "Each day's curtailed solar and wind, to put back",
        HelpName = "FILE",
    };
    private readonly Option<string[]> _prices = Flags.Files("--prices", "Recorded LMPs to compare with");
    private readonly Option<double?> _batteries = Factor("--batteries", "the batteries", OptionRange.FleetScale);
    private readonly Option<double?> _solar = Factor("--solar", "solar", OptionRange.FleetScale);
    private readonly Option<double?> _wind = Factor("--wind", "wind", OptionRange.FleetScale);
    private readonly Option<double?> _load = Factor("--load-scale", "the load", OptionRange.LoadScale);
    private readonly DownloadFlags _download = new();
    private readonly Option[] _all;
    private readonly CaseFlags _shared;

    /// <param name="shared">The options that a replay has in common with any case.</param>
    /// <param name="compares">Whether the command compares with the record.</param>
    public ReplayFlags(Command command, CaseFlags shared, bool compares)
    {
        _shared = shared;
        _data.HelpName = "PATH";
        _all =
        [
            _data,
            _imports,
            _gasPrice,
            _carbonPrice,
            _curtailment,
            .. compares ? [_prices] : (Option[])[],
            _batteries,
            _solar,
            _wind,
            _load,
            .. _download.All,
        ];
        command.With(_all);
    }

    /// <summary>The name of one of these options that was given, or null.</summary>
    public string? FirstGiven(ParseResult parsed) =>
        Array.Find(_all, option => parsed.GetResult(option) is { Implicit: false })?.Name;

    /// <summary>The files and folders that are read.</summary>
    public IEnumerable<string> Inputs(ParseResult parsed, LocalDate date) => Settings(parsed, date).Paths;

    public Task<LoadedCase> LoadAsync(ParseResult parsed, LocalDate date, Terminal terminal, CancellationToken cancellation) =>
        ReplaySetup.LoadAsync(Settings(parsed, date), _download.Read(parsed), terminal.Note, terminal.Warn, cancellation);

    private static Option<double?> Factor(string name, string what, OptionRange range) =>
        RangedFlags.Number(name, "K", $"What if: a factor on {what} [default: 1]", range);

    private static Option<GivenPrice?> Price(string name, string valueName, string description, OptionRange range)
    {
        GivenPrice? Parse(string text)
        {
            if (double.TryParse(text.TrimStart('$'), NumberStyles.Float, CultureInfo.InvariantCulture, out var figure))
                return range.Holds(figure) ? new GivenPrice(figure, null) : null;
            return Path.Exists(text) || (Path.HasExtension(text) && char.IsLetter(text[^1])) ? new GivenPrice(null, text) : null;
        }

        return Flags.Parsed(name, valueName, description, $"a number from {range.Least} to {range.Most}, or a file", Parse);
    }

    private ReplaySettings Settings(ParseResult parsed, LocalDate date) =>
        new(date)
        {
            Case = _shared.OfReplay(parsed),
            Data = parsed.GetValue(_data) ?? [],
            Imports = parsed.GetValue(_imports) ?? ImportMode.Market,
            GasPrice = parsed.GetValue(_gasPrice) ?? default,
            CarbonPrice = parsed.GetValue(_carbonPrice) ?? default,
            CurtailmentFile = parsed.GetValue(_curtailment),
            PriceFiles = parsed.GetValue(_prices) ?? [],
            BatteryFactor = parsed.GetValue(_batteries) ?? 1,
            SolarFactor = parsed.GetValue(_solar) ?? 1,
            WindFactor = parsed.GetValue(_wind) ?? 1,
            LoadFactor = parsed.GetValue(_load) ?? 1,
        };
}
