using GridOps.Grid;
using NodaTime;

namespace GridOps.Formats;

public enum ContingencySet
{
    /// <summary>The case's own list.</summary>
    Case,
    None,

    /// <summary>Every line whose loss leaves the grid whole.</summary>
    Lines,

    /// <summary>Those lines, and every thermal unit.</summary>
    All,
}

public enum ForecastKind
{
    /// <summary>The market stages see what will really happen.</summary>
    Perfect,

    /// <summary>They see recorded forecasts, or synthetic ones where there are none.</summary>
    Recorded,
}

/// <summary>What a user may change about a case without editing it. Whatever is absent stays as the case has it.</summary>
public sealed record CaseSettings
{
    /// <summary>Recorded load, whose highest value is scaled to the peak.</summary>
    public IReadOnlyList<string> LoadFiles { get; init; } = [];

    /// <summary>Which series of the load files is the load.</summary>
    public string? Series { get; init; }

    /// <summary>Recorded solar and wind, whose highest values are scaled to each plant's capacity.</summary>
    public IReadOnlyList<string> RenewablesFiles { get; init; } = [];

    /// <summary>Whether recorded spikes, drop-outs and padding are taken as they are, and not filled or refused.</summary>
    public bool KeepReadings { get; init; }

    public LocalDate? Date { get; init; }

    public int? Days { get; init; }

    /// <summary>Whether <see cref="Days"/> defaults to all that the data have, and five-minute series are left unread.</summary>
    public bool WholeYear { get; init; }

    public ForecastKind Forecast { get; init; }

    /// <summary>Whether the user left the forecast open, so that a folder of Prescient is committed on its day-ahead series, as there.</summary>
    internal bool ForecastIsOpen { get; init; }

    /// <summary>For synthetic forecast errors.</summary>
    public int Seed { get; init; } = 1;

    public double? InterconnectionMwPerHz { get; init; }

    /// <summary>The hours that the day-ahead stage sees, from the start of its day.</summary>
    public double? HorizonHours { get; init; }

    public double? PeakMw { get; init; }

    public double LineScale { get; init; } = 1;

    /// <summary>See <see cref="Grid.Case.LoadDeviation"/>.</summary>
    public double? LoadDeviation { get; init; }

    /// <summary>See <see cref="Grid.Case.WindDeviation"/>.</summary>
    public double? WindDeviation { get; init; }

    public ContingencySet Contingencies { get; init; }

    /// <summary>Whether flows must survive a line's outage with no redispatch.</summary>
    public bool? PreventiveLines { get; init; }

    /// <summary>The hours to cut from a year of data. The caps lie past a case's limits, which its checks then name.</summary>
    internal Horizon CutOfYear(LocalDate date, DateTimeZone zone, int daysLeft, double usualHours)
    {
        var days = Math.Clamp(Days ?? (WholeYear ? daysLeft : 1), 1, 400);
        var lastDay = Math.Min(HorizonHours ?? (WholeYear ? 24 : usualHours), 400);
        return new Horizon(date, zone, 24 * (days - 1) + (int)Math.Ceiling(lastDay)) { Days = days };
    }
}
