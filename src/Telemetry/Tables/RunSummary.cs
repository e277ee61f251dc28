using System.Text.Json;
using System.Text.Json.Serialization;
using GridOps.Formats;
using GridOps.Grid;
using GridOps.Market;
using GridOps.Operations;

namespace GridOps.Telemetry;

/// <summary>summary.json. <paramref name="RealTime"/> is null for a commitment alone.</summary>
public sealed record RunSummary(string Case, string Date, string Formulation, DayAheadSummary DayAhead, RealTimeSummary? RealTime)
{
    public const string FileName = "summary.json";

    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        WriteIndented = true,
        NewLine = "\n",
        Converters = { new Rounded() },
    };

    /// <summary>Null but for a finished drill.</summary>
    public DrillSummary? Drill { get; init; }

    /// <summary>Null but for a replay of California: the error of each fuel, and of each price that was recorded.</summary>
    public IReadOnlyDictionary<string, BackcastError>? Backcast { get; init; }

    public static RunSummary Of(
        PowerSystem system,
        RunSettings settings,
        Schedule schedule,
        IEnumerable<IntervalFacts> intervals
    ) =>
        new(
            system.Case.Name,
            $"{system.Horizon.Date:yyyy-MM-dd}",
            schedule.Formulation.ToString().ToLowerInvariant(),
            new DayAheadSummary(
                Words.Of(schedule.Status),
                schedule.TotalCost,
                schedule.Bound,
                schedule.Gap,
                schedule.CommitmentCost,
                schedule.DispatchCost,
                schedule.ReserveCost,
                schedule.PenaltyCost,
                schedule.ReservesMwh,
                schedule.Startups,
                schedule.Costs.Length * system.Horizon.PeriodHours,
                schedule.Seconds
            )
            {
                WorstCaseExtraCost = schedule.WorstCase?.ExtraCost,
            },
            settings.Scope == RunScope.DayAheadOnly
                ? null
                : intervals.Aggregate(
                    new RealTimeSummary
                    {
                        Reserves = Words.Of(settings.Dispatch.Reserves),
                        Lookahead = settings.Scope == RunScope.WholeDay ? "day" : $"{settings.Dispatch.Lookahead}",
                        Plant = Words.Of(settings.Scope == RunScope.WholeDay ? PlantKind.Ideal : settings.Plant),
                    },
                    (sum, facts) => sum.Add(system, facts)
                )
        );

    /// <summary>Writes any summary in the file's style.</summary>
    public static void Write<T>(string folder, T summary) =>
        File.WriteAllText(Path.Combine(folder, FileName), JsonSerializer.Serialize(summary, Json) + "\n");

    private sealed class Rounded : JsonConverter<double>
    {
        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options) =>
            writer.WriteNumberValue(Csv.Round(value));
    }
}

public sealed record DayAheadSummary(
    string Status,
    double TotalCost,
    double Bound,
    double Gap,
    double CommitmentCost,
    double DispatchCost,
    double ReserveCost,
    double PenaltyCost,
    double ReservesMwh,
    int Startups,
    double Hours,
    double Seconds
)
{
    /// <summary>For a robust commitment: the part of the total that the worst case adds to the forecast's cost.</summary>
    public double? WorstCaseExtraCost { get; init; }
}

/// <summary>Sums over the intervals. The total cost leaves out penalties, as the paper's does.</summary>
public sealed record RealTimeSummary
{
    /// <summary>How often an island that had load went dark.</summary>
    public int Blackouts { get; init; }

    /// <summary>When and where that first happened, as a sentence. Null where it never did.</summary>
    public string? FirstBlackout { get; init; }

    public string Reserves { get; init; } = "";

    public string Lookahead { get; init; } = "";

    public string Plant { get; init; } = "";

    public int Intervals { get; init; }

    /// <summary>Of any island while it had voltage. Null where the plant was ideal, or always at rest.</summary>
    public double? LowestFrequencyHz { get; init; }

    public int HighestAlert { get; init; }

    public double TotalCost => CommitmentCost + DispatchCost + ReserveCost;

    public double CommitmentCost { get; init; }

    public double DispatchCost { get; init; }

    public double ReserveCost { get; init; }

    /// <summary>Demand, served or not.</summary>
    public double LoadMwh { get; init; }

    public double LoadShedMwh { get; init; }

    /// <summary>The most load that any one outage would have shed, had it come.</summary>
    public double WorstContingencyMw { get; init; }

    /// <summary>Exposure: load that would be lost if an outage came, summed over outages.</summary>
    public double ContingencyShedMwh { get; init; }

    public double InfeasibleReserveMwh { get; init; }

    public double RedispatchMwh { get; init; }

    public double OvergenerationMwh { get; init; }

    public double ReserveShortfallMwh { get; init; }

    public double OverloadMwh { get; init; }

    public double ContingencyOverloadMwh { get; init; }

    /// <summary>Net energy that the interconnection lent.</summary>
    public double InflowMwh { get; init; }

    public double ReservesMwh { get; init; }

    public double RenewablesMwh { get; init; }

    public double CurtailedMwh { get; init; }

    public double Co2Tonnes { get; init; }

    /// <summary>What the thermal units burnt. Null where the case prices no fuel.</summary>
    public double? FuelMmbtu { get; init; }

    /// <summary>For each quota that was exceeded, by how much, in its own unit. Null where none was.</summary>
    public ImmutableSortedDictionary<string, double>? QuotaExcess { get; init; }

    /// <summary>For each intertie or hydro plant that missed a limit on a day's energy, by how much. Null where none did.</summary>
    public ImmutableSortedDictionary<string, double>? DailyEnergyMissedMwh { get; init; }

    /// <summary>Scheduled imports less exports. Null for a case without interties.</summary>
    public double? NetImportsMwh { get; init; }

    /// <summary>What emergency resources gave. Null for a case without any.</summary>
    public double? EmergencyMwh { get; init; }

    public double Seconds { get; init; }

    internal RealTimeSummary Add(PowerSystem system, IntervalFacts facts)
    {
        var (point, source) = (facts.Point, system.Case);
        if (point.Step == 0)
            return this with { Seconds = facts.SolveSeconds };
        const double Hours = Horizon.PointHours;
        var renewables = source
            .Renewables.Select(
                (plant, i) =>
                    (
                        Used: point.Output[source.Units.Length + i],
                        Available: point.On[source.Units.Length + i]
                            ? Math.Max(0, plant.AvailableMw.At(point.Step, source.Horizon.PointsPerPeriod))
                            : 0
                    )
            )
            .ToList();
        var blackouts = facts.Events.Where(happened => happened is { Kind: GridEvent.Dark, Mw: > 0 }).ToList();
        double Output(Resource resource) => point.Output[system.ResourceNumber(resource.Name)!.Value];
        double? With(double? mwh, IReadOnlyList<Resource> resources) =>
            resources.Count == 0 ? null : (mwh ?? 0) + Hours * resources.Sum(Output);
        var importedCo2 = source.Interties.Sum(tie => tie.Co2TonnesPerMwh * Math.Max(0, Output(tie)));
        return this with
        {
            Blackouts = Blackouts + blackouts.Count,
            FirstBlackout = FirstBlackout ?? blackouts.Select(dark => Describe(dark, source.Horizon)).FirstOrDefault(),
            QuotaExcess = WithShortfalls(QuotaExcess, point, ShortfallKind.Quota),
            DailyEnergyMissedMwh = WithShortfalls(DailyEnergyMissedMwh, point, ShortfallKind.DailyEnergy),
            NetImportsMwh = With(NetImportsMwh, source.Interties),
            EmergencyMwh = With(EmergencyMwh, source.EmergencyResources),
            Intervals = Intervals + 1,
            LowestFrequencyHz = facts.Trace.Select(sample => (double?)sample.LowestHz).Append(LowestFrequencyHz).Min(),
            HighestAlert = Math.Max(HighestAlert, facts.Alert),
            CommitmentCost = CommitmentCost + facts.Costs.Commitment,
            DispatchCost = DispatchCost + facts.Costs.Dispatch,
            ReserveCost = ReserveCost + facts.Costs.Reserve,
            LoadMwh = LoadMwh + Hours * point.Demand.Sum(),
            LoadShedMwh = LoadShedMwh + Hours * point.Shed.Sum(),
            WorstContingencyMw = Math.Max(WorstContingencyMw, SystemFigures.WorstContingency(point).Mw),
            ContingencyShedMwh = ContingencyShedMwh + Hours * point.Total(ShortfallKind.ContingencyShed),
            InfeasibleReserveMwh = InfeasibleReserveMwh + Hours * point.Total(ShortfallKind.InfeasibleReserve),
            RedispatchMwh = RedispatchMwh + Hours * facts.RedispatchMw,
            OvergenerationMwh = OvergenerationMwh + Hours * point.Surplus.Sum(),
            ReserveShortfallMwh = ReserveShortfallMwh + Hours * point.ReserveShortfall(source),
            OverloadMwh = OverloadMwh + Hours * point.Total(ShortfallKind.Overload),
            ContingencyOverloadMwh = ContingencyOverloadMwh + Hours * point.Total(ShortfallKind.ContingencyOverload),
            InflowMwh = InflowMwh + Hours * point.Inflow,
            ReservesMwh = ReservesMwh + Hours * (point.ReserveUp.Sum() + point.ReserveDown.Sum() + point.NonSpin.Sum()),
            RenewablesMwh = RenewablesMwh + Hours * renewables.Sum(plant => plant.Used),
            CurtailedMwh = CurtailedMwh + Hours * renewables.Sum(plant => Math.Max(0, plant.Available - plant.Used)),
            Co2Tonnes = Co2Tonnes + Hours * importedCo2 + Consumed(source, facts, source.EmissionsOf),
            FuelMmbtu = source.Fuels.IsEmpty ? null : (FuelMmbtu ?? 0) + Consumed(source, facts, Combustion.FuelUse),
            Seconds = Seconds + facts.SolveSeconds,
        };
    }

    /// <summary>Sums by element, with an interval's shortfalls of one kind added.</summary>
    private static ImmutableSortedDictionary<string, double>? WithShortfalls(
        ImmutableSortedDictionary<string, double>? sums,
        OperatingPoint point,
        ShortfallKind kind
    )
    {
        foreach (var (_, element, mw) in point.Shortfalls.Where(shortfall => shortfall.Kind == kind))
        {
            sums ??= ImmutableSortedDictionary.Create<string, double>(StringComparer.Ordinal);
            sums = sums.SetItem(element, sums.GetValueOrDefault(element) + Horizon.PointHours * mw);
        }

        return sums;
    }

    /// <summary>What the units burnt or emitted in an interval, with their starts.</summary>
    internal static double Consumed(Case source, IntervalFacts facts, Func<Unit, Consumption> rates)
    {
        var point = facts.Point;
        bool Starts(Unit unit) =>
            facts.Events.Any(happened => happened.Element == unit.Name && happened.Kind is GridEvent.Start or GridEvent.Return);
        var running = source.Units.Select((unit, i) => rates(unit).Rate(point.On[i], point.Output[i])).Sum();
        var starting = source.Units.Where((unit, i) => point.On[i] && Starts(unit)).Sum(unit => rates(unit).PerStart);
        return Horizon.PointHours * running + starting;
    }

    private static string Describe(GridEvent dark, Horizon horizon) =>
        $"The island of bus {dark.Element} went dark at {horizon.TimeAfter(dark.Seconds):yyyy-MM-dd HH:mm:ss}, and lost {dark.Mw:#,0.##} MW of load.";
}
