using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>Constraints beyond the steps' own security that enter a model as solutions break them.</summary>
internal interface IConstraintSource
{
    /// <summary>False if the solution breaks none.</summary>
    bool AddViolated(Solution solution, bool relaxed);
}

internal static class ConstraintGeneration
{
    /// <summary>Screens every step and adds what is violated. False means that the solution is secure.</summary>
    public static bool AddViolated(this IReadOnlyList<StepSecurity> steps, Solution solution, bool relaxed = false)
    {
        var found = steps.Select(step => (step, step.Screen(solution, relaxed))).ToList();
        var added = false;
        foreach (var cover in steps.Where(_ => relaxed).SelectMany(step => step.Covers))
            added |= cover.Tighten(solution);
        foreach (var (step, limits) in found)
        {
            foreach (var limit in limits)
                added |= step.Add(limit);
        }

        return added;
    }

    /// <summary>Solves, screens and adds until a pass finds nothing.</summary>
    public static SolveResult SolveSecurely(
        this IReadOnlyList<StepSecurity> steps,
        Func<SolveResult> solve,
        bool relaxed = false,
        IEnumerable<IConstraintSource>? others = null
    )
    {
        while (true)
        {
            var result = solve();
            if (result.Solution is not { } solution)
                return result;
            var added = steps.AddViolated(solution, relaxed);
            foreach (var source in others ?? [])
                added |= source.AddViolated(solution, relaxed);
            if (!added)
                return result;
        }
    }
}
