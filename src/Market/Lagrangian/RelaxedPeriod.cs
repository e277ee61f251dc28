namespace GridOps.Market;

/// <summary>One period of the Lagrangian, in which each resource answers the prices alone.</summary>
/// <param name="firstStore">The place of the first stored energy's multiplier.</param>
internal sealed class RelaxedPeriod(int number, SingleUnit[] units, double[] multipliers, double[] violations, int firstStore)
{
    public int Number => number;

    /// <summary>The units' subproblems, already solved at these prices.</summary>
    public IReadOnlyList<SingleUnit> Units => units;

    /// <summary>Its terms so far, in $/h.</summary>
    public double Value { get; set; }

    /// <summary>Takes the cheaper end of a range at a marginal cost, and returns it.</summary>
    public double Choose(double marginal, double least, double most)
    {
        var chosen = marginal < 0 ? most : least;
        Value += marginal * chosen;
        return chosen;
    }

    public double StoredEnergyPrice(int store) => multipliers[firstStore + store];

    public void DrawStoredEnergy(int store, double mw) => violations[firstStore + store] += mw;
}
