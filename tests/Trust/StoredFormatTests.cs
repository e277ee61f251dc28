using System.Text.Json;
using Microsoft.Data.Sqlite;

namespace GridOps.Tests;

/// <summary>What an earlier release stored opens whole. The samples are never made again: a new format gets a folder of its own.</summary>
public class StoredFormatTests : Scratch
{
    private string Sample(string name) => Path.Combine(Samples.Copy(Samples.Of(""), In("sample")), name);

    private static void Execute(string store, string sql)
    {
        using var connection = new SqliteConnection($"Data Source={store};Pooling=false");
        connection.Open();
        using var command = new SqliteCommand(sql, connection);
        command.ExecuteNonQuery();
    }

    /// <summary>Later releases may add to a summary, and times are their own.</summary>
    private static void AssertHolds(JsonElement stored, JsonElement now)
    {
        if (stored.ValueKind == JsonValueKind.Object)
            Assert.All(stored.EnumerateObject().Where(entry => entry.Name != "seconds"), entry => AssertHolds(entry.Value, now.GetProperty(entry.Name)));
        else if (stored.ValueKind == JsonValueKind.Array)
            Assert.All(stored.EnumerateArray().Index(), item => AssertHolds(item.Item, now[item.Index]));
        else
            Assert.Equal(stored.ToString(), now.ToString());
    }

    [Theory]
    [InlineData("run", "report")]
    [InlineData("drill-run", "report")]
    [InlineData("year", "resume")]
    [InlineData("ensemble", "resume")]
    public async Task A_store_alone_gives_the_tables_that_its_release_wrote(string name, string command)
    {
        var (stored, folder) = (Samples.Of(name), Directory.CreateDirectory(In(name)).FullName);
        var store = Directory.GetFiles(stored, "*.db").Single();
        File.Copy(store, Path.Combine(folder, Path.GetFileName(store)));
        var (exit, _, errors) = await Gridops(command, folder);
        Assert.True(exit == 0, errors);
        static JsonElement Summary(string run) => JsonElement.Parse(File.ReadAllText(Path.Combine(run, "summary.json")));
        AssertHolds(Summary(stored), Summary(folder));
        foreach (var table in Directory.GetFiles(stored, "*.csv").Select(Path.GetFileName))
        {
            var columns = File.ReadLines(Path.Combine(stored, table)).First().Split(',');
            IEnumerable<string> Cells(string run) => Rows(run, table).SelectMany(row => columns.Select(column => row.Has(column) ? row.Text(column) : ""));
            Assert.Equal(Cells(stored), Cells(folder));
        }
    }

    [Fact]
    public async Task A_stored_run_that_was_cut_short_goes_on()
    {
        var run = Sample("run");
        Execute(Path.Combine(run, "run.db"), "DELETE FROM intervals WHERE id > 30; DELETE FROM schedules WHERE id > 30");
        Assert.Equal(0, (await Gridops("resume", run)).Exit);
        AssertPasses(run);

        // 720 MWh of the profile, and 12.5 MW for half an hour.
        Assert.Equal(726.25, Figure(run, "real_time.load_mwh"), 1e-6);
    }

    [Fact]
    public async Task A_stored_drill_is_replayed_with_its_commands()
    {
        var run = await Audited("drill", Sample("drill.yaml"), "--replay", In("sample/drill-run"));
        Assert.Equal(["deploy", "start", "declare"], Rows(run, "actions.csv").Select(row => row.Text("action")));
        Assert.Equal(100, Figure(run, "drill.score"));
    }

    [Fact]
    public void A_case_folder_keeps_every_table()
    {
        var source = CaseLoader.Load(Samples.Of("case"), warn: Assert.Fail);
        var (coal, gas, battery) = (source.Units[0], source.Units[1], source.Storage.Single());
        Assert.Equal((3, 3, 3, 4), (source.Buses.Length, source.Lines.Length, source.Units.Length, source.Horizon.Periods));
        Assert.Equal((1800, 450, 4), (coal.Cost.At(80, 1), gas.StartupCosts[1].Cost, gas.Offers.Single().Price));
        Assert.Equal((180, 30, 0.95), (source.Lines[0].EmergencyMw.Mean(1), source.Renewables.Single().AvailableMw.Mean(3), battery.ChargeEfficiency.Mean(1)));
        Assert.Equal(["pump", "cable", "spin", "cap"], [source.FlexibleLoads.Single().Name, source.Links.Single().Name, source.Reserves.Single().Name, source.Quotas.Single().Name]);
        Assert.Equal(new RelayStage(0.7, 0.2), source.Dynamics.UnderFrequency.Single());
    }

    [Fact]
    public void Files_that_users_wrote_keep_their_meaning()
    {
        var system = new PowerSystem(CaseLoader.Load(Samples.Of("case")));
        var drill = DrillFile.Open(Samples.Of("drill.yaml")).Read(system);
        Assert.Equal((20, 2, 15), (drill.Speed, drill.Events.Length, drill.Objectives[0].Limit));
        Assert.Equal([3900, 7800, 9000, 10800], EventFile.Read(Samples.Of("events.yaml"), system.Horizon).Select(entry => entry.Seconds));
        var ensemble = EnsembleFile.Read(Samples.Of("ensemble.yaml"));
        Assert.Equal(("--gap 1%", 3, "--peak 220"), (ensemble.Options, ensemble.Seeds, ensemble.Vary[1]));
        var site = SiteFolder.Load(Samples.Of("site"), Assert.Fail).Site;
        Assert.Equal((3, 1, 5, 472.5), (site.Nodes.Length, site.Pipes.Length, site.Technologies.Length, site.PeakKw(Carrier.Electric)));
    }

    [Theory]
    [InlineData("run/run.db", "report run")]
    [InlineData("drill-run/run.db", "resume drill-run")]
    [InlineData("year/study.db", "resume year")]
    [InlineData("case/case.yaml", "commit case")]
    [InlineData("site/site.yaml", "design site")]
    [InlineData("drill.yaml", "drill drill.yaml")]
    [InlineData("ensemble.yaml", "study ensemble ensemble.yaml")]
    [InlineData("events.yaml", "run rts24 --events events.yaml")]
    public async Task A_later_format_is_refused_and_left_as_it_is(string file, string command)
    {
        var (path, words) = (Sample(file), command.Split(' '));
        if (file.EndsWith(".db", StringComparison.Ordinal))
            Execute(path, "PRAGMA user_version = 999");
        else
            Replace(path, "format: 1", "format: 999\nsomething_new: 1");
        var before = File.ReadAllBytes(path);
        var (exit, _, errors) = await Gridops([.. words[..^1], In($"sample/{words[^1]}")]);
        Assert.Equal(2, exit);
        Assert.Contains(path, errors);
        Assert.Contains("Upgrade", errors);
        Assert.Equal(before, File.ReadAllBytes(path));
    }
}
