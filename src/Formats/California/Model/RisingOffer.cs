using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>
/// An offer that is at the day's price of power for a usual output, and rises with the distance from that. It is in MMBtu/MWh, as a
/// heat rate is, so that it follows the cost of gas and carbon.
/// </summary>
/// <param name="PerGw">How much it rises for the first GW.</param>
/// <param name="SteeperAbove">The share by which that grows with each GW above the usual output.</param>
/// <param name="SteeperBelow">The same below it.</param>
/// <param name="StepMw">The width of a block.</param>
/// <param name="Steps">The blocks on each side, beyond which one more runs on to the limit.</param>
internal sealed record RisingOffer(double PerGw, double SteeperAbove, double SteeperBelow, double StepMw, int Steps)
{
    /// <summary>$/MWh. It is below the offers of solar, so it seldom sets a price.</summary>
    public const double LowestPrice = -45;

    /// <summary>The blocks of a resource that has a share of the whole.</summary>
    /// <param name="slopeBelow">For each day, a factor on the slope below the usual output.</param>
    public ImmutableArray<OfferBlock> Blocks(
        Series usualMw,
        double share,
        ReplayCalendar days,
        FuelPrices prices,
        Func<int, double>? slopeBelow = null
    )
    {
        double Price(double heatRate, int day) =>
            Math.Round(Math.Max(heatRate * prices.Burning(day), LowestPrice - prices.Power(day)), 2);
        OfferBlock Block(int step)
        {
            var gw = (step - 0.5) * StepMw / Calibration.MwPerGw;
            var heatRate = PerGw * gw * (1 + (gw > 0 ? SteeperAbove : SteeperBelow) * Math.Abs(gw));
            double Slope(int day) => gw < 0 && slopeBelow is not null ? slopeBelow(day) : 1;
            var upTo = usualMw.Select(mw => mw + Math.Round(share * step * StepMw));
            return new OfferBlock(upTo, days.ByDay(day => Price(heatRate * Slope(day), day)));
        }

        return [.. Enumerable.Range(-Steps, 2 * Steps + 2).Select(Block)];
    }
}
