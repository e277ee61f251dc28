using GridOps.Market;
using GridOps.Operations;
using MessagePack;

namespace GridOps.Telemetry;

// The stored form of a run. A key keeps its meaning for ever; new fields take new keys, and must read well when absent.
[MessagePackObject(AllowPrivate = true)]
internal sealed record StoredPoint(
    [property: Key(0)] int Step,
    [property: Key(1)] bool[] On,
    [property: Key(2)] double[] Output,
    [property: Key(3)] double[] ReserveUp,
    [property: Key(4)] double[] ReserveDown,
    [property: Key(5)] double[] NonSpin,
    [property: Key(6)] double[] Level,
    [property: Key(7)] double[] Demand,
    [property: Key(8)] double[] Shed,
    [property: Key(9)] double[] Surplus,
    [property: Key(10)] double[] Price,
    [property: Key(11)] double[] Flow,
    [property: Key(12)] double[] LinkFlow,
    [property: Key(13)] double Inflow,
    [property: Key(14)] (int Requirement, int Resource, double Mw)[] Awards,
    [property: Key(15)] (int Kind, string Element, double Mw)[] Shortfalls,
    [property: Key(16)] (int Bus, double Hz, double Error, double Damping)[] Islands,
    [property: Key(17)] double[] Governor,
    [property: Key(18)] double[] Relief,
    [property: Key(19)] double[] ServicePrice,
    [property: Key(20)] (string Line, string Outage, double Price)[] ShadowPrices,
    [property: Key(21)] double[]? Required
)
{
    public static StoredPoint From(OperatingPoint p) =>
        new(
            p.Step,
            [.. p.On],
            [.. p.Output],
            [.. p.ReserveUp],
            [.. p.ReserveDown],
            [.. p.NonSpin],
            [.. p.Level],
            [.. p.Demand],
            [.. p.Shed],
            [.. p.Surplus],
            [.. p.Price],
            [.. p.Flow],
            [.. p.LinkFlow],
            p.Inflow,
            [.. p.Awards.Select(a => (a.Requirement, a.Resource, a.Mw))],
            [.. p.Shortfalls.Select(s => ((int)s.Kind, s.Element, s.Mw))],
            [.. p.Islands.Select(i => (i.Bus, i.FrequencyHz, i.ControlErrorMw, i.DampingMw))],
            [.. p.Governor],
            [.. p.Relief],
            [.. p.ServicePrice],
            [.. p.ShadowPrices.Select(s => (s.Line, s.Outage, s.Price))],
            [.. p.Required]
        );

    public OperatingPoint Restore() =>
        new()
        {
            Step = Step,
            On = [.. On],
            Output = [.. Output],
            ReserveUp = [.. ReserveUp],
            ReserveDown = [.. ReserveDown],
            NonSpin = [.. NonSpin],
            Level = [.. Level],
            Demand = [.. Demand],
            Shed = [.. Shed],
            Surplus = [.. Surplus],
            Price = [.. Price],
            Flow = [.. Flow],
            LinkFlow = [.. LinkFlow],
            Inflow = Inflow,
            Islands = [.. Islands.Select(i => new IslandState(i.Bus, i.Hz, i.Error, i.Damping))],
            Governor = [.. Governor],
            Relief = [.. Relief],
            ServicePrice = [.. ServicePrice],
            Required = [.. Required ?? []],
            ShadowPrices = [.. ShadowPrices.Select(s => new ShadowPrice(s.Line, s.Outage, s.Price))],
            Awards = [.. Awards.Select(a => new Award(a.Requirement, a.Resource, a.Mw))],
            Shortfalls = [.. Shortfalls.Select(s => new Shortfall((ShortfallKind)s.Kind, s.Element, s.Mw))],
        };
}

[MessagePackObject(AllowPrivate = true)]
internal sealed record StoredSchedule(
    [property: Key(0)] int Formulation,
    [property: Key(1)] StoredPoint[] Periods,
    [property: Key(2)] int Status,
    [property: Key(3)]
        (double Commitment, double Dispatch, double Reserve, double Penalty, double ReservesMwh, int Startups)[] Costs,
    [property: Key(4)] int FirstPeriod,
    [property: Key(5)] double Gap,
    [property: Key(6)] double Bound,
    [property: Key(7)] double Seconds,
    [property: Key(8)] int Rows,
    [property: Key(9)] double[] QuotaPrices,
    [property: Key(10)] (double ExtraCost, (int Period, string Element, bool IsLoad, double Share)[] Deviations)? WorstCase
)
{
    public static StoredSchedule From(Schedule s) =>
        new(
            (int)s.Formulation,
            [.. s.Periods.Select(StoredPoint.From)],
            (int)s.Status,
            [.. s.Costs.Select(c => (c.Commitment, c.Dispatch, c.Reserve, c.Penalty, c.ReservesMwh, c.Startups))],
            s.FirstPeriod,
            s.Gap,
            s.Bound,
            s.Seconds,
            s.Rows,
            [.. s.QuotaPrices],
            s.WorstCase is { } worst
                ? (worst.ExtraCost, [.. worst.Deviations.Select(d => (d.Period, d.Element, d.IsLoad, d.Share))])
                : null
        );

    public Schedule Restore() =>
        new((Formulation)Formulation, [.. Periods.Select(period => period.Restore())])
        {
            Status = (ScheduleStatus)Status,
            Costs =
            [
                .. Costs.Select(c => new PeriodCosts(c.Commitment, c.Dispatch, c.Reserve, c.Penalty, c.ReservesMwh, c.Startups)),
            ],
            FirstPeriod = FirstPeriod,
            Gap = Gap,
            Bound = Bound,
            Seconds = Seconds,
            Rows = Rows,
            QuotaPrices = [.. QuotaPrices],
            WorstCase = WorstCase is { } worst
                ? new(worst.ExtraCost, [.. worst.Deviations.Select(d => new Deviation(d.Period, d.Element, d.IsLoad, d.Share))])
                : null,
        };
}

/// <param name="DayAhead">The files of the case that a day-ahead commitment saw; empty where that is the run's own.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record StoredCommitment(
    [property: Key(0)] int Point,
    [property: Key(1)] StoredSchedule? Schedule,
    [property: Key(2)] Dictionary<string, string>? DayAhead
);

/// <param name="Setpoint">Null where the plant met it.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record StoredInterval(
    [property: Key(0)] StoredPoint Point,
    [property: Key(1)] double[] Scheduled,
    [property: Key(2)] (double Commitment, double Dispatch, double Reserve) Costs,
    [property: Key(3)] (int Seconds, string Kind, string Element, double Mw, string Cause, double? Setting)[] Events,
    [property: Key(4)] double SolveSeconds,
    [property: Key(5)] StoredPoint? Setpoint,
    [property: Key(6)] (int Unit, int Point, int Until)[] Calls,
    [property: Key(7)] (double Shed, double Short, bool Held) Outlook,
    [property: Key(8)] (int Seconds, double Hz, double LowestHz, double Error, double Shed, bool Overloaded)[] Trace,
    [property: Key(9)] double RegulationMwh,
    [property: Key(10)] (int Unit, int FirstPeriod, bool[] On)[] CommitmentChanges,
    [property: Key(11)] double ReserveDeficit,
    [property: Key(12)] int Alert,
    [property: Key(13)] int AlertedAt,
    [property: Key(14)] (double Running, double OutageReserve)[] ResourceCosts,
    [property: Key(15)] (double ChargedMwh, double DischargedMwh)[]? StorageEnergy,
    [property: Key(16)] (double Net, double Required, double Mssc, double Deliverable)? Reserve,
    [property: Key(17)] (int Seconds, double Mw, double Mssc, double AceBefore)[]? Losses
)
{
    public static StoredInterval From(IntervalFacts f) =>
        new(
            StoredPoint.From(f.Point),
            [.. f.Scheduled],
            (f.Costs.Commitment, f.Costs.Dispatch, f.Costs.Reserve),
            [.. f.Events.Select(e => (e.Seconds, e.Kind, e.Element, e.Mw, e.Cause, e.Setting))],
            f.SolveSeconds,
            ReferenceEquals(f.Point, f.Dispatch.Setpoint) ? null : StoredPoint.From(f.Dispatch.Setpoint),
            [.. f.Dispatch.Calls.Select(c => (c.Unit, c.Point, c.Until))],
            (f.Dispatch.ShedAhead, f.Dispatch.ShortAhead, f.Dispatch.Held),
            [.. f.Trace.Select(s => (s.Seconds, s.FrequencyHz, s.LowestHz, s.ControlErrorMw, s.ShedMw, s.Overloaded))],
            f.RegulationMwh,
            [.. f.CommitmentChanges.Select(c => (c.Unit, c.FirstPeriod, c.On.ToArray()))],
            f.ReserveDeficit,
            f.Alert,
            f.AlertedAt,
            [.. f.Costs.ByResource],
            [.. f.StorageEnergy.Select(energy => (energy.ChargedMwh, energy.DischargedMwh))],
            f.Reserve is { } reserve ? (reserve.NetMw, reserve.RequiredMw, reserve.MsscMw, reserve.DeliverableMw) : null,
            [.. f.Losses.Select(loss => (loss.Seconds, loss.Mw, loss.MsscMw, loss.AceBeforeMw))]
        );

    public IntervalFacts Restore()
    {
        var point = Point.Restore();
        var dispatch = new Dispatch(Setpoint?.Restore() ?? point)
        {
            Calls = [.. Calls.Select(c => new UnitCall(c.Unit, c.Point, c.Until))],
            ShedAhead = Outlook.Shed,
            ShortAhead = Outlook.Short,
            Held = Outlook.Held,
        };
        var events = Events.Select(e => new GridEvent(e.Seconds, e.Kind, e.Element, e.Mw)
        {
            Cause = e.Cause,
            Setting = e.Setting,
        });
        return new(
            point,
            dispatch,
            [.. Scheduled],
            new IntervalCosts(Costs.Commitment, Costs.Dispatch, Costs.Reserve) { ByResource = [.. ResourceCosts] },
            [.. events]
        )
        {
            SolveSeconds = SolveSeconds,
            Trace = [.. Trace.Select(s => new PlantSample(s.Seconds, s.Hz, s.LowestHz, s.Error, s.Shed, s.Overloaded))],
            RegulationMwh = RegulationMwh,
            StorageEnergy =
            [
                .. (StorageEnergy ?? []).Select(energy => new StorageEnergy(energy.ChargedMwh, energy.DischargedMwh)),
            ],
            CommitmentChanges = [.. CommitmentChanges.Select(c => new CommitmentChange(c.Unit, c.FirstPeriod, [.. c.On]))],
            Reserve = Reserve is { } held ? new ContingencyReserve(held.Net, held.Required, held.Mssc, held.Deliverable) : null,
            Losses = [.. (Losses ?? []).Select(loss => new ResourceLoss(loss.Seconds, loss.Mw, loss.Mssc, loss.AceBefore))],
            ReserveDeficit = ReserveDeficit,
            Alert = Alert,
            AlertedAt = AlertedAt,
        };
    }
}
