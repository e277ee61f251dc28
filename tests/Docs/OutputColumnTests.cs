using System.Text.Json;
using System.Text.RegularExpressions;
using GridOps.Telemetry;

namespace GridOps.Tests;

/// <summary>What the commands really write, against docs/columns.md and docs/summary.md.</summary>
public class OutputColumnTests : Scratch
{
    private static readonly string[] InputCopies = ["case", "worst-case", "site"];

    [Theory]
    [InlineData("drill @drill.yaml --unattended", "A run")]
    [InlineData("commit six-bus --load-budget 1", "A run")]
    [InlineData("dispatch @case", "One period")]
    [InlineData("flow @case --ac", "One period")]
    [InlineData("study year rts79 --days 2 --window 24 --cases conventional", "A year")]
    [InlineData("study ensemble @case --seeds 2", "An ensemble")]
    [InlineData("design @site", "A design")]
    public async Task Every_column_and_summary_key_has_its_line(string command, string section)
    {
        var folder = await Run(command);
        AssertTablesDescribed(folder);
        AssertKeysDescribed(KeysOf(Summary(folder)), section);
    }

    [Fact]
    public async Task Every_column_of_sampled_days_has_its_line() =>
        AssertTablesDescribed(await Run("sample six-bus --load-budget 1 --samples 1"));

    [Fact]
    public async Task A_comparison_holds_the_summaries_of_runs()
    {
        var folder = await Run("compare @case");
        AssertTablesDescribed(folder);
        AssertKeysDescribed(Summary(folder).EnumerateObject().SelectMany(run => KeysOf(run.Value)), "A run");
    }

    [Fact]
    public async Task A_sweep_holds_the_summaries_of_designs()
    {
        var folder = await Run("design @site --co2-weight 0 0.5");
        AssertTablesDescribed(folder);
        AssertKeysDescribed(KeysOf(Summary(folder)).Select(key => key.Replace("sweep.", "design.")), "A design");
    }

    [Theory]
    [InlineData(typeof(DayAheadSummary), "day_ahead")]
    [InlineData(typeof(RealTimeSummary), "real_time")]
    [InlineData(typeof(DrillSummary), "drill")]
    public void Keys_that_few_runs_write_have_their_lines_too(Type part, string name)
    {
        var written = part.GetProperties().Select(property => JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name));
        var described = Manual
            .NamesUnder("summary.md", "A run")
            .Select(key => key.Split('.'))
            .Where(path => path[0] == name)
            .Select(path => path[1]);
        Assert.Equal(written.Order(), described.Distinct().Order());
    }

    [Fact]
    public void The_errors_of_a_replay_have_their_lines()
    {
        var keys = typeof(BackcastError).GetProperties().Select(key => JsonNamingPolicy.SnakeCaseLower.ConvertName(key.Name));
        AssertKeysDescribed(keys.Select(key => $"backcast.natural_gas.{key}"), "A run");
        AssertColumnsDescribed(Backcast.FileName, string.Join(',', Backcast.Columns));
    }

    [Theory]
    [InlineData]
    [InlineData("--hourly")]
    public async Task Every_column_of_a_profile_has_its_line(params string[] flags)
    {
        var rows = Enumerable.Range(0, 25).Select(hour => $"{hour:00}:00,{1000 + 10 * hour}");
        var file = Write("demand-20210601.csv", string.Join('\n', rows.Prepend("Time,Current demand")));
        var (exit, output, errors) = await Gridops(["profile", file, .. flags]);
        Assert.True(exit == 0, errors);
        AssertColumnsDescribed(string.Join(' ', ["gridops profile", .. flags]), output.Split('\n')[0]);
    }

    private static void AssertTablesDescribed(string folder)
    {
        var tables = Directory
            .GetFiles(folder, "*.csv", SearchOption.AllDirectories)
            .Where(table => !InputCopies.Contains(Path.GetFileName(Path.GetDirectoryName(table))))
            .ToList();
        Assert.NotEmpty(tables);
        foreach (var table in tables)
            AssertColumnsDescribed(Path.GetFileName(table), File.ReadLines(table).First());
    }

    private static void AssertColumnsDescribed(string table, string header)
    {
        var described = string.Join(',', Manual.NamesUnder("columns.md", table));
        Assert.True(described == header, $"{table} has the columns {header}, but docs/columns.md describes '{described}'.");
    }

    private static void AssertKeysDescribed(IEnumerable<string> keys, string section)
    {
        // A word in capitals stands for any name.
        var patterns = Manual
            .NamesUnder("summary.md", section)
            .Select(key => $"^{Regex.Replace(Regex.Escape(key), "[A-Z]+", "[^.]+")}$")
            .ToList();
        Assert.NotEmpty(keys);
        Assert.DoesNotContain(keys, key => !patterns.Exists(pattern => Regex.IsMatch(key, pattern)));
    }

    private static JsonElement Summary(string folder) =>
        JsonElement.Parse(File.ReadAllText(Path.Combine(folder, "summary.json")));

    private static IEnumerable<string> KeysOf(JsonElement element, string path = "") =>
        element.ValueKind switch
        {
            JsonValueKind.Object => element.EnumerateObject().SelectMany(key => KeysOf(key.Value, $"{path}.{key.Name}")),
            JsonValueKind.Array => element.EnumerateArray().SelectMany(item => KeysOf(item, path)),
            _ => [path.TrimStart('.')],
        };

    /// <summary>Runs a command, in which @NAME is one of the samples, and returns its folder.</summary>
    private async Task<string> Run(string command)
    {
        var words = command.Split(' ').Select(word => word.StartsWith('@') ? Samples.Of(word[1..]) : word);
        var (exit, _, errors) = await Gridops([.. words, "--out", In("out")]);
        Assert.True(exit == 0, errors);
        return In("out");
    }
}
