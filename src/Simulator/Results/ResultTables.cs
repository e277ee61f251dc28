using System.Globalization;
using GridOps.Simulator;
using GridOps.Telemetry;

namespace GridOps;

/// <summary>A run's tables: the rows and columns of the run folder's CSV files, typed. They are in memory, and need no folder.</summary>
public sealed class ResultTables
{
    private static readonly string[] DailyNames = [AcTables.Voltages, AcTables.Flows, WorstCaseFiles.Table];

    // A table stays text until it is asked for, since most never are.
    private readonly Dictionary<string, byte[]> _files;
    private readonly List<DailyFile> _dailyFiles = [];

    internal ResultTables(string folder, DateOnly firstDay, bool isReplay)
    {
        _files = RunTables.FileNames.ToDictionary(name => name, name => File.ReadAllBytes(Path.Combine(folder, name)));
        if (isReplay)
            _files[Backcast.FileName] = File.ReadAllBytes(Path.Combine(folder, Backcast.FileName));
        AddDay(folder, firstDay);

        // With forecasts or several days, each commitment has a folder of its own.
        var days = Path.Combine(folder, ResultNames.Days);
        if (!Directory.Exists(days))
            return;
        foreach (var day in Directory.GetDirectories(days).Order(StringComparer.Ordinal))
        {
            if (DateOnly.TryParse(Path.GetFileName(day), CultureInfo.InvariantCulture, out var date))
                AddDay(day, date);
        }
    }

    /// <summary>The day-ahead schedule (SCUC) of each resource.</summary>
    public IReadOnlyList<ScheduleRow> Schedule => field ??= RowReader.Read<ScheduleRow>(_files["schedule.csv"]);

    /// <summary>Each thermal unit's status as it was operated, with intraday starts.</summary>
    public IReadOnlyList<CommitmentRow> Commitment => field ??= RowReader.Read<CommitmentRow>(_files["commitment.csv"]);

    /// <summary>Each resource's real-time output, setpoint (SCED) and reserves.</summary>
    public IReadOnlyList<DispatchRow> Dispatch => field ??= RowReader.Read<DispatchRow>(_files["dispatch.csv"]);

    /// <summary>Each fuel of a replay of California, simulated and recorded. Empty for any other run.</summary>
    public IReadOnlyList<FuelMixRow> FuelMix =>
        field ??= _files.TryGetValue(Backcast.FileName, out var table) ? RowReader.Read<FuelMixRow>(table) : [];

    /// <summary>System totals in each interval.</summary>
    public IReadOnlyList<SystemRow> System => field ??= RowReader.Read<SystemRow>(_files["system.csv"]);

    /// <summary>Locational marginal prices (LMPs) of both markets.</summary>
    public IReadOnlyList<LmpRow> Lmps => field ??= RowReader.Read<LmpRow>(_files["prices.csv"]);

    /// <summary>Line flows of both markets.</summary>
    public IReadOnlyList<FlowRow> Flows => field ??= RowReader.Read<FlowRow>(_files["flows.csv"]);

    /// <summary>The flow limits that bind, with their shadow prices.</summary>
    public IReadOnlyList<ShadowPriceRow> ShadowPrices => field ??= RowReader.Read<ShadowPriceRow>(_files["shadow_prices.csv"]);

    /// <summary>Clearing prices of ancillary services.</summary>
    public IReadOnlyList<ServicePriceRow> ServicePrices =>
        field ??= RowReader.Read<ServicePriceRow>(_files["service_prices.csv"]);

    /// <summary>Each resource's awards of ancillary services.</summary>
    public IReadOnlyList<AwardRow> Awards => field ??= RowReader.Read<AwardRow>(_files["awards.csv"]);

    /// <summary>Each day's settlement.</summary>
    public IReadOnlyList<SettlementRow> Accounts => field ??= RowReader.Read<SettlementRow>(_files["accounts.csv"]);

    /// <summary>What happened, in the order of time.</summary>
    public IReadOnlyList<EventRow> Events => field ??= RowReader.Read<EventRow>(_files["events.csv"]);

    /// <summary>The lowest frequency and recovery after each disturbance.</summary>
    public IReadOnlyList<DisturbanceRow> Disturbances => field ??= RowReader.Read<DisturbanceRow>(_files["disturbances.csv"]);

    /// <summary>Everything that was not met, by kind and element.</summary>
    public IReadOnlyList<ShortfallRow> Shortfalls => field ??= RowReader.Read<ShortfallRow>(_files["shortfalls.csv"]);

    /// <summary>What each battery charged and discharged in each interval.</summary>
    public IReadOnlyList<StorageEnergyRow> StorageEnergy =>
        field ??= RowReader.Read<StorageEnergyRow>(_files["storage_energy.csv"]);

    /// <summary>The main island every four seconds. Intervals at rest have no rows.</summary>
    public IReadOnlyList<FrequencyRow> Frequency => field ??= RowReader.Read<FrequencyRow>(_files["frequency.csv"]);

    /// <summary>Every island in each interval. Intervals at rest have no rows.</summary>
    public IReadOnlyList<IslandRow> Islands => field ??= RowReader.Read<IslandRow>(_files["islands.csv"]);

    /// <summary>With <see cref="DayAheadOptions.Ac"/>, bus voltages of each day-ahead period.</summary>
    public IReadOnlyList<VoltageRow> Voltages =>
        field ??= OfEachDay<VoltageRow>(AcTables.Voltages, (row, date) => row with { Date = date });

    /// <summary>With <see cref="DayAheadOptions.Ac"/>, AC line flows of each day-ahead period.</summary>
    public IReadOnlyList<AcFlowRow> AcFlows =>
        field ??= OfEachDay<AcFlowRow>(AcTables.Flows, (row, date) => row with { Date = date });

    /// <summary>The worst case of a robust commitment.</summary>
    public IReadOnlyList<WorstCaseRow> WorstCase =>
        field ??= OfEachDay<WorstCaseRow>(WorstCaseFiles.Table, (row, date) => row with { Date = date });

    private void AddDay(string folder, DateOnly date)
    {
        foreach (var name in DailyNames)
        {
            var path = Path.Combine(folder, name);
            if (File.Exists(path))
                _dailyFiles.Add(new DailyFile(name, date, File.ReadAllBytes(path)));
        }
    }

    private ImmutableArray<T> OfEachDay<T>(string name, Func<T, DateOnly, T> dated)
        where T : class, new() =>
        [
            .. from file in _dailyFiles
            where file.Name == name
            from row in RowReader.Read<T>(file.Csv)
            select dated(row, file.Date),
        ];

    private sealed record DailyFile(string Name, DateOnly Date, byte[] Csv);
}
