using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>
/// How much of each service one step requires: what the case states, the forecast change in net load, and the larger of a share of
/// load and generation and a share of the most severe single contingency (BAL-002-WECC, R1).
/// </summary>
internal sealed class ReserveNeeds(PowerSystem system, Moment moment, double loadMw)
{
    private readonly Case _case = system.Case;
    private readonly double?[] _most = new double?[system.Case.Reserves.Length];

    /// <summary>A quantity summed over the services, in which a total counts in place of those within it, unless they exceed it.</summary>
    public static double Overall(Case source, Func<ReserveRequirement, double> quantity)
    {
        double WithHigher(ReserveRequirement service)
        {
            var higher = source.Reserves.Where(other => other.CountsToward == service.Name).Sum(WithHigher);
            return service.IsTotal ? Math.Max(quantity(service), higher) : quantity(service) + higher;
        }

        return source.Reserves.Where(service => service.CountsToward is null).Sum(WithHigher);
    }

    /// <summary>At a point whose outputs and reserves are known.</summary>
    public double At(
        ReserveRequirement service,
        IReadOnlyList<bool> on,
        IReadOnlyList<double> output,
        IReadOnlyList<double> reserveUp
    )
    {
        var imports = Interties.Sum(tie => output[tie]);
        var largestLoss = _case.Units.Select((unit, i) => unit.SingleLossShare * (output[i] + reserveUp[i])).Append(0).Max();
        return Need(service, Stated(service, plant => on[plant]), imports, largestLoss);
    }

    /// <summary>No dispatch requires more. It is known before any resource has entered the model.</summary>
    public double Most(int number) => _most[number] ??= Most(_case.Reserves[number]);

    /// <summary>No commitment requires less: the imports are at their highest, and only the units that must run can be lost.</summary>
    public double Least(int number)
    {
        var service = _case.Reserves[number];
        var imports = _case.Interties.Sum(tie => tie.ImportMw.Highest);
        var mustRun = _case.Units.Where(unit => unit.Status.Mean(moment.Period) == 1);
        var largestLoss = mustRun.Select(unit => unit.SingleLossShare * unit.MinMw.Mean(moment.Period)).Append(0).Max();
        return Need(service, Stated(service, _ => true), imports, largestLoss);
    }

    /// <summary>In a model, once its resources are there: a constant, or a variable where their outputs bear on it.</summary>
    public Linear In(Snapshot snapshot, ReserveRequirement service)
    {
        var model = snapshot.Model;
        var stated = Stated(service, plant => !snapshot.On[plant].IsZero);
        var ofLoad = stated + OfLoad(service, Linear.Sum(Interties.Select(tie => snapshot.Output[tie])));
        List<Linear> floors = [0, stated, ofLoad];
        double Least() => floors.Max(floor => -model.Highest(-floor));

        // Few units are large enough to matter, and only they get a row.
        var least = Least();
        foreach (var (i, unit) in _case.Units.Index())
        {
            var share = service.LargestLossShare * unit.SingleLossShare;
            if (share > 0 && stated + share * unit.MaxMw.Highest > least)
                floors.Add(stated + share * (snapshot.Output[i] + snapshot.ReserveUp[i]));
        }

        least = Least();
        if (floors.TrueForAll(floor => model.Highest(floor) <= least))
            return least;
        var required = least + snapshot.Slack(Reserves.LeastPrice);
        foreach (var floor in floors)
            model.Require(required >= floor);
        return required;
    }

    private IEnumerable<int> Interties => _case.Interties.Select(tie => system.ResourceNumber(tie.Name)!.Value);

    private double Most(ReserveRequirement service)
    {
        var exports = _case.Interties.Sum(tie => Math.Max(0, tie.ExportMw.Highest));
        var largestLoss = _case.Units.Select(unit => unit.SingleLossShare * unit.MaxMw.Highest).Append(0).Max();

        // The plants that lessen the change in net load may be out of service.
        bool AddsToTheRamp(int plant) => RampFor(service, _case.Renewables[plant - _case.Units.Length]) > 0;
        return Need(service, Stated(service, AddsToTheRamp), -exports, largestLoss);
    }

    private double Need(ReserveRequirement service, double stated, double imports, double largestLoss) =>
        Math.Max(0, stated + Math.Max(OfLoad(service, imports).Constant, service.LargestLossShare * largestLoss));

    private Linear OfLoad(ReserveRequirement service, Linear imports) =>
        service.LoadShare * loadMw + service.GenerationShare * (loadMw - imports);

    /// <param name="isInService">For a renewable plant, by its number among the resources.</param>
    private double Stated(ReserveRequirement service, Func<int, bool> isInService)
    {
        var mw = moment.Read(service.Mw);
        if (service is not { IsFlexibleRamp: true, FollowsNetLoad: true })
            return mw;
        var load = system.Demand(zone => Move(service, zone)).Sum() - _case.Buses.Sum(bus => bus.FixedLoadMw);
        var plants = _case.Renewables.Where((_, plant) => isInService(_case.Units.Length + plant));
        return mw + load + plants.Sum(plant => RampFor(service, plant));
    }

    /// <summary>The ramp that a plant's forecast asks of the others.</summary>
    private double RampFor(ReserveRequirement service, Renewable plant) => -Move(service, plant.AvailableMw);

    /// <summary>How far a series is forecast to move in a service's direction, within its minutes.</summary>
    private double Move(ReserveRequirement service, Series series) =>
        (service.Upward ? 1 : -1) * moment.Change(series, service.Minutes!.Value);
}
