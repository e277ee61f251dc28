using System.Collections;
using System.Globalization;
using GridOps.Optimization;

namespace GridOps.Tests;

/// <summary>The library and <c>gridops run</c> are two ways into one run.</summary>
public class SameAsCommandTests : Scratch
{
    private static readonly string ThreeBuses = Samples.Of("case");

    private static List<string> TablesIn(string folder) =>
        [
            .. Directory
                .GetFiles(folder, "*.csv", SearchOption.AllDirectories)
                .Select(file => Path.GetRelativePath(folder, file))
                .Order(StringComparer.Ordinal),
        ];

    /// <summary>The stored settings too, since an option need not show in a small case's tables.</summary>
    private static string SettingsIn(string folder)
    {
        using var store = Telemetry.RunStore.Open(folder);
        var settings = store.Settings;
        var options = settings with { Disturbances = [], Notes = [] };
        return string.Join('\n', [$"{options}", .. settings.Disturbances.Select(each => $"{each}"), .. settings.Notes]);
    }

    private async Task<ScenarioResult> AssertSame(Scenario scenario, string flags, params string[] more)
    {
        var expected = await Audited(["run", ThreeBuses, .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries), .. more]);
        var result = await scenario.SaveTo(In("library")).RunAsync();
        Assert.Equal(In("library"), result.Folder);
        Assert.Equal(SettingsIn(expected), SettingsIn(result.Folder));
        Assert.Equal(TablesIn(expected), TablesIn(result.Folder));
        foreach (var table in TablesIn(expected))
            Assert.Equal(File.ReadAllText(Path.Combine(expected, table)), File.ReadAllText(Path.Combine(result.Folder, table)));
        Assert.Equal(Figure(expected, "day_ahead.total_cost"), result.DayAheadCost);
        Assert.Equal(Figure(expected, "real_time.total_cost"), result.RealTimeCost);
        return result;
    }

    [Fact]
    public Task Every_kind_of_event_in_any_order() =>
        AssertSame(
            Scenario
                .Load(ThreeBuses)
                .Lose("wind", at: "00:30", lasting: "20m", share: 0.5)
                .LoadStep(7.5, at: "00:30", lasting: "10m", bus: "C")
                .LoadStep(-3, at: "03:30")
                .FailStart("peaker", at: "00:30", lasting: "30m")
                .Derate("coal", toMw: 70, at: "00:30", lasting: "1h")
                .Return("BC", at: "00:50")
                .Trip("BC", at: "00:30")
                .WithEventFile(Samples.Of("events.yaml")),
            "--trip BC@00:30 --return BC@00:50 --derate coal=70@00:30+1h --fail-start peaker@00:30+30m "
                + "--load-step C=7.5@00:30+10m --load-step=-3@03:30 --lose wind=50%@00:30+20m --events",
            Samples.Of("events.yaml")
        );

    [Fact]
    public Task Options_of_the_case_and_of_real_time()
    {
        var source = new CaseOptions
        {
            Date = new DateOnly(2021, 7, 4),
            Forecast = ForecastSource.Recorded,
            Seed = 7,
            PeakMw = 180,
            LineScale = 0.9,
            Contingencies = ContingencyList.Lines,
            PreventiveLines = true,
            InterconnectionMwPerHz = 800,
        };
        var realTime = new RealTimeOptions
        {
            Reserves = ReservePolicy.Fixed,
            Lookahead = 3,
            RecommitMinutes = 90,
            Cascades = false,
            RandomOutages = true,
        };
        return AssertSame(
            Scenario.Load(ThreeBuses, source).WithRealTime(realTime).WithSpeed(1e8),
            "--date 2021-07-04 --forecast recorded --seed 7 --peak 180 --line-scale 0.9 --contingencies lines --line-security preventive "
                + "--interconnection 800 --reserves fixed --lookahead 3 --recommit 90 --no-cascades --random-outages --speed 1e8"
        );
    }

    [Fact]
    public Task Options_of_the_commitment_and_a_dispatch_of_the_whole_day()
    {
        var dayAhead = new DayAheadOptions
        {
            Formulation = ScucFormulation.PW,
            Method = ScucMethod.Extensive,
            Solver = MipSolver.Scip,
            Gap = 0.001,
            TimeLimitSeconds = 500,
            IntraHourSecure = true,
            MarginMw = 2,
        };
        return AssertSame(
            Scenario.Load(ThreeBuses).WithDayAhead(dayAhead).WithRealTime(new() { WholeDay = true }),
            "--formulation pw --method extensive --solver scip --gap 0.001 --time-limit 500 --intra-hour-secure --margin 2 --lookahead day"
        );
    }

    [Fact]
    public async Task A_robust_commitment()
    {
        var scenario = Scenario
            .Load(
                ThreeBuses,
                new()
                {
                    LoadDeviation = 0.02,
                    WindDeviation = 0.3,
                    Contingencies = ContingencyList.None,
                }
            )
            .WithDayAhead(new() { LoadBudget = 1, WindBudget = 0.5 });
        var result = await AssertSame(
            scenario,
            "--load-deviation 2% --wind-deviation 30% --contingencies none --load-budget 1 --wind-budget 0.5"
        );
        AssertTypedAsWritten(result, "WorstCase");
    }

    [Fact]
    public async Task Every_cell_of_every_table_is_in_its_typed_row()
    {
        var scenario = Scenario.Load(ThreeBuses, new() { LineScale = 0.6 }).WithDayAhead(new() { Ac = true });
        var result = await AssertSame(scenario.Trip("gas", at: "01:05"), "--line-scale 0.6 --ac --trip gas@01:05");
        string[] ofOtherRuns = ["WorstCase", "FuelMix"];
        var tables = typeof(ResultTables).GetProperties().Select(property => property.Name).Except(ofOtherRuns).ToList();
        Assert.Equal(Directory.GetFiles(result.Folder, "*.csv").Length, tables.Count);
        Assert.All(tables, table => AssertTypedAsWritten(result, table));
    }

    [Theory]
    [InlineData(typeof(ContingencyList), typeof(ContingencySet))]
    [InlineData(typeof(ForecastSource), typeof(ForecastKind))]
    [InlineData(typeof(ScucFormulation), typeof(Formulation))]
    [InlineData(typeof(ScucMethod), typeof(SolveMethod))]
    [InlineData(typeof(ScucStatus), typeof(ScheduleStatus))]
    [InlineData(typeof(MipSolver), typeof(SolverKind))]
    [InlineData(typeof(ReservePolicy), typeof(ReserveMode))]
    [InlineData(typeof(GridSimulation), typeof(PlantKind))]
    [InlineData(typeof(Recommitment), typeof(RecommitMode))]
    public void The_library_offers_every_choice_that_the_engine_has(Type library, Type engine) =>
        Assert.Equal(Enum.GetNames(engine), Enum.GetNames(library));

    [Fact]
    public void A_user_needs_no_other_namespace()
    {
        var api = Directory
            .GetFiles(Path.Combine(Needs.Root, "src", "Simulator"), "PublicAPI.*")
            .SelectMany(File.ReadLines)
            .ToList();
        var others = Directory
            .GetDirectories(Path.Combine(Needs.Root, "src"))
            .Select(path => $"GridOps.{Path.GetFileName(path)}.");
        Assert.Contains(api, member => member.Contains("GridOps.Scenario.RunAsync"));
        Assert.All(others.Append("NodaTime."), other => Assert.DoesNotContain(api, member => member.Contains(other)));
    }

    private static void AssertTypedAsWritten(ScenarioResult result, string table)
    {
        var name = table == "Lmps" ? "prices" : System.Text.Json.JsonNamingPolicy.SnakeCaseLower.ConvertName(table);
        var lines = File.ReadAllLines(Path.Combine(result.Folder, $"{name}.csv")).Select(line => line.Split(',')).ToList();
        var rows = ((IEnumerable)typeof(ResultTables).GetProperty(table).GetValue(result.Tables)).Cast<object>().ToList();
        Assert.NotEmpty(rows);
        Assert.Equal(lines.Count - 1, rows.Count);
        foreach (var (index, column) in lines[0].Index())
        {
            var property = Assert.Single(rows[0].GetType().GetProperties(), each => Table.Key(each.Name) == Table.Key(column));
            var written = lines.Skip(1).Select(cells => cells[index]);
            Assert.Equal(written, rows.Select(row => AsWritten(property.GetValue(row), column)));
        }
    }

    private static string AsWritten(object value, string column) =>
        value switch
        {
            bool on when column == "on" => on ? "1" : "0",
            bool flag => flag ? "yes" : "no",
            DateTimeOffset time => Csv.Time(time),
            DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
            MarketStage market => Telemetry.Words.Of(market),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture),
        };
}
