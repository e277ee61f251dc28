using GridOps.Grid;
using GridOps.Market;

namespace GridOps.Operations;

/// <summary>The energy that a battery took from the grid and gave to it in one interval, in MWh at its terminals.</summary>
internal readonly record struct StorageEnergy(double ChargedMwh, double DischargedMwh)
{
    public static StorageEnergy At(double mw, double hours) => new(Math.Max(0, -mw) * hours, Math.Max(0, mw) * hours);
}

/// <summary>
/// A battery's or a reservoir's energy balance within an interval. As in the dispatch, it counts as at its setpoint throughout; to that is added
/// what AGC and its governor move. While it is out of service it moves nothing.
/// </summary>
internal sealed class StorageMeter(ResourceModel store, int period, double startMwh, double setpointMw)
{
    private double _bookedHours;
    private double? _comingMw;

    public StorageEnergy Energy { get; private set; }

    /// <summary>The state of charge at the interval's end, if nothing more departs from the setpoint.</summary>
    public double Level => store.Filled(period, Drawn);

    private double Drawn =>
        startMwh * store.Retention(period, Horizon.PointHours)
        + store.Gain(period, -Energy.ChargedMwh)
        + store.Gain(period, Energy.DischargedMwh)
        + store.Gain(period, _comingMw ?? setpointMw) * (Horizon.PointHours - _bookedHours);

    /// <summary>Books one step, and returns the MWh by which it departed from the setpoint.</summary>
    /// <param name="rates">With any derate, and both 0 where it is out of service.</param>
    /// <param name="departureMw">From the straight line to the setpoint.</param>
    public double Book((double Least, double Most) rates, double departureMw, double hours)
    {
        _comingMw = Math.Clamp(setpointMw, rates.Least, rates.Most);
        var mw = Math.Clamp(setpointMw + departureMw, rates.Least, rates.Most);
        var step = StorageEnergy.At(mw, hours);
        Energy = new StorageEnergy(Energy.ChargedMwh + step.ChargedMwh, Energy.DischargedMwh + step.DischargedMwh);
        _bookedHours += hours;
        return hours * Math.Abs(mw - _comingMw.Value);
    }
}
