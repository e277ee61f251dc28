using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Studies;

/// <summary>A store through a day that ends as it began (Mashayekh et al. 2018, eq. 13 to 15, 28 and 29).</summary>
internal sealed class StoreDay
{
    private readonly Model _model;
    private readonly Store _store;
    private readonly Linear _size;
    private readonly Linear[] _charge;
    private readonly Linear[] _discharge;

    // What it holds above its lowest level, at each hour's end.
    private readonly Linear[] _usable;

    public StoreDay(Model model, Store store, Linear size)
    {
        (_model, _store, _size) = (model, store, size);
        Linear[] Hourly(double share) =>
            [
                .. Enumerable
                    .Range(0, SiteDay.Hours)
                    .Select(_ =>
                    {
                        var variable = model.Continuous(0, share * model.Highest(size));
                        model.Require(variable <= share * size);
                        return variable;
                    }),
            ];
        (_charge, _discharge) = (Hourly(store.ChargePerHour), Hourly(store.DischargePerHour));
        _usable = Hourly(store.MaxLevel - store.MinLevel);
        for (var hour = 0; hour < SiteDay.Hours; hour++)
            model.Require(Level(hour).EqualTo((1 - store.LossPerHour) * Level(Before(hour)) + _charge[hour] - _discharge[hour]));
    }

    public Linear Level(int hour) => _usable[hour] + _store.MinLevel * _size;

    public Linear Intake(int hour) => 1 / _store.ChargeEfficiency * _charge[hour];

    public Linear Output(int hour) => _store.DischargeEfficiency * _discharge[hour] - Intake(hour);

    /// <summary>What it can give for so many hours, whenever in the hour it is called on.</summary>
    public Linear Ready(int hour, double hours)
    {
        var rate = _model.Continuous();
        _model.Require(rate <= _store.DischargePerHour * _size);
        _model.Require(hours * rate <= _usable[hour]);
        _model.Require(hours * rate <= _usable[Before(hour)]);
        return _store.DischargeEfficiency * rate;
    }

    /// <summary>The paper does without this, but a battery would then burn what an engine's minimum leaves over.</summary>
    public Linear ChooseDirection(int hour)
    {
        var charging = _model.Binary();
        _model.Require(_charge[hour] <= _model.Highest(_charge[hour]) * charging);
        _model.Require(_discharge[hour] <= _model.Highest(_discharge[hour]) * (1 - charging));
        return charging;
    }

    private static int Before(int hour) => (hour + SiteDay.Hours - 1) % SiteDay.Hours;
}
