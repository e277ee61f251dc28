using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Studies;

/// <summary>The units of one engine at one node in one hour (Mashayekh et al. 2018, eq. 17, 18 and 23).</summary>
internal abstract class EngineHour
{
    protected EngineHour(Model model, Engine engine, Size size)
    {
        MostOthers = (int)Math.Round(model.Highest(size.Amount));
        (Engine, Runs, Others) = (engine, model.Binary(), model.Count(MostOthers));
        model.Require(Runs <= size.Built);
        model.Require(Others <= size.Amount);
        model.Require(Others <= MostOthers * Runs);
    }

    public Engine Engine { get; }

    /// <summary>Whether any unit runs.</summary>
    public Linear Runs { get; }

    /// <summary>The units that run besides that one.</summary>
    public Linear Others { get; }

    public Linear Output { get; protected init; }

    public Linear Reserve { get; protected init; }

    public virtual Linear[] Integers => [Runs, Others];

    protected int MostOthers { get; }

    public static EngineHour Of(Model model, Engine engine, Size size, DesignProblem problem) =>
        problem.Secure && engine.RiseKw(problem.Site.RampSeconds) is var rise && rise < engine.UnitKw - engine.MinKw
            ? new UnitClasses(model, engine, size, rise)
            : new PooledUnits(model, engine, size);

    /// <summary>The site's reserve covers the largest unit, and the reserve that goes with it (eq. 32 to 36).</summary>
    public virtual void RequireCover(Model model, Linear reserve) =>
        model.Require(reserve - Reserve + Engine.UnitKw * Others >= Output);

    /// <summary>The output of each unit that runs, from the highest down.</summary>
    public abstract ImmutableArray<double> UnitKw(Solution solution);
}

/// <summary>
/// Units that can reach their maximum in time. Whichever is lost takes its whole size with it, so the paper's classes come to the
/// same as sharing the load evenly, which needs fewer whole numbers.
/// </summary>
internal sealed class PooledUnits : EngineHour
{
    public PooledUnits(Model model, Engine engine, Size size)
        : base(model, engine, size)
    {
        var (running, above) = (Runs + Others, model.Continuous(0, (engine.UnitKw - engine.MinKw) * (1 + MostOthers)));
        Output = engine.MinKw * running + above;
        Reserve = engine.UnitKw * running - Output;
        model.Require(Reserve >= 0);
    }

    public override ImmutableArray<double> UnitKw(Solution solution) =>
        Math.Round(solution[Runs + Others]) is var units ? [.. Enumerable.Repeat(solution[Output] / units, (int)units)] : [];
}

/// <summary>Units whose ramp limits their reserve: some at their minimum, some at their maximum, and one between (eq. 20 to 27).</summary>
internal sealed class UnitClasses : EngineHour
{
    private readonly Linear _atMaximum;
    private readonly Linear _anyAtMaximum;
    private readonly Linear _partialKw;
    private readonly Linear _partialReserve;

    /// <param name="rise">What a unit can add in time. The paper's eq. 25 and 27 print its minimum, where its size is meant.</param>
    public UnitClasses(Model model, Engine engine, Size size, double rise)
        : base(model, engine, size)
    {
        (_atMaximum, _anyAtMaximum) = (model.Count(MostOthers), model.Count(Math.Min(1, MostOthers)));
        (_partialKw, _partialReserve) = (model.Continuous(0, engine.UnitKw), model.Continuous(0, rise));
        model.Require(_atMaximum <= Others);
        model.Require(_atMaximum <= MostOthers * _anyAtMaximum);
        model.Require(_partialKw >= engine.MinKw * Runs);
        model.Require(_partialKw + _partialReserve <= engine.UnitKw * Runs);
        model.Require(_partialReserve <= rise * Runs);
        Output = _partialKw + engine.MinKw * AtMinimum + engine.UnitKw * _atMaximum;
        Reserve = _partialReserve + rise * AtMinimum;
    }

    public override Linear[] Integers => [.. base.Integers, _atMaximum, _anyAtMaximum];

    private Linear AtMinimum => Others - _atMaximum;

    public override void RequireCover(Model model, Linear reserve)
    {
        model.Require(reserve >= _partialKw + _partialReserve);
        model.Require(reserve >= Engine.UnitKw * _anyAtMaximum);

        // Whole units imply this, but without it the relaxation would get by with no spare unit.
        base.RequireCover(model, reserve);
    }

    public override ImmutableArray<double> UnitKw(Solution solution)
    {
        IEnumerable<double> Units(Linear count, double kw) => Enumerable.Repeat(kw, (int)Math.Round(solution[count]));
        return [.. Units(_atMaximum, Engine.UnitKw), .. Units(Runs, solution[_partialKw]), .. Units(AtMinimum, Engine.MinKw)];
    }
}
