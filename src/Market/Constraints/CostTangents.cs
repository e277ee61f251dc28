using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>
/// The curved part of a quadratic cost, a·x², held up by tangents that are added where a solution needs them (Kelley's cutting
/// planes). A few for each marginal unit give prices that thousands of chords would.
/// </summary>
internal sealed class CostTangents : IConstraintSource
{
    // $/MWh by which the slope of the nearest tangent may differ from the marginal cost.
    private const double PriceTolerance = 1e-4;

    private readonly Model _model;
    private readonly Linear _output;
    private readonly Linear _cost;
    private readonly double _quadratic;
    private readonly List<double> _touching = [0];

    /// <param name="output">From 0 to <paramref name="mostMw"/>.</param>
    public CostTangents(Snapshot snapshot, Linear output, double mostMw, double quadratic)
    {
        _model = snapshot.Model;
        _output = output;
        _quadratic = quadratic;
        _cost = _model.Continuous();
        snapshot.PayForEnergy(_cost);
        Touch(mostMw);
    }

    /// <summary>Adds the tangent at a solution's output. False means that one was near enough.</summary>
    public bool AddViolated(Solution solution, bool relaxed) => Touch(solution[_output]);

    private bool Touch(double mw)
    {
        if (_touching.Exists(known => 2 * _quadratic * Math.Abs(known - mw) <= PriceTolerance))
            return false;
        _touching.Add(mw);
        _model.Require(_cost >= _quadratic * mw * (2 * _output - mw));
        return true;
    }
}
