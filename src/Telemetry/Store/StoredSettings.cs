using GridOps.Market;
using GridOps.Operations;
using GridOps.Optimization;
using MessagePack;

namespace GridOps.Telemetry;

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
    [property: Key(9)] (int Seconds, int Kind, string Element, double Amount, string Cause)[] Disturbances,
    [property: Key(10)] string[] Notes,
    [property: Key(11)] int Plant,
    [property: Key(12)] bool Cascades,
    [property: Key(13)] int Recommit,
    [property: Key(14)] int RecommitMinutes,
    [property: Key(15)] bool Ac,
    [property: Key(16)] (bool IntraHour, double MarginMw, double LoadBudget, double WindBudget, int Seed) Uncertainty
)
{
    public static StoredSettings From(RunSettings s) =>
        new(
            (int)s.Scope,
            (int?)s.Commitment.Formulation,
            (int)s.Commitment.Method,
            (int)s.Commitment.Solver,
            s.Commitment.Gap,
            s.Commitment.TimeLimitSeconds,
            (int)s.Dispatch.Reserves,
            s.Dispatch.Lookahead,
            (int)s.Dispatch.Method,
            [.. s.Disturbances.Select(d => (d.Seconds, (int)d.Kind, d.Element, d.Amount, d.Cause))],
            [.. s.Notes],
            (int)s.Plant,
            s.Cascades,
            (int)s.Recommit,
            s.RecommitMinutes,
            s.Commitment.Ac,
            (
                s.Commitment.IntraHourSecure,
                s.Commitment.MarginMw,
                s.Commitment.LoadBudget,
                s.Commitment.WindBudget,
                s.Commitment.Seed
            )
        );

    public RunSettings Restore() =>
        new()
        {
            Scope = (RunScope)Scope,
            Commitment = new()
            {
                Formulation = (Formulation?)Formulation,
                Method = (SolveMethod)Method,
                Solver = (SolverKind)Solver,
                Gap = Gap,
                Ac = Ac,
                IntraHourSecure = Uncertainty.IntraHour,
                MarginMw = Uncertainty.MarginMw,
                LoadBudget = Uncertainty.LoadBudget,
                WindBudget = Uncertainty.WindBudget,
                Seed = Uncertainty.Seed,
                TimeLimitSeconds = TimeLimitSeconds,
            },
            Dispatch = new()
            {
                Reserves = (ReserveMode)Reserves,
                Lookahead = Lookahead,
                Method = (SolveMethod)DispatchMethod,
            },
            Disturbances =
            [
                .. Disturbances.Select(d => new Disturbance(d.Seconds, (DisturbanceKind)d.Kind, d.Element)
                {
                    Amount = d.Amount,
                    Cause = d.Cause,
                }),
            ],
            Plant = (PlantKind)Plant,
            Cascades = Cascades,
            Recommit = (RecommitMode)Recommit,
            RecommitMinutes = RecommitMinutes,
            Notes = [.. Notes],
        };
}
