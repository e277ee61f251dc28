using GridOps.Telemetry;

namespace GridOps.Tests;

public class CommandTests : Scratch
{
    private static readonly string[] Tables =
    [
        "schedule.csv",
        "dispatch.csv",
        "system.csv",
        "events.csv",
        "prices.csv",
        "flows.csv",
        "shortfalls.csv",
    ];

    [Fact]
    public async Task The_real_program_replays_a_recorded_day_with_a_trip_and_prints_only_results()
    {
        string[] arguments =
        [
            "run",
            "rts24",
            "--load",
            Needs.Data("caiso/long/demand-20190416.csv"),
            "--trip",
            "G6@18:05",
            "--out",
            In("run"),
        ];
        using var command = new Command(arguments);
        var (exit, output, errors) = await command.EndAsync();

        Assert.True(exit == 0, errors);
        Assert.StartsWith("Day ahead", output);
        Assert.DoesNotContain("Highs", output);
        Assert.Contains("18:05:00  G6 trips", errors);
        Assert.Equal((288, 0), (Figure(In("run"), "real_time.intervals"), Figure(In("run"), "real_time.load_shed_mwh")));
        Assert.Contains(Rows(In("run"), "events.csv"), row =>
            row.Text("kind") == "recovered" && row.Text("time").Contains("T18:1")
        );
        AssertPasses(In("run"));
    }

    [Fact]
    public async Task A_paced_run_gives_the_same_tables_and_the_store_gives_them_again()
    {
        string[] arguments = ["run", Folder(Synthetic.Random(4, hours: 3)), "--trip", "G1@01:00+30m"];
        var (unpaced, paced) = (await Audited(arguments), await Audited([.. arguments, "--speed", "7200"]));
        foreach (var table in Tables)
            File.Delete(Path.Combine(unpaced, table));
        Assert.Equal(0, (await Gridops("report", unpaced)).Exit);
        Assert.All(Tables, table =>
            Assert.Equal(File.ReadAllBytes(Path.Combine(unpaced, table)), File.ReadAllBytes(Path.Combine(paced, table)))
        );
    }

    [Fact]
    public async Task A_day_that_cannot_be_secured_fails_commit_and_warns_in_run()
    {
        var source = Synthetic.OneBus(
            [80, 130],
            Synthetic.Unit("big", 0, 150, 10) with
            {
                Contingency = true,
            },
            Synthetic.Unit("small", 0, 100, 30)
        );
        var commit = await Gridops("commit", Folder(source), "--out", In("commit"));
        Assert.Equal(1, commit.Exit);
        Assert.Contains("Hour 2 cannot be secured: losing big leaves 30 MW unserved.", commit.Errors);

        var run = await Gridops("run", Folder(source), "--out", In("run"));
        Assert.Equal(0, run.Exit);
        Assert.Contains("Warning: Hour 2 cannot be secured", run.Errors);
        Assert.Contains("own profile is interpolated", run.Errors);
        AssertPasses(In("run"));
    }

    [Fact]
    public async Task An_existing_folder_is_refused_and_force_deletes_nothing_of_the_users()
    {
        string[] arguments = ["commit", Folder(Synthetic.Random(1, hours: 2)), "--out", In("out")];
        var own = Write("out/notes.txt", "mine");
        var refused = await Gridops(arguments);
        Assert.Equal(2, refused.Exit);
        Assert.Contains("--force", refused.Errors);
        Assert.Equal([own], Directory.GetFileSystemEntries(In("out")));
        Assert.Equal(0, (await Gridops([.. arguments, "--force"])).Exit);
        Assert.Equal("mine", File.ReadAllText(own));
    }

    [Theory]
    [InlineData("run --trip G66@18:05", "nearest are G6")]
    [InlineData("run --trip G6", "NAME@HH:MM")]
    [InlineData("run --trip G6@25:00", "the run ends")]
    [InlineData("run --trip G6@10:00 --trip G6@11:00", "trips again")]
    [InlineData("run --trip G6@10:00 --lookahead day", "foresee")]
    [InlineData("run --lookahead 0", "day, or 1 to 300")]
    [InlineData("run --formulation power", "en, ens, pw")]
    [InlineData("run --peak -5", "--peak is '-5'")]
    [InlineData("run --colour red", "no option '--colour'")]
    [InlineData("run rts24 --colour red", "--colour")]
    [InlineData("audit --quick", "no option '--quick'")]
    [InlineData("commit rts25", "rts24")]
    [InlineData("profile nowhere.csv", "nowhere.csv: there is no such file")]
    [InlineData("audit nowhere", "not the folder of a finished run")]
    public async Task Bad_arguments_exit_with_2_and_name_the_cause(string arguments, string cause)
    {
        var (exit, output, errors) = await Gridops(arguments.Split(' '));
        Assert.Equal((2, ""), (exit, output));
        Assert.Contains(cause, errors);
        Assert.DoesNotContain("   at ", errors);
    }

    [Fact]
    public async Task A_damaged_store_is_named_and_left_alone()
    {
        var store = Path.Combine(await Audited("run", Folder(Synthetic.Random(1, hours: 2))), RunStore.FileName);
        var bytes = File.ReadAllBytes(store);
        bytes.AsSpan(bytes.Length / 4).Fill(0x5A);
        File.WriteAllBytes(store, bytes);
        var (exit, _, errors) = await Gridops("report", Path.GetDirectoryName(store));
        Assert.Equal(2, exit);
        Assert.Contains("run.db: it is damaged", errors);
        Assert.Equal(bytes, File.ReadAllBytes(store));
    }
}
