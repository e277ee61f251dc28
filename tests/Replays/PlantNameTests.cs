namespace GridOps.Tests;

public class PlantNameTests
{
    private static readonly string[] Names =
    [
        "Diablo Canyon 1",
        "Diablo Canyon 2",
        "Alamitos",
        "Alamitos steam 3",
        "Los Medanos",
        "Los Esteros",
        "G1",
    ];

    private static readonly PowerSystem System = new(
        Synthetic.OneBus([100, 100], [.. Names.Select(name => Synthetic.Unit(name, 0, 50, 10))])
    );

    private static IEnumerable<string> Struck(EventVerb verb, string text) =>
        EventOrder
            .Sequence([EventArgument.Parse(verb, "--event", $"{text}@01:00", System.Horizon)], System)
            .Select(struck => struck.Element);

    [Theory]
    [InlineData("Diablo Canyon", "Diablo Canyon 1", "Diablo Canyon 2")]
    [InlineData("diablo", "Diablo Canyon 1", "Diablo Canyon 2")]
    [InlineData("diablo-canyon-2", "Diablo Canyon 2")]
    [InlineData("alamitos", "Alamitos")]
    [InlineData("medanos", "Los Medanos")]
    public void A_plants_name_trips_all_its_units(string typed, params string[] units) =>
        Assert.Equal(units, Struck(EventVerb.Trip, typed));

    [Theory]
    [InlineData(EventVerb.Trip, "los", "could be Los Medanos, Los Esteros")]
    [InlineData(EventVerb.Trip, "Diablo Canion", "The nearest are Diablo Canyon 1, Diablo Canyon 2")]
    [InlineData(EventVerb.Trip, "G", "The nearest are G1")]
    [InlineData(EventVerb.Derate, "diablo=20", "could be Diablo Canyon 1, Diablo Canyon 2")]
    public void A_name_that_is_in_doubt_is_refused_with_the_candidates(EventVerb verb, string typed, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Struck(verb, typed)).Message);
}
