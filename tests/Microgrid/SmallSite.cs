namespace GridOps.Tests;

/// <summary>Small made-up sites. Without interest and over ten years, a year costs a tenth of each price.</summary>
internal static class SmallSite
{
    /// <summary>A unit costs $10,000 a year, and a kWh $0.25 and 0.5 kg.</summary>
    public static Engine Diesel { get; } =
        new("diesel", 100)
        {
            Nodes = ["A"],
            SizeCost = 1000,
            LifeYears = 10,
            Efficiency = 0.4,
            FuelCost = 0.1,
            FuelCo2 = 0.2,
        };

    public static Converter Converter(ConverterKind kind, double price, double efficiency = 1, string node = "A") =>
        new($"{kind}", kind)
        {
            Nodes = [node],
            SizeCost = price,
            LifeYears = 10,
            Efficiency = efficiency,
        };

    public static Store Store(Carrier carrier, double price) =>
        new($"{carrier}-store", carrier)
        {
            Nodes = ["A"],
            SizeCost = price,
            LifeYears = 10,
        };

    /// <summary>One day for the whole year, with half sun from 6 to 18 and its loads at the last node.</summary>
    public static Site Of(Func<Carrier, int, double> kw, int nodes, params Technology[] technologies) =>
        new("synthetic")
        {
            Nodes = [.. "AB"[..nodes].Select(name => new SiteNode($"{name}") { PowerFactor = 1 })],
            Lines = nodes == 1 ? [] : [new("AB", "A", "B", 0.01, 0.01)],
            Technologies = [.. technologies],
            InterestRate = 0,
            Days =
            [
                new(
                    1,
                    DayType.Week,
                    365,
                    SiteDay.Loads(nodes, (carrier, node, hour) => node == nodes - 1 ? kw(carrier, hour) : 0),
                    [.. Enumerable.Range(0, 24).Select(hour => hour is >= 6 and < 18 ? 0.5 : 0)]
                ),
            ],
        };

    public static Func<Carrier, int, double> Flat(double electric, double heating = 0, double cooling = 0) =>
        (carrier, _) => new[] { electric, heating, cooling }[(int)carrier];

    public static Site WithCurtailment(this Site site, double cost) =>
        site with
        {
            Nodes = [.. site.Nodes.Select(node => node with { CurtailmentCost = cost })],
        };
}
