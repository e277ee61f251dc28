using NodaTime;

namespace GridOps.Formats;

/// <summary>Adds to each day's recorded energy the prices and the curtailment that the user gave.</summary>
internal sealed class DayFigures(ReplaySettings settings, Action<string> note, Action<string> warn)
{
    /// <exception cref="Grid.InputException">A file cannot be used.</exception>
    public ImmutableArray<DayTotals> Of(IReadOnlyList<RecordedDay> days)
    {
        var gas = Prices(settings.GasPrice, PriceQuotes.OfGas, "Gas", "MMBtu");
        var carbon = Prices(settings.CarbonPrice, PriceQuotes.OfCarbon, "Carbon", "t");
        var curtailed = Curtailment();
        DayTotals Totals(RecordedDay day, int number) =>
            new(day.Mwh[CaisoFuels.NaturalGas], day.Mwh[CaisoFuels.LargeHydro], day.Mwh[CaisoFuels.Imports])
            {
                BatteriesMwh = day.Mwh.TryGetValue(CaisoFuels.Batteries, out var net) ? net : null,
                CurtailedSolarMwh = curtailed[number].SolarMwh,
                CurtailedWindMwh = curtailed[number].WindMwh,
                GasPrice = gas[number],
                CarbonPrice = carbon[number],
            };
        return [.. days.Select(Totals)];
    }

    private List<double?> Prices(GivenPrice given, Func<string, LocalDate, PriceQuotes> read, string what, string unit)
    {
        if (given.File is not { } path)
        {
            if (given.Figure is { } figure)
                note($"{what}: ${figure:0.00}/{unit}, as given.");
            return [.. settings.Dates.Select(_ => given.Figure)];
        }

        var quotes = read(path, settings.Date);
        var prices = settings.Dates.Select(quotes.On).ToList();
        WarnOfMissing(path, prices, "price", "the built-in one is used");
        if (prices.Min() is { } least && prices.Max() is { } most)
        {
            var range = least == most ? $"${least:0.00}" : $"${least:0.00} to ${most:0.00}";
            note($"{what}: {range}/{unit}, from {string.Join(", ", quotes.Conversions.Prepend(Path.GetFileName(path)))}.");
        }

        return prices;
    }

    private List<(double? SolarMwh, double? WindMwh)> Curtailment()
    {
        if (settings.CurtailmentFile is not { } path)
            return [.. settings.Dates.Select(_ => default((double?, double?)))];
        var days = settings.Dates.Select(new CurtailmentTable(path, settings.Date).On).ToList();
        WarnOfMissing(path, [.. days.Select(day => day.SolarMwh ?? day.WindMwh)], "curtailment", "none of it is used there");
        if (days.Exists(day => day != default))
            note(
                $"Curtailed: {days.Sum(day => day.SolarMwh):N0} MWh of solar and {days.Sum(day => day.WindMwh):N0} MWh of wind, "
                    + $"from {Path.GetFileName(path)}."
            );
        return days;
    }

    private void WarnOfMissing(string path, List<double?> values, string what, string consequence)
    {
        var missing = settings.Dates.Where((_, day) => values[day] is null).Select(date => $"{date:yyyy-MM-dd}").ToList();
        if (missing.Count > 0)
            warn($"{path} has no {what} for {Imports.Listed(missing)}, so {consequence}.");
    }
}
