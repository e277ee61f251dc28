using GridOps.Formats;
using GridOps.Simulator;
using NodaTime;

namespace GridOps;

/// <summary>What to change about a case as it is loaded. Whatever is left out stays as the case has it.</summary>
public sealed record CaseOptions
{
    /// <summary>Files of recorded load, whose highest value is scaled to the peak.</summary>
    public IReadOnlyList<string> LoadFiles { get; init; } = [];

    /// <summary>Which series of the load files is the load.</summary>
    public string? Series { get; init; }

    /// <summary>Files of recorded solar and wind, whose highest values are scaled to the installed capacity.</summary>
    public IReadOnlyList<string> RenewablesFiles { get; init; } = [];

    /// <summary>Whether recorded spikes, drop-outs and padding are taken as they are, and not filled or refused.</summary>
    public bool KeepReadings { get; init; }

    /// <summary>The first day to run.</summary>
    public DateOnly? Date { get; init; }

    /// <summary>Days to run as one, from 1 to 366. By default 1.</summary>
    public int? Days { get; init; }

    /// <summary>What the markets see. By default, what will really happen.</summary>
    public ForecastSource Forecast { get; init; }

    /// <summary>The seed of everything that is drawn at random: forecast errors, outages and heuristics. By default 1.</summary>
    public int Seed { get; init; } = CaseSetup.DefaultSeed;

    /// <summary>The hours that each day-ahead commitment sees, from the start of its day.</summary>
    public double? HorizonHours { get; init; }

    /// <summary>The peak to which the load is scaled.</summary>
    public double? PeakMw { get; init; }

    /// <summary>A factor on every line limit.</summary>
    public double LineScale { get; init; } = 1;

    /// <summary>The outages to secure against.</summary>
    public ContingencyList Contingencies { get; init; }

    /// <summary>True if flows must survive a line's outage with no redispatch; false if reserve may deploy after it.</summary>
    public bool? PreventiveLines { get; init; }

    /// <summary>The share by which each load may rise, for <see cref="DayAheadOptions.LoadBudget"/>.</summary>
    public double? LoadDeviation { get; init; }

    /// <summary>The share by which each wind or solar plant may fall, for <see cref="DayAheadOptions.WindBudget"/>.</summary>
    public double? WindDeviation { get; init; }

    /// <summary>The frequency response of the rest of the interconnection; 0 for an isolated system.</summary>
    public double? InterconnectionMwPerHz { get; init; }

    internal CaseSettings ToSettings()
    {
        OptionRange.Days.Check(Days, nameof(Days));
        OptionRange.Seed.Check(Seed, nameof(Seed));
        OptionRange.HorizonHours.Check(HorizonHours, nameof(HorizonHours));
        OptionRange.PeakMw.Check(PeakMw, nameof(PeakMw));
        OptionRange.LineScale.Check(LineScale, nameof(LineScale));
        OptionRange.InterconnectionMwPerHz.Check(InterconnectionMwPerHz, nameof(InterconnectionMwPerHz));
        OptionRange.CheckShare(LoadDeviation, nameof(LoadDeviation));
        OptionRange.CheckShare(WindDeviation, nameof(WindDeviation));
        return new CaseSettings
        {
            LoadFiles = [.. LoadFiles],
            Series = Series,
            RenewablesFiles = [.. RenewablesFiles],
            KeepReadings = KeepReadings,
            Date = Date is { } date ? LocalDate.FromDateOnly(date) : null,
            Days = Days,
            Forecast = Choice.As<ForecastKind>(Forecast),
            Seed = Seed,
            HorizonHours = HorizonHours,
            PeakMw = PeakMw,
            LineScale = LineScale,
            Contingencies = Choice.As<ContingencySet>(Contingencies),
            PreventiveLines = PreventiveLines,
            LoadDeviation = LoadDeviation,
            WindDeviation = WindDeviation,
            InterconnectionMwPerHz = InterconnectionMwPerHz,
        };
    }
}
