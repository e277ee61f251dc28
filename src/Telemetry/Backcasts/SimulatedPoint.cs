using GridOps.Grid;
using GridOps.Market;
using GridOps.Operations;

namespace GridOps.Telemetry;

/// <summary>What a replay did at one five-minute point, in the terms of the record.</summary>
/// <param name="FuelMw">For each fuel that the case has.</param>
/// <param name="Prices">The real-time LMP at each bus. Empty where no market set the outputs.</param>
internal sealed record SimulatedPoint(Dictionary<string, double> FuelMw, ImmutableArray<double> Prices)
{
    public double DemandMw { get; private init; }

    public double ShedMw { get; private init; }

    /// <summary>Available less output, for solar and for wind.</summary>
    public Dictionary<string, double> CurtailedMw { get; private init; } = [];

    /// <summary>What is awarded of each reserve requirement.</summary>
    public double[] ReserveMw { get; private init; } = [];

    public double ReserveShortfallMw { get; private init; }

    /// <summary>Tonnes an hour, with the starts of the interval.</summary>
    public double GasCo2 { get; private init; }

    /// <summary>Tonnes an hour.</summary>
    public double ImportedCo2 { get; private init; }

    /// <summary>From point 1 on.</summary>
    public static List<SimulatedPoint> Of(PowerSystem system, IEnumerable<IntervalFacts> intervals)
    {
        var points = new List<SimulatedPoint>();
        var lostShares = new Dictionary<string, double>();
        foreach (var facts in intervals.Skip(1))
        {
            foreach (var change in facts.Events.Where(happened => happened.Kind == GridEvent.Weather))
                lostShares[change.Element] = change.Setting ?? 0;
            points.Add(Of(system, facts, lostShares));
        }

        return points;
    }

    private static SimulatedPoint Of(PowerSystem system, IntervalFacts facts, Dictionary<string, double> lostShares)
    {
        var source = system.Case;
        var point = facts.Point;
        var fuels = new Dictionary<string, double>();
        foreach (var (index, resource) in system.Resources.Index())
            fuels[resource.Fuel] = fuels.GetValueOrDefault(resource.Fuel) + point.Output[index];

        var curtailed = new Dictionary<string, double>();
        foreach (var (number, plant) in source.Renewables.Index())
        {
            var index = source.Units.Length + number;
            if (plant.Weather is not { } weather || !point.On[index])
                continue;
            var weatherMw = plant.AvailableMw.At(point.Step, source.Horizon.PointsPerPeriod);
            var available = weatherMw * (1 - lostShares.GetValueOrDefault(plant.Name));
            curtailed[weather] = curtailed.GetValueOrDefault(weather) + Math.Max(0, available - point.Output[index]);
        }

        var reserves = new double[source.Reserves.Length];
        foreach (var award in point.Awards)
            reserves[award.Requirement] += award.Mw;
        return new SimulatedPoint(fuels, point.Price)
        {
            DemandMw = point.Demand.Sum(),
            ShedMw = point.Shed.Sum(),
            CurtailedMw = curtailed,
            ReserveMw = reserves,
            ReserveShortfallMw = point.Total(ShortfallKind.ReserveShortfall),
            GasCo2 = RealTimeSummary.Consumed(source, facts, source.EmissionsOf) / Horizon.PointHours,
            ImportedCo2 = source.Interties.Sum(tie =>
                tie.Co2TonnesPerMwh * Math.Max(0, point.Output[system.ResourceNumber(tie.Name)!.Value])
            ),
        };
    }
}
