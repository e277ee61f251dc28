using GridOps.Grid;
using GridOps.Market;
using GridOps.Telemetry;

namespace GridOps.Studies;

/// <summary>What a microgrid design must withstand, and how it is solved.</summary>
public sealed record DesignOptions
{
    /// <summary>Whether the loss of any engine, array or battery must be covered.</summary>
    public bool Secure { get; init; } = true;

    /// <summary>From 0, for cost alone, to 1. Cost and CO2 each count as a share of the cheapest design's.</summary>
    public double Co2Weight { get; init; }

    public double Gap { get; init; } = 0.02;

    /// <summary>For each design, after which the best so far is kept.</summary>
    public double TimeLimitSeconds { get; init; } = 600;

    /// <summary>Whether the whole program is solved as one, which is slow, and serves as a cross-check.</summary>
    public bool WrittenOut { get; init; }

    /// <summary>Told the weight, the best objective and the bound as the search goes on.</summary>
    public Action<double, double, double>? Progress { get; init; }
}

/// <summary>The security-constrained design of an isolated multi-energy microgrid (Mashayekh et al. 2018).</summary>
public static class MicrogridDesign
{
    // With no weight on cost at all, any size that does no harm would be as good as the right one.
    private const double LeastCostWeight = 0.001;

    /// <exception cref="CaseException">The site's data contradict each other.</exception>
    /// <exception cref="NoScheduleException">No design serves the site, or none was found in time.</exception>
    public static Design Solve(Site site, DesignOptions? options = null, CancellationToken cancellation = default) =>
        Sweep(site, [options?.Co2Weight ?? 0], options, cancellation)[0];

    /// <summary>A design for each weight. Each is the best for its weight of all that were found, so the trade-off never turns back.</summary>
    /// <inheritdoc cref="Solve" path="/exception"/>
    public static ImmutableArray<Design> Sweep(
        Site site,
        IReadOnlyList<double> weights,
        DesignOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        if (!weights.All(weight => weight is >= 0 and <= 1))
            throw new ArgumentOutOfRangeException(nameof(weights), "A weight is from 0 to 1.");
        var (feeder, settings) = (new Feeder(site), options ?? new());
        if (site.PeakKw(Carrier.Electric) == 0)
            throw new InputException(
                $"{site.Name} has no electric load, so it is no microgrid. Add a column such as {site.Nodes[0].Name}:electric_kw to its loads."
            );
        var cheapest = Search(feeder, settings with { Co2Weight = 0 }, 0, cancellation);
        var scale = cheapest.Design.Co2Tonnes > 1e-9 ? cheapest.Design.TotalCost / cheapest.Design.Co2Tonnes : 0;
        var found = weights
            .Select(weight => weight == 0 ? cheapest : Search(feeder, settings with { Co2Weight = weight }, scale, cancellation))
            .ToList();
        return
        [
            .. found.Select(own =>
            {
                var best = found.Prepend(own).Append(cheapest).Select(other => other.Design).MinBy(own.Objective)!;
                var gap = Optimization.SolveResult.GapOf(own.Objective(best), own.Bound);
                var design = own.Design with
                {
                    Installed = best.Installed,
                    Hours = best.Hours,
                    Gap = gap,
                    Warnings = best.Warnings,
                };
                if (gap > settings.Gap + 1e-6)
                    design = design with
                    {
                        Warnings =
                        [
                            .. design.Warnings,
                            $"The search ended at a gap of {100 * gap:0.##}%, above the {100 * settings.Gap:0.##}% asked for. Raise --time-limit, or lower --steps.",
                        ],
                    };
                return DesignChecks.Apply(design, feeder);
            }),
        ];
    }

    /// <summary>The electric side of a design on its day of highest load, as a case that can be run and tripped.</summary>
    public static Case ToCase(Design design) => DesignCase.Runnable(design);

    private static Found Search(Feeder feeder, DesignOptions options, double scale, CancellationToken cancellation)
    {
        var (weight, costWeight) = (options.Co2Weight, Math.Max(LeastCostWeight, 1 - options.Co2Weight));
        var problem = new DesignProblem(feeder, options.Secure, costWeight, weight * scale);
        var clock = new SearchClock(
            options.TimeLimitSeconds,
            (best, bound) => options.Progress?.Invoke(weight, best, bound),
            cancellation
        );
        var search = new DesignSearch(problem, options.Gap, clock);
        try
        {
            if (!options.WrittenOut)
                search.Decompose();
            search.SolveWrittenOut();
        }
        catch (TimeoutException)
        {
            // What was found by then is kept.
        }
        catch (InfeasibleDayException error)
        {
            throw new NoScheduleException(Diagnosis.Of(problem, error.Day, cancellation));
        }

        var plan =
            search.Best
            ?? throw new NoScheduleException(
                clock.IsUp
                    ? $"No design was found within {options.TimeLimitSeconds} s. Raise --time-limit, or lower --steps."
                    : "Each day can be served, but no one design was found for all. Allow more or smaller engines, or a battery."
            );
        var capped = problem.Candidates.Where(each =>
            each.Technology.MaxSize is null
            && !plan.Sizes[each.Number].IsAbsent
            && plan.Sizes[each.Number].Amount.Constant >= 0.9999 * DesignProblem.MostAmount(each)
        );
        var design = plan.Design with
        {
            Secure = options.Secure,
            Co2Weight = weight,
            Co2Price = weight * scale / costWeight,
            Seconds = clock.Elapsed,
            Warnings =
            [
                .. capped.Select(each =>
                    $"{each.Technology.Name} at node {feeder.Site.Nodes[each.Node].Name} is as large as a technology with no stated limit may be. State one."
                ),
            ],
        };
        return new(design, search.Bound, other => costWeight * other.TotalCost + weight * scale * other.Co2Tonnes);
    }

    private sealed record Found(Design Design, double Bound, Func<Design, double> Objective);
}
