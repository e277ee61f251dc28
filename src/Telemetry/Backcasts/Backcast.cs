using GridOps.Formats;
using GridOps.Grid;
using GridOps.Market;

namespace GridOps.Telemetry;

/// <summary>A replay beside the record. Each array has a value for each five-minute point from 1, as far as the run has come.</summary>
internal sealed class Backcast(PowerSystem system, Schedule schedule, IReadOnlyList<SimulatedPoint> points, ReplayRecord record)
{
    public const string FileName = "fuel_mix.csv";
    public const string DayAheadPrice = "day_ahead_price";
    public const string RealTimePrice = "real_time_price";
    public const string PowerUnit = "MW";
    public const string PriceUnit = "$/MWh";

    public static IReadOnlyList<string> Columns { get; } = ["time", "fuel", "simulated_mw", "recorded_mw"];

    public Case Case => system.Case;

    public IReadOnlyList<SimulatedPoint> Points => points;

    public ReplayRecord Record => record;

    /// <summary>Those that were simulated or recorded, in the order of <see cref="CaisoFuels"/>.</summary>
    public IReadOnlyList<string> Fuels
    {
        get
        {
            var present = system.Resources.Select(resource => resource.Fuel).Union(record.Fuels.Keys).ToList();
            return [.. CaisoFuels.WorkedOut.Concat(CaisoFuels.Given).Intersect(present).Union(present)];
        }
    }

    private int PointsPerHour => system.Horizon.PointsPerPeriod;

    /// <summary>Null for a run that is no replay.</summary>
    public static Backcast? Of(RunStore store, Schedule schedule) =>
        store.Record is { } record
            ? new Backcast(store.System, schedule, SimulatedPoint.Of(store.System, store.Intervals), record)
            : null;

    public double[] Simulated(string fuel) => [.. points.Select(point => point.FuelMw.GetValueOrDefault(fuel))];

    /// <summary>NaN where the fuel was not recorded.</summary>
    public double[] Recorded(string fuel) =>
        record.Fuels.TryGetValue(fuel, out var mw) ? mw[1..(points.Count + 1)] : [.. points.Select(_ => double.NaN)];

    public double[] RecordedDemand() => record.Demand[1..(points.Count + 1)];

    /// <summary>A zone's LMP, or for null the mean of the zones, weighted by their load. A day-ahead price holds for its hour.</summary>
    public double[] SimulatedPrice(bool isDayAhead, string? zone)
    {
        var bus = zone is null ? -1 : Case.Buses.Select(each => each.Name).ToList().IndexOf(zone);
        double At(SimulatedPoint point, int index)
        {
            var period = schedule.Periods[index / PointsPerHour + 1];
            var prices = isDayAhead ? period.Price : point.Prices;
            if (prices.IsEmpty)
                return double.NaN;
            return bus >= 0 ? prices[bus] : prices.Zip(period.Demand, (price, mw) => price * mw).Sum() / period.Demand.Sum();
        }

        return [.. points.Select(At)];
    }

    public double[] RecordedPrice(RecordedPrice price) => [.. points.Select((_, index) => price.Hourly[index / PointsPerHour])];

    /// <summary>By fuel, then for each market over all its zones, and for each zone.</summary>
    public OrderedDictionary<string, BackcastError> Errors()
    {
        var errors = new OrderedDictionary<string, BackcastError>();
        void Add(string name, string unit, IEnumerable<(double Simulated, double Recorded)> hours)
        {
            if (BackcastError.Of(unit, hours) is { } error)
                errors.Add(name, error);
        }

        IEnumerable<(double, double)> HoursOf(RecordedPrice price) =>
            Hourly(SimulatedPrice(price.IsDayAhead, price.Zone)).Zip(price.Hourly);
        foreach (var fuel in Fuels)
            Add(fuel, PowerUnit, Hourly(Simulated(fuel)).Zip(Hourly(Recorded(fuel))));
        foreach (var market in record.Prices.GroupBy(price => price.IsDayAhead ? DayAheadPrice : RealTimePrice))
        {
            Add(market.Key, PriceUnit, market.SelectMany(HoursOf));
            foreach (var price in market.Where(price => price.Zone is not null))
                Add($"{market.Key}_{price.Zone!.ToLowerInvariant()}", PriceUnit, HoursOf(price));
        }

        return errors;
    }

    public void WriteFuelMix(string folder)
    {
        using var table = new StreamWriter(Path.Combine(folder, FileName));
        table.WriteRow(Columns);
        var columns = Fuels.Select(fuel => (Fuel: fuel, Simulated: Simulated(fuel), Recorded: Recorded(fuel))).ToList();
        for (var index = 0; index < points.Count; index++)
        {
            var time = Csv.Time(system.Horizon.TimeOf(index + 1));
            foreach (var (fuel, simulated, recorded) in columns)
                table.WriteRow(
                    time,
                    fuel,
                    Csv.Round(simulated[index]),
                    double.IsNaN(recorded[index]) ? null : Csv.Round(recorded[index])
                );
        }
    }

    /// <summary>The means of the whole hours.</summary>
    private IEnumerable<double> Hourly(double[] values) =>
        values.Chunk(PointsPerHour).Where(hour => hour.Length == PointsPerHour).Select(hour => hour.Average());
}
