using GridOps.Simulator;
using GridOps.Telemetry;
using static GridOps.Formats.Csv;

namespace GridOps;

/// <summary>A finished run: its totals over all its days, and its <see cref="Tables"/>. Costs are in dollars.</summary>
public sealed class ScenarioResult
{
    private readonly DayAheadSummary _dayAhead;
    private readonly RealTimeSummary _realTime;

    internal ScenarioResult(RunSummary summary, ResultTables tables)
    {
        _dayAhead = summary.DayAhead;
        _realTime = summary.RealTime!;
        Tables = tables;
        MeanAbsoluteErrors = summary.Backcast?.ToDictionary(entry => entry.Key, entry => Round(entry.Value.Mae)) ?? [];
    }

    /// <summary>Dispatch, LMPs, flows, events, accounts and the rest, as typed rows.</summary>
    public ResultTables Tables { get; }

    /// <summary>Of a replay's hourly values, by fuel in MW and by price in $/MWh, as summary.json names them. Empty for any other run.</summary>
    public IReadOnlyDictionary<string, double> MeanAbsoluteErrors { get; }

    /// <summary>Input that was mended or had no effect, hours that could not be secured, and trouble with InfluxDB.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>Null without <see cref="Scenario.WithAudit"/>.</summary>
    public AuditResult? Audit { get; internal init; }

    /// <summary>The full path of the run folder, which holds report.html. Null without <see cref="Scenario.SaveTo"/>.</summary>
    public string? Folder { get; internal init; }

    /// <summary>How the unit commitment (SCUC) ended. Of several days, the worst.</summary>
    public ScucStatus DayAheadStatus => (ScucStatus)RowReader.ParseWord(typeof(ScucStatus), _dayAhead.Status);

    /// <summary>The commitment's objective, with penalties: of one day over its whole horizon, and of several without their look-ahead.</summary>
    public double DayAheadCost => Round(_dayAhead.TotalCost);

    /// <summary>The proven lower bound on <see cref="DayAheadCost"/>.</summary>
    public double DayAheadBound => Round(_dayAhead.Bound);

    /// <summary>The relative MIP gap that was reached.</summary>
    public double DayAheadGap => Round(_dayAhead.Gap);

    /// <summary>The part of <see cref="DayAheadCost"/> that is penalties for shortfalls.</summary>
    public double DayAheadPenaltyCost => Round(_dayAhead.PenaltyCost);

    /// <summary>What a robust commitment's worst case adds to the forecast's cost. Null for any other.</summary>
    public double? WorstCaseExtraCost => _dayAhead.WorstCaseExtraCost is { } cost ? Round(cost) : null;

    /// <summary>Start-ups in the day-ahead schedule.</summary>
    public int ScheduledStartups => _dayAhead.Startups;

    /// <summary>Commitment, energy and reserve as operated, without penalties.</summary>
    public double RealTimeCost => Round(_realTime.TotalCost);

    /// <summary>The part of <see cref="RealTimeCost"/> for starting, stopping and being online.</summary>
    public double RealTimeCommitmentCost => Round(_realTime.CommitmentCost);

    /// <summary>The part of <see cref="RealTimeCost"/> for energy.</summary>
    public double RealTimeDispatchCost => Round(_realTime.DispatchCost);

    /// <summary>The part of <see cref="RealTimeCost"/> for reserve.</summary>
    public double RealTimeReserveCost => Round(_realTime.ReserveCost);

    /// <summary>Demand, served or not.</summary>
    public double LoadMwh => Round(_realTime.LoadMwh);

    /// <summary>Energy not served.</summary>
    public double LoadShedMwh => Round(_realTime.LoadShedMwh);

    /// <summary>How often an island that had load went dark.</summary>
    public int Blackouts => _realTime.Blackouts;

    /// <summary>When and where that first happened, as a sentence. Null if it never did.</summary>
    public string? FirstBlackout => _realTime.FirstBlackout;

    /// <summary>For each quota that was exceeded, by how much, in its own unit.</summary>
    public IReadOnlyDictionary<string, double> QuotaExcess =>
        field ??= (_realTime.QuotaExcess ?? ImmutableSortedDictionary<string, double>.Empty).ToImmutableSortedDictionary(
            quota => quota.Key,
            quota => Round(quota.Value),
            StringComparer.Ordinal
        );

    /// <summary>The lowest settled frequency of any live island. Null where the grid was ideal, or always at rest.</summary>
    public double? LowestFrequencyHz => _realTime.LowestFrequencyHz is { } hertz ? Round(hertz) : null;

    /// <summary>The highest energy emergency alert (EEA) level, or 0.</summary>
    public int HighestAlert => _realTime.HighestAlert;

    /// <summary>Post-contingency load shed: what would be lost if an outage came, summed over outages.</summary>
    public double ContingencyShedMwh => Round(_realTime.ContingencyShedMwh);

    /// <summary>Generation that had nowhere to go.</summary>
    public double OvergenerationMwh => Round(_realTime.OvergenerationMwh);

    /// <summary>Flow above limits, summed over lines.</summary>
    public double OverloadMwh => Round(_realTime.OverloadMwh);

    /// <summary>Flow that would be above limits after an outage.</summary>
    public double ContingencyOverloadMwh => Round(_realTime.ContingencyOverloadMwh);

    /// <summary>Reserve held: upward, downward and non-spinning.</summary>
    public double ReservesMwh => Round(_realTime.ReservesMwh);

    /// <summary>Required reserve that was missing.</summary>
    public double ReserveShortfallMwh => Round(_realTime.ReserveShortfallMwh);

    /// <summary>Fixed reserve that could not be held.</summary>
    public double InfeasibleReserveMwh => Round(_realTime.InfeasibleReserveMwh);

    /// <summary>The distance between output and the day-ahead schedule, summed over resources.</summary>
    public double RedispatchMwh => Round(_realTime.RedispatchMwh);

    /// <summary>Net unscheduled interchange, positive into the system.</summary>
    public double InflowMwh => Round(_realTime.InflowMwh);

    /// <summary>The output of renewables.</summary>
    public double RenewablesMwh => Round(_realTime.RenewablesMwh);

    /// <summary>What renewables had available, and did not give.</summary>
    public double CurtailedMwh => Round(_realTime.CurtailedMwh);

    /// <summary>Carbon dioxide from thermal units.</summary>
    public double Co2Tonnes => Round(_realTime.Co2Tonnes);
}
