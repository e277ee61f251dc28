using GridOps.Formats;
using GridOps.Grid;
using GridOps.Operations;

namespace GridOps.Telemetry;

/// <summary>One figure of two runs. Its difference is the second less the first.</summary>
internal sealed record Difference(string Name, string Unit, double First, double Second)
{
    public double Change => Second - First;

    public bool Differs => Csv.Round(Change) != 0;
}

/// <summary>summary.json of <c>diff</c>.</summary>
/// <param name="FirstPart">When they first differ. Null where they never do.</param>
internal sealed record DiffSummary(
    string First,
    string Second,
    bool Same,
    double CostDifference,
    string? FirstPart,
    IReadOnlyList<Difference> Figures,
    IReadOnlyList<Difference> Fuels,
    IReadOnlyList<Difference> Accounts
);

/// <summary>Two runs side by side.</summary>
internal sealed class RunDiff
{
    /// <exception cref="InputException">One has no schedule.</exception>
    public RunDiff(RunStore first, RunStore second)
    {
        IsRealTime = first.LastPoint > 0 && second.LastPoint > 0;
        First = new ComparedRun(first, IsRealTime);
        Second = new ComparedRun(second, IsRealTime);
        Parting = FindParting();
        Figures = [.. AllFigures().Where(figure => double.IsFinite(figure.Change))];
        Fuels = ByName(run => run.ByFuel, "MWh");
        Accounts =
        [
            .. ByName(run => run.Accounts, "$").Where(each => each.Differs).OrderByDescending(each => Math.Abs(each.Change)),
        ];
    }

    public bool IsRealTime { get; }

    public ComparedRun First { get; }

    public ComparedRun Second { get; }

    /// <summary>The first point at which they differ, and in what. Null where there is none.</summary>
    public (RunPoint At, string What)? Parting { get; }

    public List<Difference> Figures { get; }

    public List<Difference> Fuels { get; }

    /// <summary>Those that differ, the largest change first.</summary>
    public List<Difference> Accounts { get; }

    public bool IsSame => Parting is null && Accounts.Count == 0 && !Figures.Concat(Fuels).Any(figure => figure.Differs);

    public Horizon Horizon => First.Store.System.Horizon;

    public DiffSummary Summary =>
        new(
            First.Store.Folder,
            Second.Store.Folder,
            IsSame,
            Second.Cost - First.Cost,
            Parting is var (at, _) ? Csv.Time(Horizon.TimeAfter(at.Minutes * (int)TimeSpan.SecondsPerMinute)) : null,
            Figures,
            Fuels,
            Accounts
        );

    private static IEnumerable<string> OnlyIn(RunPoint one, RunPoint other) =>
        (one.Facts?.Events ?? [])
            .Where(happened => happened.IsDisturbance)
            .Select(Words.Of)
            .Except((other.Facts?.Events ?? []).Select(Words.Of));

    private IEnumerable<Difference> AllFigures()
    {
        Difference Of(string name, string unit, Func<ComparedRun, double> value) => new(name, unit, value(First), value(Second));
        static double Highest(Tally tally) => tally.Happened ? tally.Highest : 0;
        if (IsRealTime)
            yield return Of("Real-time cost", "$", run => run.Cost);
        yield return Of("Day-ahead cost", "$", run => run.Summary.DayAhead.TotalCost);
        yield return Of("Demand", "MWh", run => run.Tallies.Load.Sum);
        yield return Of("Load shed", "MWh", run => run.Tallies.Shed.Sum);
        yield return Of("Worst single contingency", "MW", run => Highest(run.Tallies.WorstContingency));
        yield return Of("Mean LMP", "$/MWh", run => run.Tallies.MeanPrice);
        yield return Of("Highest LMP", "$/MWh", run => run.Tallies.Price.Highest);
        yield return Of("At the price cap", "h", run => run.Tallies.AtCap.Hours);
        yield return Of("Starts", "", run => run.Starts);
        if (IsRealTime)
            yield return Of("CO2", "t", run => run.Summary.RealTime!.Co2Tonnes);
    }

    private List<Difference> ByName(Func<ComparedRun, Dictionary<string, double>> values, string unit)
    {
        var first = values(First);
        var second = values(Second);
        return
        [
            .. first
                .Keys.Union(second.Keys)
                .Select(name => new Difference(name, unit, first.GetValueOrDefault(name), second.GetValueOrDefault(name))),
        ];
    }

    private (RunPoint, string)? FindParting()
    {
        using var others = Second.Points.GetEnumerator();
        foreach (var one in First.Points)
        {
            if (!others.MoveNext())
                return (one, "the second has ended");
            if (WhatDiffers(one, others.Current) is { } what)
                return (one, what);
        }

        return others.MoveNext() ? (others.Current, "the first has ended") : null;
    }

    private string? WhatDiffers(RunPoint one, RunPoint other)
    {
        if (OnlyIn(other, one).FirstOrDefault() is { } added)
            return $"in the second, {added}";
        if (OnlyIn(one, other).FirstOrDefault() is { } lacking)
            return $"in the first, {lacking}";
        if (Math.Abs(one.Point.Demand.Sum() - other.Point.Demand.Sum()) > Tally.NoticeableMw)
            return $"the load is {one.Point.Demand.Sum():#,0.##} MW against {other.Point.Demand.Sum():#,0.##}";

        var first = First.Store.System;
        var second = Second.Store.System;
        static double Output(PowerSystem system, RunPoint at, string name) =>
            system.ResourceNumber(name) is { } index ? at.Point.Output[index] : 0;
        var names = first.Resources.Concat(second.Resources).Select(resource => resource.Name);
        var outputs = names.Select(name => (Name: name, First: Output(first, one, name), Second: Output(second, other, name)));
        var furthest = outputs.DefaultIfEmpty().MaxBy(each => Math.Abs(each.First - each.Second));
        if (Math.Abs(furthest.First - furthest.Second) > Tally.NoticeableMw)
            return $"{furthest.Name} gives {furthest.First:#,0.##} MW against {furthest.Second:#,0.##}";
        var prices = (First: SystemFigures.MeanPrice(one.Point), Second: SystemFigures.MeanPrice(other.Point));
        return Math.Abs(prices.First - prices.Second) > RunTallies.Cent
            ? $"the mean LMP is {RunFindings.Price(prices.First)} against {RunFindings.Price(prices.Second)}"
            : null;
    }
}
