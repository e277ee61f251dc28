using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>
/// Makes a commitment pay for the most expensive of the forecast and some scenarios, all of which it must be able to serve.
/// </summary>
internal sealed class RobustMaster : IConstraintSource
{
    private readonly Model _model;
    private readonly Linear _worstCase;
    private readonly Linear _paid;
    private readonly List<(List<StepSecurity> Limits, List<UnitCover> Covers, List<Linear> Costs)> _scenarios = [];

    /// <param name="forecastShare">
    /// A small weight on the forecast, which keeps its dispatch sensible. The objective can only fall by it, so bounds still hold.
    /// </param>
    public RobustMaster(CommitmentModel commitment, UncertaintySet set, IEnumerable<double[][]> scenarios, double forecastShare)
    {
        _model = commitment.Model;
        _worstCase = commitment.Model.Free();
        Forecast = Linear.Sum(commitment.Periods.Steps.SelectMany(step => step.EnergyCosts));
        _paid = (1 - forecastShare) * _worstCase + forecastShare * Forecast;
        _model.AddCost(_paid - Forecast);
        _model.Require(_worstCase >= Forecast);
        foreach (var scenario in scenarios)
        {
            Linear[][] parts = [.. scenario.Select(group => group.Select(part => (Linear)part).ToArray())];
            var cost = _model.CostOf(() =>
            {
                var day = new Recourse(_model, set, commitment.Formulation, commitment.Logic, commitment.Periods.Steps, parts);
                _scenarios.Add(
                    ([.. day.Steps.Select(step => new StepSecurity(step, outages: false, wholeStarts: false))], day.Covers, [])
                );
            });
            Charge(_scenarios[^1].Costs, cost);
        }
    }

    /// <summary>The running cost of the forecast.</summary>
    public Linear Forecast { get; }

    /// <summary>What a solution costs before any dispatch, and what it has allowed for the most expensive one.</summary>
    public (double FirstStage, double WorstCase) Costs(Solution solution) =>
        (solution.Objective - solution[_paid], solution[_worstCase]);

    public bool AddViolated(Solution solution, bool relaxed)
    {
        var added = false;
        foreach (var (limits, covers, costs) in _scenarios)
        {
            var overloads = _model.CostOf(() => added |= limits.AddViolated(solution));
            if (!overloads.IsZero)
                Charge(costs, overloads);
            foreach (var cover in covers.Where(_ => relaxed))
                added |= cover.Tighten(solution);
        }

        return added;
    }

    private void Charge(List<Linear> costs, Linear more)
    {
        costs.Add(more);
        _model.Require(_worstCase >= Linear.Sum(costs));
    }
}
