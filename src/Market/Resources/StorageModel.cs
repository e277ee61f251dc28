using GridOps.Grid;

namespace GridOps.Market;

/// <summary>A battery or other storage: its rates, its state of charge, and the reserve that this can sustain.</summary>
/// <param name="number">Its place among the case's storage.</param>
internal sealed partial class StorageModel(Storage storage, int index, int number) : ResourceModel(storage, index)
{
    public override int BuildOrder => 1;

    public override bool FollowsLoad => true;

    public override int? LevelNumber => number;

    public override double InitialMwh => storage.InitialMwh;

    public override double SpareMwh => storage.InitialMwh - storage.EndMinMwh;

    public override (double Least, double Most) Limits(Horizon horizon, int point, double outputMw) =>
        Rates(horizon.PeriodOf(point));

    public override double CostPerHour(int period, double mw) =>
        mw * (mw > 0 ? storage.DischargeCost.Mean(period) : -storage.ChargeCost.Mean(period));

    public override double Retention(int period, double hours) => Math.Pow(1 - storage.LossPerHour.Mean(period), hours);

    public override double Gain(int period, double mw) =>
        mw < 0 ? -mw * storage.ChargeEfficiency.Mean(period) : -mw / storage.DischargeEfficiency.Mean(period);

    public override (double Above, double Below) Room(OperatingPlan plan, OperatingPoint point, double highest, double lowest)
    {
        var period = plan.System.Horizon.PeriodOf(point.Step);
        var (least, most) = Rates(period);
        var sustained = Sustainable(period, point.Level[number], Math.Max(Tolerance.Rounding, storage.SustainHours));
        return (Math.Min(most - highest, sustained.Discharge), Math.Min(lowest - least, sustained.Charge));
    }

    public override Resource CarriedOver(GridState state, int first, Horizon window)
    {
        var carried = storage;
        if (state.Plan.OutOfService.Contains(Name))
            carried = storage with { ChargeMw = 0, DischargeMw = 0, MinChargeMw = 0, MinDischargeMw = 0, LossPerHour = 0 };
        var level = Math.Clamp(state.Recent[^1].Level[number], storage.MinMwh.Mean(1), storage.MaxMwh.Mean(1));

        // Half of what the rates allow, so that an end target is never what makes a window impossible.
        var gain = window.Hours / 2 * carried.ChargeMw.Lowest * carried.ChargeEfficiency.Lowest;
        var loss = window.Hours / 2 * carried.DischargeMw.Lowest;
        return carried with
        {
            InitialMwh = level,
            EndMinMwh = Math.Min(storage.EndMinMwh, level + gain),
            EndMaxMwh = Math.Max(storage.EndMaxMwh, level - loss),
        };
    }

    /// <summary>Its energy is priced by a multiplier of its own, in place of limits on its state of charge.</summary>
    public override double Respond(RelaxedPeriod period, double price)
    {
        var t = period.Number;
        var energyPrice = period.StoredEnergyPrice(number);
        var inward = storage.ChargeEfficiency.Mean(t);
        var outward = 1 / storage.DischargeEfficiency.Mean(t);
        var chargeCost = storage.ChargeCost.Mean(t) + price - energyPrice * inward;
        var dischargeCost = storage.DischargeCost.Mean(t) - price + energyPrice * outward;
        var charge = period.Choose(chargeCost, 0, storage.ChargeMw.Mean(t));
        var discharge = period.Choose(dischargeCost, 0, storage.DischargeMw.Mean(t));
        period.DrawStoredEnergy(number, outward * discharge - inward * charge);
        return discharge - charge;
    }

    public override double Respond(RelaxedPeriod period, ReserveRequirement service, double price)
    {
        if (storage.OfferFor(service) is not { } offer)
            return 0;
        var (least, most) = Rates(period.Number);
        return period.Choose(offer.Price - price, 0, most - least);
    }

    public override double Hold(GridState state) => 0;

    public override (double Low, double High) Reach(GridState state)
    {
        var period = state.Plan.System.Horizon.PeriodOf(state.NextPoint);
        var level = state.Recent[^1].Level[number] * Retention(period, Horizon.PointHours);
        var sustained = Sustainable(period, level, Horizon.PointHours);
        var charge = Math.Clamp(sustained.Charge, 0, storage.ChargeMw.Mean(period));
        var discharge = Math.Clamp(sustained.Discharge, 0, storage.DischargeMw.Mean(period));
        return (-charge, discharge);
    }

    public override double Target(Horizon horizon, int point, double setpointMw)
    {
        var (least, most) = Rates(horizon.PeriodOf(point));
        return Math.Clamp(setpointMw, least, most);
    }

    /// <summary>It may depart from its base point by as much as its state of charge could sustain for a whole interval.</summary>
    public override void Place(ref Station station, in Instant now)
    {
        var (least, most) = Rates(now.Period);
        var sustained = Sustainable(now.Period, now.LevelMwh, Horizon.PointHours);
        station.Follow(Math.Clamp(now.Toward(station.Target), least, most));
        station.High = Math.Min(most, station.Base + Math.Max(0, sustained.Discharge));
        station.Low = Math.Max(least, station.Base - Math.Max(0, sustained.Charge));
        station.Most = station.High;
        station.Least = station.Low;
    }

    public override double GovernedMw(int period) => storage.DischargeMw.Mean(period);

    private (double Least, double Most) Rates(int period) => (-storage.ChargeMw.Mean(period), storage.DischargeMw.Mean(period));

    /// <summary>The MW that would take it from a state of charge to each of its limits in some hours.</summary>
    private (double Charge, double Discharge) Sustainable(int period, double level, double hours)
    {
        var charge = (storage.MaxMwh.Mean(period) - level) / storage.ChargeEfficiency.Mean(period) / hours;
        var discharge = (level - storage.MinMwh.Mean(period)) * storage.DischargeEfficiency.Mean(period) / hours;
        return (charge, discharge);
    }
}
