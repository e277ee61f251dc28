using GridOps.Grid;
using GridOps.Operations;

namespace GridOps.Telemetry;

/// <summary>The sentences with which a report opens: what happened, which limits were missed, why prices were high, and who paid.</summary>
internal sealed class RunFindings(
    PowerSystem system,
    RunTallies tallies,
    IReadOnlyList<DisturbanceMeasures> disturbances,
    IReadOnlyList<Party> parties
)
{
    public const string DisturbancesTitle = "Disturbances";
    public const string AccountsTitle = "Accounts, in $";

    private const int MostDisturbances = 3;
    private const int MostEventsOfOne = 3;

    private readonly Horizon _horizon = system.Horizon;

    /// <summary>Whether the page has the network's map.</summary>
    public bool HasMap { get; init; }

    public static string Price(double dollars) => $"{(dollars < -RunTallies.Cent ? "-" : "")}${Math.Abs(dollars):#,0.00}/MWh";

    public List<Finding> All()
    {
        var missed = Limits().ToList();
        if (missed.Count == 0)
            missed.Add(new Finding("All load was served, and no line or reserve limit was missed.", RunCharts.ShortfallsTitle));
        return [.. Happenings(), .. missed, .. Prices(), .. Money()];
    }

    private static string Duration(double hours) =>
        hours < 1 ? $"{hours * TimeSpan.MinutesPerHour:0} minutes" : $"{hours:#,0.0} hours";

    private string Span(Tally tally) =>
        tally.First == tally.Last
            ? Duration(tally.Hours)
            : $"{Duration(tally.Hours)} from {tally.First!.Clock(_horizon)} to {tally.Last!.Clock(_horizon)}";

    private string Peak(Tally tally) => $"{tally.Highest:#,0.#} MW at {tally.AtHighest!.Clock(_horizon)}";

    private IEnumerable<Finding> Happenings()
    {
        var largest = disturbances.OrderByDescending(each => Math.Abs(each.Mw)).Take(MostDisturbances);
        foreach (var measures in largest.OrderBy(each => each.Seconds))
            yield return Describe(measures);
        if (disturbances.Count > MostDisturbances)
            yield return new Finding($"Those were the largest of {disturbances.Count:N0} disturbances.", DisturbancesTitle);
        if (!tallies.Load.Happened)
            yield break;
        var fuels = FuelBands
            .In(system)
            .Select(band => (band.Key.Name, Mwh: band.Sum(index => tallies.EnergyMwh[index])))
            .ToList();
        var most = fuels.DefaultIfEmpty((Name: "", Mwh: 0)).MaxBy(fuel => fuel.Mwh);
        var share =
            fuels.Count > 1
                ? $" The largest source was {most.Name.ToLowerInvariant()}, with {100 * most.Mwh / tallies.Load.Sum:0}% of the energy."
                : "";
        yield return new Finding($"Load peaked at {Peak(tallies.Load)}.{share}", RunCharts.GenerationTitle);
    }

    private Finding Describe(DisturbanceMeasures measures)
    {
        var others = measures.Events.Length > MostEventsOfOne ? $"; and {measures.Events.Length - MostEventsOfOne} more" : "";
        var text =
            $"{RunPoint.Clock(_horizon, measures.Seconds)}: {string.Join("; ", measures.Events.Take(MostEventsOfOne).Select(Words.Of))}{others}.";
        if (!measures.IsTimed)
            return new Finding(text, DisturbancesTitle);
        static string Took(double? minutes, bool inTime, int limit) =>
            minutes is null
                ? "not by the end"
                : $"after {minutes:0.#} minutes, {(inTime ? "within" : "past")} the {limit} allowed";
        const int Recovery = DisturbanceMeasures.RecoveryLimitMinutes;
        var recovered = Took(measures.RecoveryMinutes, measures.RecoveredInTime, Recovery);
        var restored = Took(
            measures.RestoredAfterMinutes,
            measures.RestoredInTime,
            Recovery + DisturbanceMeasures.RestorationLimitMinutes
        );
        var isLate = !measures.RecoveredInTime || !measures.RestoredInTime;
        return new Finding($"{text} ACE was back {recovered}; reserve was whole again {restored}.", DisturbancesTitle, isLate);
    }

    private IEnumerable<Finding> Limits()
    {
        static Finding Missed(string text, string shown = RunCharts.ShortfallsTitle) => new(text, shown, IsTrouble: true);
        if (tallies.Shed is { Happened: true } shed)
            yield return Missed($"{shed.Sum:#,0.##} MWh of load was shed, for {Span(shed)}: at most {Peak(shed)}.");
        if (tallies.WorstContingency is { Happened: true } worst)
        {
            var served = tallies.Shed.Happened ? "" : " That outage did not come, and all load was served.";
            yield return Missed(
                $"The grid was not N-1 secure for {Span(worst)}. At worst, losing {worst.Element} would have shed {Peak(worst)}.{served}"
            );
        }

        if (tallies.ServiceShort is { Happened: true } service)
            yield return Missed(
                $"A reserve requirement was short for {Span(service)}: '{service.Element}' most, by {Peak(service)}."
            );
        if (tallies.Overload is { Happened: true } overload)
            yield return Missed(
                $"A line was over its limit for {Span(overload)}: {overload.Element} most, by {Peak(overload)}.",
                RunCharts.LoadingTitle
            );
        if (tallies.Alert is { Happened: true } alert)
        {
            var called = tallies.Emergency.Happened ? $" Emergency resources gave up to {Peak(tallies.Emergency)}." : "";
            var level = $"It reached EEA {alert.Highest} at {alert.AtHighest!.Clock(_horizon)}.";
            yield return Missed(
                $"An energy emergency alert stood for {Duration(alert.Hours)}. {level}{called}",
                RunCharts.ReserveTitle
            );
        }
    }

    private IEnumerable<Finding> Prices()
    {
        if (tallies.Price is not { AtHighest: { } at } price)
            yield break;
        var lowest = at.Point.Price.Min();
        var isEverywhere = price.Highest - lowest <= RunTallies.Cent;
        var place = isEverywhere ? "at every bus" : $"at bus {price.Element} (the lowest was then {Price(lowest)})";
        var cause = new PriceCause(system, at, system.BusNumber(price.Element)).Describe();
        yield return new Finding(
            $"The highest LMP was {Price(price.Highest)}, at {at.Clock(_horizon)} {place}, because {cause}. The mean was {Price(tallies.MeanPrice)}.",
            HasMap && !isEverywhere ? NetworkMap.Heading : RunCharts.PricesTitle
        );
        if (tallies.AtCap.Happened)
            yield return new Finding(
                $"Prices sat at the cap of {Price(system.Case.LoadShedCost)} for {Span(tallies.AtCap)}.",
                RunCharts.PricesTitle,
                true
            );
        var binding = tallies.Binding.Where(line => line.Value.Happened).OrderByDescending(line => line.Value.Sum).ToList();
        if (binding is not [var (name, shadow), .. var others])
            yield break;
        var more = others.Count > 0 ? $" {others.Count} other {(others.Count == 1 ? "limit" : "limits")} bound too." : "";
        yield return new Finding(
            $"Congestion cost most on {name}, which bound for {Duration(shadow.Hours)}, at a shadow price of up to {Price(shadow.Highest)}.{more}",
            RunCharts.LoadingTitle
        );
    }

    private IEnumerable<Finding> Money()
    {
        var units = parties.Where(party => party.Kind == AccountKind.Unit).OrderByDescending(party => party.Profit).ToList();
        if (units.Count == 0)
            yield break;
        var paid = -parties.Where(party => party.Kind == AccountKind.Load).Sum(party => party.Total);
        var gained =
            units[0].Profit >= 1
                ? $"{units[0].Name} gained most, {SummaryLines.Dollars(units[0].Profit)}."
                : "No unit made a profit.";
        var lost =
            units[^1].Profit <= -1
                ? $"{units[^1].Name} lost most, {SummaryLines.Dollars(-units[^1].Profit)}."
                : "No unit made a loss.";
        yield return new Finding($"{gained} {lost} Load paid {SummaryLines.Dollars(paid)}.", AccountsTitle);
    }
}
