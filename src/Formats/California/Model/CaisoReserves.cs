using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>CAISO's ancillary services, and what it calls on when they run short. Prices are in $/MWh.</summary>
internal static class CaisoReserves
{
    public const string Spinning = "spinning";
    public const string NonSpinning = "contingency";

    /// <summary>The cap on offers with verified costs, at which a shortage of energy is priced.</summary>
    public const double PriceCap = 2000;

    private const string RegulationUp = "regulation-up";
    private const string RegulationDown = "regulation-down";
    private const string RampUp = "flexible-ramp-up";
    private const string RampDown = "flexible-ramp-down";

    // BAL-002-WECC: this share of the load and of the generation, or the worst single loss, which is a unit of Diablo Canyon.
    private const double ContingencyShare = 0.03;
    private const double LargestLossMw = 1164;
    private const double SpinningShare = 0.5;
    private const double DeploymentMinutes = 10;

    /// <summary>What a resource that is running and follows dispatch can give. Spinning reserve counts as contingency reserve too.</summary>
    public static ImmutableArray<string> Online { get; } = [RegulationUp, RegulationDown, Spinning, RampUp, RampDown];

    public static ImmutableArray<ReserveRequirement> Of(Series load)
    {
        var toLargestLoss = Series.Of(
            load.Means.Select(mw => Math.Round(Math.Max(0, LargestLossMw - 2 * ContingencyShare * mw)))
        );
        return
        [
            Regulation(RegulationUp, 400),
            Regulation(RegulationDown, 500) with
            {
                Upward = false,
            },
            Contingency(Spinning, SpinningShare, toLargestLoss) with
            {
                CountsToward = NonSpinning,
                ShortfallCost = 100,
                ShedBelowShare = 1,
            },
            Contingency(NonSpinning, 1, toLargestLoss) with
            {
                IsTotal = true,
                Offline = true,
                Curve = [new(ShortMw: 70, Price: 500), new(ShortMw: 210, Price: 600)],
                ShortfallCost = 700,
            },
            FlexibleRamp(RampUp, errorMw: 300),
            FlexibleRamp(RampDown, errorMw: 100) with
            {
                Upward = false,
            },
        ];
    }

    /// <param name="neighboursCanSell">False where imports are held to the record, which has what was bought in an emergency.</param>
    public static ImmutableArray<EmergencyResource> Emergency(bool neighboursCanSell)
    {
        ImmutableArray<EmergencyResource> demandResponse =
        [
            DemandResponse(CaisoNetwork.South, 600),
            DemandResponse(CaisoNetwork.North, 250),
        ];
        var purchase = new EmergencyResource("Emergency purchase", CaisoNetwork.South, MaxMw: 500, Price: 1000)
        {
            Fuel = CaisoFuels.EmergencyPurchase,
            NoticeMinutes = 30,
            DurationHours = 4,
        };
        return neighboursCanSell ? [.. demandResponse, purchase] : demandResponse;
    }

    private static EmergencyResource DemandResponse(string zone, double mw) =>
        new($"Demand response {zone}", zone, mw, Price: 950)
        {
            Fuel = CaisoFuels.DemandResponse,
            NoticeMinutes = 30,
            DurationHours = 6,
        };

    private static ReserveRequirement Regulation(string name, double mw) =>
        new(name, mw)
        {
            Minutes = DeploymentMinutes,
            Regulation = true,
            ShortfallCost = 200,
        };

    private static ReserveRequirement Contingency(string name, double share, Series toLargestLoss) =>
        new(name, toLargestLoss.Select(mw => share * mw))
        {
            Minutes = DeploymentMinutes,
            LoadShare = share * ContingencyShare,
            GenerationShare = share * ContingencyShare,
        };

    /// <summary>The forecast change in net load over one interval, and its error. Downward, solar could give most of that.</summary>
    private static ReserveRequirement FlexibleRamp(string name, double errorMw) =>
        new(name, errorMw)
        {
            Minutes = Horizon.PointMinutes,
            IsFlexibleRamp = true,
            ShortfallCost = 247,
        };
}
