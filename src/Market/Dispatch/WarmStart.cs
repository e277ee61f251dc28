using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>What one dispatch hands to the next: its basis, and the limits that it found it needed.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class WarmStart
{
    private readonly int _first;
    private readonly List<List<Limit>> _limits;

    internal WarmStart(int first, IEnumerable<StepSecurity> steps, Basis? basis)
    {
        _first = first;
        _limits = [.. steps.Select(step => step.Added)];
        Basis = basis;
    }

    internal Basis? Basis { get; }

    /// <summary>A point that is new to the window starts with the limits of the one before it.</summary>
    internal IEnumerable<Limit> LimitsAt(int point) => _limits[Math.Clamp(point - _first, 0, _limits.Count - 1)];
}
