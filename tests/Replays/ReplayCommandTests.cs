using GridOps.Telemetry;
using Microsoft.Playwright;

namespace GridOps.Tests;

public class ReplayCommandTests : MadeUpRecordings
{
    private const string Peak = "2022-09-06";

    private static readonly string[] WorkedOut = ["natural_gas", "imports", "hydro", "batteries"];

    private static string[] BuiltInRows => File.ReadAllLines(Path.Combine(Needs.Root, "days", $"{Peak}.csv"));

    private static Dictionary<string, string> Tables(string folder) =>
        Directory
            .GetFiles(folder, "*.csv", SearchOption.AllDirectories)
            .ToDictionary(path => Path.GetRelativePath(folder, path), File.ReadAllText);

    private static string Flattened(string[] lines)
    {
        var rows = lines.Select(line => line.Split(',')).ToList();
        foreach (var column in WorkedOut.Select(fuel => Array.IndexOf(rows[0], fuel)))
        {
            var mean = rows.Skip(1).Average(row => double.Parse(row[column]));
            foreach (var row in rows.Skip(1))
                row[column] = $"{mean:0.00}";
        }

        return string.Join('\n', rows.Select(row => string.Join(',', row)));
    }

    private async Task<Case> Converted(params string[] arguments)
    {
        var folder = In($"case-{Guid.NewGuid():N}");
        var (exit, _, errors) = await Gridops(["convert", .. arguments, "--out", folder]);
        Assert.True(exit == 0, errors);
        return CaseLoader.Load(folder);
    }

    [Fact]
    public async Task Flattening_gas_imports_hydro_and_batteries_changes_nothing_but_the_comparison()
    {
        var real = await Audited("replay", Peak, "--plant", "ideal");

        // The library makes the second run, so this also shows that it replays as the command does.
        var options = new ReplayOptions { Data = [Write("flat.csv", Flattened(BuiltInRows))] };
        var scenario = await Scenario.ReplayAsync(new DateOnly(2022, 9, 6), options);
        var flat = await scenario.WithRealTime(new() { Plant = GridSimulation.Ideal }).SaveTo(In("flat")).RunAsync();

        var expected = Tables(real);
        var actual = Tables(flat.Folder);
        Assert.Equal(expected.Keys.Order(), actual.Keys.Order());
        Assert.Equal(["fuel_mix.csv"], expected.Keys.Where(table => expected[table] != actual[table]));
        Assert.Equal(
            Rows(real, "fuel_mix.csv").Select(row => row.Number("simulated_mw")),
            flat.Tables.FuelMix.Select(row => row.SimulatedMw)
        );
        Assert.True(flat.MeanAbsoluteErrors["natural_gas"] > Figure(real, "backcast.natural_gas.mae"));
    }

    [Fact]
    public async Task A_replay_with_a_trip_passes_the_audit_and_its_report_opens_with_the_stacks_on_one_scale()
    {
        var chromium = Needs.Chromium();
        var prices = Write("prices.csv", Hours("PGAE", new(2022, 9, 6), 1, hour => hour == 5 ? "" : "150"));
        var run = await Audited("replay", Peak, "--trip", "diablo@03:00+1h", "--prices", prices);
        Assert.All(
            Rows(run, "fuel_mix.csv").Where(row => row.Text("fuel") == "nuclear" && row.Text("time").Contains("T03:30")),
            row => Assert.Equal((0, 2250), (row.Number("simulated_mw"), Math.Round(row.Number("recorded_mw") / 50) * 50))
        );
        Assert.Equal(23, Figure(run, "backcast.day_ahead_price_np15.hours"));

        using var playwright = await Playwright.CreateAsync();
        await using var browser = await playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = chromium, Args = ["--disable-background-networking"] }
        );
        var page = await browser.NewPageAsync();
        var problems = new List<string>();
        page.PageError += (_, error) => problems.Add(error);
        page.Console += (_, message) => problems.Add(message.Text);
        await page.GotoAsync(new Uri(Path.Combine(run, RunFolder.Report)).AbsoluteUri);
        var titles = await page.Locator("h2").AllTextContentsAsync();
        Assert.Equal(["Findings", "Simulated, MW", "Recorded, MW", "Errors"], titles.Take(4));
        foreach (var title in new[] { "Day-ahead LMP", "Net load", "Curtailment", "reserve", "CO₂" })
            Assert.Contains(titles, text => text.Contains(title));
        var simulated = page.GetByLabel("Simulated", new() { Exact = true });
        var recorded = page.GetByLabel("Recorded", new() { Exact = true });
        Assert.Equal((await simulated.BoundingBoxAsync()).Y, (await recorded.BoundingBoxAsync()).Y);
        Assert.Equal(await simulated.TextContentAsync(), await recorded.TextContentAsync());
        Assert.Empty(problems);
    }

    [Fact]
    public async Task Convert_writes_a_replayed_day_with_its_what_ifs_as_a_case_folder()
    {
        var real = await Converted(Peak);
        var changed = await Converted(Peak, "--batteries", "2", "--load-scale", "1.1");
        Assert.Equal(["NP15", "SP15", "ZP26"], real.Buses.Select(bus => bus.Name).Order());
        Assert.Equal(
            2 * real.Storage.Sum(store => store.DischargeMw.Highest),
            changed.Storage.Sum(store => store.DischargeMw.Highest),
            3
        );
        Assert.Equal(1.1, changed.PeakMw / real.PeakMw, 3);
    }

    [Fact]
    public async Task A_day_that_is_not_built_in_is_downloaded_once()
    {
        var asked = new List<string>();
        using var server = new StandIn(
            (request, _) =>
            {
                asked.Add(request.RawUrl);
                return (
                    200,
                    request.RawUrl.Contains("fuel")
                        ? FiveMinutes(FuelNames, _ => Fuels)
                        : FiveMinutes("Current demand", _ => "20000")
                );
            }
        );
        string[] arguments = ["2021-06-15", "--base-url", server.Address, "--cache", In("cache")];
        await Converted(arguments);
        Assert.Equal(20000, (await Converted(arguments)).PeakMw, 3);
        Assert.Equal(["/20210615/fuelsource.csv", "/20210615/demand.csv"], asked);
    }

    [Fact]
    public async Task A_day_that_cannot_be_downloaded_names_those_that_are_built_in()
    {
        using var server = new StandIn((_, _) => (404, ""));
        var (exit, _, errors) = await Gridops(
            "replay",
            "2021-06-15",
            "--base-url",
            server.Address,
            "--cache",
            In("cache"),
            "--out",
            In("out")
        );
        Assert.Equal(1, exit);
        Assert.Contains($"with --data, or replay a day that is built in: {Peak}", errors);
        Assert.False(Path.Exists(In("out")));
    }

    [Theory]
    [InlineData("replay yesterday", "'yesterday' is not a date")]
    [InlineData("replay 2022-09-06 --gas-price cheap", "Give a number from 0 to 1000, or a file.")]
    [InlineData("replay 2022-09-06 --data nowhere", "nowhere: there is no such file")]
    [InlineData("replay 2022-09-06 --trip Diabolo@18:00", "The nearest are")]
    [InlineData("convert rts24 --batteries 2", "--batteries goes with a replayed day")]
    [InlineData("convert 2022-09-06 --peak 100", "--peak does not go with a replayed day")]
    public async Task Bad_input_is_refused_before_anything_is_written(string command, string message)
    {
        var (exit, _, errors) = await Gridops([.. command.Split(' '), "--out", In("out")]);
        Assert.Equal(2, exit);
        Assert.Contains(message, errors);
        Assert.False(Path.Exists(In("out")));
    }

    [Fact]
    public async Task Recordings_are_never_replaced_by_results()
    {
        var input = Write("out/fuel_mix.csv", string.Join('\n', BuiltInRows));
        var (exit, _, errors) = await Gridops("replay", Peak, "--data", input, "--out", In("out"), "--force");
        Assert.Equal(2, exit);
        Assert.Contains("this input lies where the results go", errors);
        Assert.Equal(BuiltInRows, File.ReadAllLines(input));
    }
}
