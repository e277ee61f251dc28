using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Studies;

internal enum DayMode
{
    /// <summary>To be solved as a linear program, so without what only whole numbers would give a meaning.</summary>
    Relaxed,

    Whole,

    /// <summary>Load may go unserved, to show why there is no design.</summary>
    Diagnosis,
}

/// <summary>The operation of one typical day, for sizes that are given or still to be chosen.</summary>
internal sealed class DayModel
{
    public DayModel(Model model, DesignProblem problem, SiteDay day, IReadOnlyList<Size> sizes, DayMode mode)
    {
        Day = day;
        Stores = problem
            .Candidates.Where(candidate => candidate.Technology is Store && !sizes[candidate.Number].IsAbsent)
            .ToDictionary(
                store => store.Number,
                store => new StoreDay(model, (Store)store.Technology, sizes[store.Number].Amount)
            );
        Hours = [.. Enumerable.Range(0, SiteDay.Hours).Select(hour => new HourModel(model, problem, this, hour, sizes, mode))];
        Objective = day.Count * Linear.Sum(Hours.Select(hour => hour.Objective));
    }

    public SiteDay Day { get; }

    /// <summary>By candidate.</summary>
    public IReadOnlyDictionary<int, StoreDay> Stores { get; }

    public ImmutableArray<HourModel> Hours { get; }

    /// <summary>Its part of the year's objective, which the caller adds to the model.</summary>
    public Linear Objective { get; }

    /// <summary>The whole numbers of a solution, by hour and candidate, which another model of the day can take over.</summary>
    public Dictionary<(int Hour, int Candidate), double[]> Commitment(Solution solution) =>
        Integers.ToDictionary(entry => entry.Key, entry => Array.ConvertAll(solution[entry.Variables], Math.Round));

    public IEnumerable<(Linear, double)> Fix(Dictionary<(int Hour, int Candidate), double[]> commitment) =>
        Integers.SelectMany(entry =>
            entry.Variables.Select((variable, i) => (variable, commitment.GetValueOrDefault(entry.Key)?[i] ?? 0))
        );

    private IEnumerable<((int Hour, int Candidate) Key, Linear[] Variables)> Integers =>
        Hours.SelectMany((hour, number) => hour.Integers.Select(entry => ((number, entry.Key), entry.Value)));
}
