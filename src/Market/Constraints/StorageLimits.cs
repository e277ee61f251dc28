using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

internal readonly record struct StoreStep(Linear Charge, Linear Discharge, Linear Level);

/// <summary>A store's rates, its level, and reserve that the level can sustain.</summary>
internal static class StorageLimits
{
    /// <summary>A step at which the store does nothing.</summary>
    public static void Idle(Snapshot snapshot, int number, Linear level) => snapshot.Stores[number] = new StoreStep(0, 0, level);

    /// <summary>The initial state. Returns whether the store may run in it.</summary>
    /// <param name="balances">Whether it may help to balance given outputs that do not meet the load.</param>
    public static bool Start(Snapshot snapshot, int number, bool balances = false)
    {
        var model = snapshot.Model;
        var store = snapshot.Case.Storage[number];
        var resource = snapshot.System.FirstStorage + number;
        snapshot.On[resource] = 1;
        Idle(snapshot, number, store.InitialMwh);
        if (!balances && (!store.RunsAtStart || snapshot.Case.Units.Any(unit => unit.InitialMw is not null)))
            return false;

        snapshot.Enter(Family.Output, resource);
        var now = new StoreStep(
            model.Continuous(0, store.ChargeMw.Mean(0)),
            model.Continuous(0, store.DischargeMw.Mean(0)),
            store.InitialMwh
        );
        snapshot.Stores[number] = now;
        snapshot.Output[resource] = now.Discharge - now.Charge;
        var reserve = Reserves.Offer(snapshot, resource, on: 1);
        snapshot.Enter(Family.Limits, resource);
        Sustain(
            snapshot,
            number,
            now.Level,
            reserve,
            Math.Min(store.MinMwh.Mean(0), store.InitialMwh),
            Math.Max(store.MaxMwh.Mean(0), store.InitialMwh)
        );
        return true;
    }

    /// <summary>
    /// One step on from <paramref name="before"/>. With <paramref name="trapezoid"/> the rates are values at the step's end.
    /// Where the level would be outside its limits if the store rested, it is brought back unless that would shed load.
    /// </summary>
    /// <param name="resting">In a dispatch, the level that the measured one leaks to by this step.</param>
    public static void Follow(Snapshot snapshot, int number, StoreStep before, bool trapezoid, double? resting = null)
    {
        var model = snapshot.Model;
        var store = snapshot.Case.Storage[number];
        var t = snapshot.Moment.Period;
        var hours = snapshot.Moment.Hours;
        var resource = snapshot.System.FirstStorage + number;
        var least = Math.Min(store.MinMwh.Mean(t), resting ?? double.PositiveInfinity);
        var most = Math.Max(store.MaxMwh.Mean(t), resting ?? 0);

        snapshot.Enter(Family.Output, resource);
        var now = new StoreStep(
            model.Continuous(0, store.ChargeMw.Mean(t)),
            model.Continuous(0, store.DischargeMw.Mean(t)),
            model.Continuous(least, most)
        );
        var gain = trapezoid ? 0.5 * (Stored(store, t, before) + Stored(store, t, now)) : Stored(store, t, now);
        model.Require(now.Level.EqualTo(Kept(store, t, hours) * before.Level + hours * gain));
        snapshot.PayForEnergy(store.ChargeCost.Mean(t) * now.Charge + store.DischargeCost.Mean(t) * now.Discharge);
        var output = now.Discharge - now.Charge;
        snapshot.Stores[number] = now;
        snapshot.On[resource] = 1;
        snapshot.Output[resource] = output;

        var reserve = Reserves.Offer(snapshot, resource, on: 1);
        snapshot.Enter(Family.Limits, resource);
        Sustain(snapshot, number, now.Level, reserve, least, most);

        var outsidePrice = snapshot.Case.LoadShedCost / 2;
        snapshot.Enter(Family.Limits, resource, 1);
        if (least < store.MinMwh.Mean(t))
            model.Require(now.Level + model.Slack(outsidePrice) >= store.MinMwh.Mean(t));
        if (most > store.MaxMwh.Mean(t))
            model.Require(now.Level - model.Slack(outsidePrice) <= store.MaxMwh.Mean(t));
    }

    /// <summary>The rate at which the level rises at a net output.</summary>
    public static double Gain(Storage store, int period, double output) =>
        output < 0 ? -output * store.ChargeEfficiency.Mean(period) : -output / store.DischargeEfficiency.Mean(period);

    /// <summary>The rate at which the level rises.</summary>
    public static Linear Stored(Storage store, int t, StoreStep step) =>
        store.ChargeEfficiency.Mean(t) * step.Charge - 1 / store.DischargeEfficiency.Mean(t) * step.Discharge;

    /// <summary>Its rates and its level leave room for its reserve.</summary>
    public static void Sustain(Snapshot snapshot, int number, Linear level, Band reserve, double least, double most)
    {
        var model = snapshot.Model;
        var store = snapshot.Case.Storage[number];
        var t = snapshot.Moment.Period;
        var output = snapshot.Output[snapshot.System.FirstStorage + number];
        var inward = store.ChargeEfficiency.Mean(t);
        var outward = 1 / store.DischargeEfficiency.Mean(t);
        model.Require(output + reserve.Up <= store.DischargeMw.Mean(t));
        model.Require(output - reserve.Down >= -store.ChargeMw.Mean(t));
        model.Require(level - store.SustainHours * outward * reserve.Up >= least);
        model.Require(level + store.SustainHours * inward * reserve.Down <= most);
    }

    /// <summary>The share of the level that is left after some hours.</summary>
    public static double Kept(Storage store, int period, double hours) => Math.Pow(1 - store.LossPerHour.Mean(period), hours);

    /// <summary>It charges or discharges, never both: under negative prices both at once would burn energy for pay.</summary>
    public static void ChooseDirection(Snapshot snapshot, int number)
    {
        var model = snapshot.Model;
        var store = snapshot.Case.Storage[number];
        var t = snapshot.Moment.Period;
        var step = snapshot.Stores[number];
        var charging = model.Binary();
        var discharging = store.MinChargeMw.Mean(t) > 0 || store.MinDischargeMw.Mean(t) > 0 ? model.Binary() : 1 - charging;
        model.Require(charging + discharging <= 1);
        model.Require(step.Charge <= store.ChargeMw.Mean(t) * charging);
        model.Require(step.Charge >= store.MinChargeMw.Mean(t) * charging);
        model.Require(step.Discharge <= store.DischargeMw.Mean(t) * discharging);
        model.Require(step.Discharge >= store.MinDischargeMw.Mean(t) * discharging);
    }
}
