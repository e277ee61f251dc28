using GridOps.Market;
using GridOps.Operations;
using GridOps.Optimization;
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
    [property: Key(15)] (int Kind, string Element, double Mw)[] Shortfalls)
{
    public static StoredPoint From(OperatingPoint p) => new(
        p.Step, [.. p.On], [.. p.Output], [.. p.ReserveUp], [.. p.ReserveDown], [.. p.NonSpin], [.. p.Level], [.. p.Demand], [.. p.Shed], [.. p.Surplus],
        [.. p.Price], [.. p.Flow], [.. p.LinkFlow], p.Inflow, [.. p.Awards.Select(a => (a.Requirement, a.Resource, a.Mw))],
        [.. p.Shortfalls.Select(s => ((int)s.Kind, s.Element, s.Mw))]);

    public OperatingPoint Restore() => new()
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
        Awards = [.. Awards.Select(a => new Award(a.Requirement, a.Resource, a.Mw))],
        Shortfalls = [.. Shortfalls.Select(s => new Shortfall((ShortfallKind)s.Kind, s.Element, s.Mw))],
    };
}

[MessagePackObject(AllowPrivate = true)]
internal sealed record StoredSchedule(
    [property: Key(0)] int Formulation,
    [property: Key(1)] StoredPoint[] Periods,
    [property: Key(2)] int Status,
    [property: Key(3)] double CommitmentCost,
    [property: Key(4)] double DispatchCost,
    [property: Key(5)] double ReserveCost,
    [property: Key(6)] double PenaltyCost,
    [property: Key(7)] double Gap,
    [property: Key(8)] double Bound,
    [property: Key(9)] double ReservesMwh,
    [property: Key(10)] int Startups,
    [property: Key(11)] double Seconds,
    [property: Key(12)] int Rows)
{
    public static StoredSchedule From(Schedule s) => new(
        (int)s.Formulation, [.. s.Periods.Select(StoredPoint.From)], (int)s.Status, s.CommitmentCost, s.DispatchCost, s.ReserveCost, s.PenaltyCost,
        s.Gap, s.Bound, s.ReservesMwh, s.Startups, s.Seconds, s.Rows);

    public Schedule Restore() => new((Formulation)Formulation, [.. Periods.Select(period => period.Restore())])
    {
        Status = (ScheduleStatus)Status,
        CommitmentCost = CommitmentCost,
        DispatchCost = DispatchCost,
        ReserveCost = ReserveCost,
        PenaltyCost = PenaltyCost,
        Gap = Gap,
        Bound = Bound,
        ReservesMwh = ReservesMwh,
        Startups = Startups,
        Seconds = Seconds,
        Rows = Rows,
    };
}

[MessagePackObject(AllowPrivate = true)]
internal sealed record StoredInterval(
    [property: Key(0)] StoredPoint Point,
    [property: Key(1)] double[] Scheduled,
    [property: Key(2)] (double Commitment, double Dispatch, double Reserve) Costs,
    [property: Key(3)] (int Seconds, string Kind, string Element, double Mw)[] Events,
    [property: Key(4)] double SolveSeconds)
{
    public static StoredInterval From(IntervalFacts f) => new(
        StoredPoint.From(f.Point), [.. f.Scheduled], (f.Costs.Commitment, f.Costs.Dispatch, f.Costs.Reserve),
        [.. f.Events.Select(e => (e.Seconds, e.Kind, e.Element, e.Mw))], f.SolveSeconds);

    public IntervalFacts Restore() => new(
        Point.Restore(), [.. Scheduled], new IntervalCosts(Costs.Commitment, Costs.Dispatch, Costs.Reserve),
        [.. Events.Select(e => new GridEvent(e.Seconds, e.Kind, e.Element, e.Mw))])
    {
        SolveSeconds = SolveSeconds,
    };
}

[MessagePackObject(AllowPrivate = true)]
internal sealed record StoredSettings(
    [property: Key(0)] int Scope,
    [property: Key(1)] int? Formulation,
    [property: Key(2)] int Method,
    [property: Key(3)] int Solver,
    [property: Key(4)] double? Gap,
    [property: Key(5)] double TimeLimitSeconds,
    [property: Key(6)] int Reserves,
    [property: Key(7)] int Lookahead,
    [property: Key(8)] int DispatchMethod,
    [property: Key(9)] (int Seconds, int Kind, string Element)[] Disturbances,
    [property: Key(10)] string[] Notes)
{
    public static StoredSettings From(RunSettings s) => new(
        (int)s.Scope, (int?)s.Commitment.Formulation, (int)s.Commitment.Method, (int)s.Commitment.Solver, s.Commitment.Gap, s.Commitment.TimeLimitSeconds,
        (int)s.Dispatch.Reserves, s.Dispatch.Lookahead, (int)s.Dispatch.Method, [.. s.Disturbances.Select(d => (d.Seconds, (int)d.Kind, d.Element))], [.. s.Notes]);

    public RunSettings Restore() => new()
    {
        Scope = (RunScope)Scope,
        Commitment = new()
        {
            Formulation = (Formulation?)Formulation,
            Method = (SolveMethod)Method,
            Solver = (SolverKind)Solver,
            Gap = Gap,
            TimeLimitSeconds = TimeLimitSeconds,
        },
        Dispatch = new() { Reserves = (ReserveMode)Reserves, Lookahead = Lookahead, Method = (SolveMethod)DispatchMethod },
        Disturbances = [.. Disturbances.Select(d => new Disturbance(d.Seconds, (DisturbanceKind)d.Kind, d.Element))],
        Notes = [.. Notes],
    };
}
