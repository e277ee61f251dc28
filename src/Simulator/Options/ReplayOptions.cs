using GridOps.Formats;
using GridOps.Grid;
using GridOps.Simulator;
using NodaTime;

namespace GridOps;

/// <summary>What a replay of California is given, and how it differs from the real day.</summary>
public sealed record ReplayOptions
{
    /// <summary>Files and folders of recordings. Without any, the days are built in, in the cache, or downloaded.</summary>
    public IReadOnlyList<string> Data { get; init; } = [];

    /// <summary>Its days, screening, forecasts, seed, outages and limits. What would replace the load or the date is refused.</summary>
    public CaseOptions Case { get; init; } = new() { Forecast = ForecastSource.Recorded };

    /// <summary>Whether the recorded imports of each interval are the most that the neighbours can give.</summary>
    public bool RecordedImports { get; init; }

    /// <summary>$/MMBtu, delivered. By default that of <see cref="GasPriceFile"/>, or else the month's built-in one.</summary>
    public double? GasPrice { get; init; }

    /// <summary>Gas prices by day, week or month.</summary>
    public string? GasPriceFile { get; init; }

    /// <summary>$ for each tonne of CO₂. By default that of <see cref="CarbonPriceFile"/>, or else the year's built-in one.</summary>
    public double? CarbonPrice { get; init; }

    /// <summary>Carbon prices by date.</summary>
    public string? CarbonPriceFile { get; init; }

    /// <summary>Each day's curtailed solar and wind, which are put back.</summary>
    public string? CurtailmentFile { get; init; }

    /// <summary>Recorded LMPs to compare with.</summary>
    public IReadOnlyList<string> PriceFiles { get; init; } = [];

    /// <summary>A factor on the batteries' power and energy.</summary>
    public double BatteryScale { get; init; } = 1;

    /// <summary>A factor on the available solar.</summary>
    public double SolarScale { get; init; } = 1;

    /// <summary>A factor on the available wind.</summary>
    public double WindScale { get; init; } = 1;

    /// <summary>A factor on the load.</summary>
    public double LoadScale { get; init; } = 1;

    internal ReplaySettings ToSettings(DateOnly date)
    {
        OptionRange.GasPrice.Check(GasPrice, nameof(GasPrice));
        OptionRange.CarbonPrice.Check(CarbonPrice, nameof(CarbonPrice));
        OptionRange.FleetScale.Check(BatteryScale, nameof(BatteryScale));
        OptionRange.FleetScale.Check(SolarScale, nameof(SolarScale));
        OptionRange.FleetScale.Check(WindScale, nameof(WindScale));
        OptionRange.LoadScale.Check(LoadScale, nameof(LoadScale));
        if (Case is not { LoadFiles: [], RenewablesFiles: [], Series: null, Date: null, PeakMw: null, HorizonHours: null })
            throw new InputException("A replay has its own load, weather, date, peak and horizon. Leave them out of its Case.");
        return new ReplaySettings(LocalDate.FromDateOnly(date))
        {
            Case = Case.ToSettings(),
            Data = [.. Data],
            Imports = RecordedImports ? ImportMode.Recorded : ImportMode.Market,
            GasPrice = new GivenPrice(GasPrice, GasPrice is null ? GasPriceFile : null),
            CarbonPrice = new GivenPrice(CarbonPrice, CarbonPrice is null ? CarbonPriceFile : null),
            CurtailmentFile = CurtailmentFile,
            PriceFiles = [.. PriceFiles],
            BatteryFactor = BatteryScale,
            SolarFactor = SolarScale,
            WindFactor = WindScale,
            LoadFactor = LoadScale,
        };
    }
}
