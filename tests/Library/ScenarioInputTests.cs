using static GridOps.Tests.Synthetic;

namespace GridOps.Tests;

/// <summary>Bad input is refused with its place, its cause and a remedy.</summary>
public class ScenarioInputTests : Scratch
{
    private static readonly Scenario ThreeBuses = Scenario.Load(Samples.Of("case"));

    private static void AssertRefused(string message, Func<Scenario> build) =>
        Assert.Contains(message, Assert.Throws<ScenarioException>(build).Message);

    [Fact]
    public void A_case_or_its_options_are_refused_by_Load()
    {
        AssertRefused("rts25: there is no such file or built-in case", () => Scenario.Load("rts25"));
        AssertRefused("there is no such file", () => Scenario.Load("rts24", new() { LoadFiles = [In("missing.csv")] }));
        AssertRefused("Days is 0. Give a number from 1 to 366.", () => Scenario.Load("rts24", new() { Days = 0 }));
        AssertRefused("PeakMw is NaN.", () => Scenario.Load("rts24", new() { PeakMw = double.NaN }));
        AssertRefused("LoadDeviation is 5. Give a share", () => Scenario.Load("rts24", new() { LoadDeviation = 5 }));
        AssertRefused("9 is no ForecastSource", () => Scenario.Load("rts24", new() { Forecast = (ForecastSource)9 }));
    }

    [Fact]
    public void An_event_is_refused_by_the_method_that_gave_it()
    {
        AssertRefused("Trip gaz at 01:00: the case has no unit or line 'gaz'", () => ThreeBuses.Trip("gaz", at: "01:00"));
        AssertRefused("'noon' is not a time", () => ThreeBuses.Trip("gas", at: "noon"));
        AssertRefused("the run ends after 4 hours", () => ThreeBuses.Trip("gas", at: "05:00"));
        AssertRefused("'long' is not a length of time", () => ThreeBuses.Trip("gas", at: "01:00", lasting: "long"));
        AssertRefused("at least its minimum of 30", () => ThreeBuses.Derate("coal", toMw: 10, at: "01:00"));
        AssertRefused("'80' is not a share", () => ThreeBuses.Lose("wind", at: "01:00", share: 80));
        AssertRefused("'NaN' is not an amount", () => ThreeBuses.LoadStep(double.NaN, at: "01:00"));
        AssertRefused("there is no such file", () => ThreeBuses.WithEventFile(In("missing.yaml")));
    }

    [Fact]
    public void An_option_is_refused_by_the_method_that_gave_it()
    {
        AssertRefused("Gap is 1. Give a share below 1", () => ThreeBuses.WithDayAhead(new() { Gap = 1 }));
        AssertRefused("LoadBudget is -1.", () => ThreeBuses.WithDayAhead(new() { LoadBudget = -1 }));
        AssertRefused("Lookahead is 0.", () => ThreeBuses.WithRealTime(new() { Lookahead = 0 }));
        AssertRefused("takes no Lookahead", () => ThreeBuses.WithRealTime(new() { Lookahead = 6, WholeDay = true }));
        AssertRefused("RecommitMinutes is 7.", () => ThreeBuses.WithRealTime(new() { RecommitMinutes = 7 }));
        AssertRefused(
            "Recommit is Off",
            () => ThreeBuses.WithRealTime(new() { Recommit = Recommitment.Off, RecommitMinutes = 60 })
        );
        AssertRefused("speed is 0.", () => ThreeBuses.WithSpeed(0));
        AssertRefused("Name a folder.", () => ThreeBuses.SaveTo(" "));
    }

    [Fact]
    public async Task What_contradicts_itself_is_refused_before_a_folder_is_made()
    {
        async Task AssertNotRun(string message, Scenario scenario)
        {
            var error = await Assert.ThrowsAsync<ScenarioException>(() => scenario.SaveTo(In("run")).RunAsync());
            Assert.Contains(message, error.Message);
            Assert.False(Path.Exists(In("run")));
        }

        var tripped = ThreeBuses.Trip("gas", at: "01:00");
        await AssertNotRun("Trip gas at 02:00: gas trips again while it is out", tripped.Trip("gas", at: "02:00"));
        await AssertNotRun("gas is not out at that time", ThreeBuses.Return("gas", at: "02:00"));
        await AssertNotRun("would foresee the trips", tripped.WithRealTime(new() { WholeDay = true }));
        await AssertNotRun("is not a web address", ThreeBuses.StreamTo(new() { Address = "no address" }));
    }

    [Fact]
    public async Task A_case_without_a_schedule_names_the_unit()
    {
        var torn = Unit("torn", 10, 50, 10) with { Status = 1, InitialHours = -1, MinDownHours = 4 };
        var scenario = Scenario.Load(Folder(OneBus([100], Unit("G", 0, 200, 20), torn)));
        var error = await Assert.ThrowsAsync<NoSolutionException>(() => scenario.RunAsync());
        Assert.StartsWith("torn has no possible schedule", error.Message);
    }
}
