using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>
/// In one period, the load at a bus is above its forecast, or a wind or solar plant is below its own, by a share of it.
/// </summary>
public sealed record Deviation(int Period, string Element, bool IsLoad, double Share);

/// <summary>The most expensive day that was found for a robust commitment, and by how many $ it exceeds the forecast day.</summary>
public sealed record WorstCase(double ExtraCost, ImmutableArray<Deviation> Deviations);

/// <summary>
/// Hao et al. 2022, eq. 19 to 21: in each period loads rise and wind falls, within their ranges and their budgets. A scenario gives,
/// for each group and member, the part of its range that it takes.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class UncertaintySet
{
    // Sampled errors: how long they last, and the standard deviations of a group's part and a member's, in ranges.
    private const double CorrelationHours = 6;
    private const double CommonSpread = 0.6;
    private const double OwnSpread = 0.3;

    // In place of a member: the error that its group has in common.
    private const int WholeGroup = -1;

    private readonly PowerSystem _system;

    public UncertaintySet(PowerSystem system, Formulation formulation, double loadBudget, double windBudget)
    {
        _system = system;
        var source = system.Case;
        var groups = new List<Group>();
        for (var t = 1; t <= system.Horizon.Periods; t++)
        {
            var read = Moment.OfPeriod(system.Horizon, t, formulation).Read;
            void Add(bool load, double budget, double range, IEnumerable<(int Index, double Mw)> forecasts)
            {
                ImmutableArray<(int, double)> members =
                [
                    .. forecasts
                        .Select(forecast => (forecast.Index, Mw: range * forecast.Mw))
                        .Where(member => member.Mw > Tolerance.NoticeableMw),
                ];
                if (budget > 0 && !members.IsEmpty)
                    groups.Add(new Group(t, load, Math.Min(budget, members.Length), range, members));
            }

            Add(
                true,
                loadBudget,
                source.LoadDeviation.Mean(t),
                system.Demand(read).Select((mw, bus) => (bus, mw - source.Buses[bus].FixedLoadMw))
            );
            Add(
                false,
                windBudget,
                source.WindDeviation.Mean(t),
                source.Renewables.Select(
                    (plant, i) => (source.Units.Length + i, plant.Weather is null ? 0 : read(plant.AvailableMw))
                )
            );
        }

        Groups = [.. groups];
    }

    internal ImmutableArray<Group> Groups { get; }

    /// <summary>The scenario that takes the most MW.</summary>
    internal double[][] Heaviest =>
        [.. Groups.Select(group => Budget.Spend(group.Budget, [.. group.Members.Select(member => member.Mw)]))];

    /// <summary>The case as it is on a day with these deviations. Each bus that deviates becomes a load zone of its own.</summary>
    public static Case Realise(Case source, IEnumerable<Deviation> deviations)
    {
        var horizon = source.Horizon;
        var byElement = deviations.ToLookup(deviation => (deviation.Element, deviation.IsLoad));
        Series Moved(Series series, string element, bool load, double scale = 1)
        {
            var factors = Enumerable.Repeat(scale, horizon.Periods + 1).ToArray();
            foreach (var deviation in byElement[(element, load)])
                factors[deviation.Period] *= 1 + (load ? deviation.Share : -deviation.Share);
            double At(int point)
            {
                var t = horizon.PeriodOf(point);
                return t > 0 ? double.Lerp(factors[t], factors[t - 1], t - (double)point / horizon.PointsPerPeriod) : scale;
            }

            return Series.Of(
                factors.Select((factor, t) => factor * series.Mean(t)),
                series.Ends.IsEmpty && source.EnergyBlocks ? null : factors.Select((factor, t) => factor * series.End(t)),
                series.Recorded.IsEmpty
                    ? null
                    : Enumerable
                        .Range(0, horizon.Points + 1)
                        .Select(point => At(point) * series.At(point, horizon.PointsPerPeriod))
            );
        }

        Renewable Plant(Renewable plant) =>
            !byElement.Contains((plant.Name, false))
                ? plant
                : plant with
                {
                    AvailableMw = Moved(plant.AvailableMw, plant.Name, false),
                    MinMw = Moved(plant.MinMw, plant.Name, false),
                };
        source = source with { Renewables = [.. source.Renewables.Select(Plant)] };
        if (!byElement.Any(element => element.Key.IsLoad))
            return source;
        static string ZoneOf(Bus bus) => $"bus {bus.Name}";
        static Bus InOwnZone(Bus bus) =>
            bus with
            {
                LoadZone = ZoneOf(bus),
                LoadShare = 1,
                ReactiveShare = bus.ReactiveShare / bus.LoadShare,
            };
        var loads = source
            .Buses.Where(bus => bus.LoadShare != 0)
            .Select(bus => KeyValuePair.Create(ZoneOf(bus), Moved(source.Loads[bus.LoadZone], bus.Name, true, bus.LoadShare)));
        return source with
        {
            Buses = [.. source.Buses.Select(bus => bus.LoadShare == 0 ? bus : InOwnZone(bus))],
            Loads = source.Loads.Clear().AddRange(loads),
        };
    }

    /// <summary>
    /// A synthetic day: errors that last for hours and are mostly common to a group, either way, scaled into the budgets.
    /// </summary>
    public ImmutableArray<Deviation> Sample(int seed, int day)
    {
        var chance = new Chance(seed, $"sampled day {day}");
        var kept = Math.Exp(-_system.Horizon.PeriodHours / CorrelationHours);
        var errors = new Dictionary<(bool, int), double>();
        double Next(bool load, int index)
        {
            var error = chance.Normal();
            if (errors.TryGetValue((load, index), out var last))
                error = kept * last + Math.Sqrt(1 - kept * kept) * error;
            errors[(load, index)] = error;
            return error;
        }

        return Describe(
            [
                .. Groups.Select(group =>
                {
                    var common = Next(group.IsLoad, WholeGroup);
                    var parts = group
                        .Members.Select(member =>
                            Math.Clamp(CommonSpread * common + OwnSpread * Next(group.IsLoad, member.Index), -1, 1)
                        )
                        .ToArray();
                    var scale = Math.Min(1, group.Budget / parts.Sum(Math.Abs));
                    return parts.Select(part => scale * part).ToArray();
                }),
            ]
        );
    }

    internal ImmutableArray<Deviation> Describe(double[][] scenario) =>
        [
            .. from each in Groups.Zip(scenario)
            from member in each.First.Members.Zip(each.Second)
            where member.Second != 0
            let name = each.First.IsLoad
                ? _system.Case.Buses[member.First.Index].Name
                : _system.Resources[member.First.Index].Name
            select new Deviation(each.First.Period, name, each.First.IsLoad, each.First.Range * member.Second),
        ];

    /// <summary>The buses or the resources that share one budget in one period, each with its range in MW.</summary>
    internal sealed record Group(
        int Period,
        bool IsLoad,
        double Budget,
        double Range,
        ImmutableArray<(int Index, double Mw)> Members
    );
}
