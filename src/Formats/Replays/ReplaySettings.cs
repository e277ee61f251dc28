using NodaTime;

namespace GridOps.Formats;

internal enum ImportMode
{
    /// <summary>The market decides when the day's imports flow.</summary>
    Market,

    /// <summary>What was imported at each time is the most that the neighbours can give.</summary>
    Recorded,
}

/// <summary>A price as it is given: one figure, or a file of them by date.</summary>
internal readonly record struct GivenPrice(double? Figure, string? File);

/// <summary>What a user asked of a replay.</summary>
/// <param name="Date">The first day.</param>
internal sealed record ReplaySettings(LocalDate Date)
{
    /// <summary>What a replay shares with any case: its days, screening, forecasts, outages and limits.</summary>
    public CaseSettings Case { get; init; } = new() { Forecast = ForecastKind.Recorded };

    /// <summary>Files and folders of recordings.</summary>
    public IReadOnlyList<string> Data { get; init; } = [];

    public ImportMode Imports { get; init; }

    /// <summary>$/MMBtu, delivered.</summary>
    public GivenPrice GasPrice { get; init; }

    /// <summary>$ for each tonne of CO₂.</summary>
    public GivenPrice CarbonPrice { get; init; }

    public string? CurtailmentFile { get; init; }

    /// <summary>Recorded LMPs, which are only compared with.</summary>
    public IReadOnlyList<string> PriceFiles { get; init; } = [];

    public double BatteryFactor { get; init; } = 1;

    public double SolarFactor { get; init; } = 1;

    public double WindFactor { get; init; } = 1;

    public double LoadFactor { get; init; } = 1;

    public IReadOnlyList<LocalDate> Dates => [.. Enumerable.Range(0, Case.Days ?? 1).Select(Date.PlusDays)];

    /// <summary>The files and folders that are read, which no result may replace.</summary>
    public IEnumerable<string> Paths =>
        Data.Concat(PriceFiles).Concat(new[] { GasPrice.File, CarbonPrice.File, CurtailmentFile }.OfType<string>());
}
