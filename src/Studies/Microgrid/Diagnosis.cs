using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Studies;

/// <summary>Says what cannot be served on a day, even with as much as may be built of everything.</summary>
internal static class Diagnosis
{
    private const double Seconds = 30;

    public static string Of(DesignProblem problem, SiteDay day, CancellationToken cancellation)
    {
        var (model, site) = (new Model(), problem.Site);
        var sizes = problem.Candidates.Select(each => new Size(
            1,
            each.Technology is Store ? model.Continuous(0, each.Most) : DesignProblem.MostAmount(each)
        ));
        var unserved = new DayModel(model, problem, day, [.. sizes], DayMode.Diagnosis)
            .Hours.SelectMany((hour, number) => hour.Unserved.Select(load => (Hour: number, Load: load)))
            .ToList();

        // Load is served before it is secured, and electricity before what is made of it.
        foreach (var (_, load) in unserved)
            model.AddCost(
                (
                    load.AfterOutage ? 1
                    : load.Carrier == Carrier.Electric ? 1e4
                    : 100
                ) * load.Kw
            );
        using var solver = new Solver(model);
        var solution = solver
            .Solve(
                new()
                {
                    Gap = 0.01,
                    Seconds = Seconds,
                    Cancellation = cancellation,
                }
            )
            .Solution;
        var missing = unserved
            .Select(each => (each.Hour, each.Load, Kw: solution?[each.Load.Kw] ?? 0))
            .Where(each => each.Kw > 1e-4)
            .ToList();
        if (missing.Count == 0)
            return $"No design serves the {day.Name} day within the limits of lines and voltages. Allow a source nearer the loads, or raise the limits.";

        var (hour, worst, kw) = missing
            .OrderBy(each => each.Load.AfterOutage)
            .ThenByDescending(each => Math.Round(each.Kw, 3))
            .First();
        var remedy = worst switch
        {
            { AfterOutage: true } =>
                "Raise max_units, allow more nodes or a battery, give nodes a curtailment_cost, or pass --contingencies none.",
            { Carrier: Carrier.Electric } =>
                "Allow more, smaller or nearer engines or a battery, or raise the limits of lines and voltages.",
            { Carrier: Carrier.Heating } => "Allow a boiler there, or a larger one, or lay a pipe to it that is large enough.",
            _ => "Allow a chiller there, or a larger one, and the power or heat that it needs: cold does not travel.",
        };
        var others = missing.Count - 1;
        return $"No design serves the site: {kw:#,0.##} kW of {worst.Carrier.ToString().ToLowerInvariant()} load at node {site.Nodes[worst.Node].Name} "
            + $"cannot be served{(worst.AfterOutage ? " after an outage" : "")} in hour {hour + 1} of the {day.Name} day"
            + $"{(others > 0 ? $", nor can {others} more loads and hours of that day" : "")}. {remedy}";
    }
}
