using GridOps.Actors;
using GridOps.Telemetry;

namespace GridOps.Tests;

public class ResumeTests : Scratch
{
    private string[] Arguments()
    {
        var source = Synthetic.Random(2, hours: 28);
        source = source with
        {
            Horizon = source.Horizon with { Days = 2 },
            Units = [.. source.Units.Select(unit => unit with { Reliability = new(60, 2), Contingency = unit.Name == "G0" })],
            Lines = [.. source.Lines.Select(line => line with { Contingency = false })],
        };
        return
        [
            "run",
            Folder(source),
            "--forecast",
            "recorded",
            "--random-outages",
            "--seed",
            "3",
            "--trip",
            "bus:2@05:41+3h",
            "--gap",
            "2%",
            "--lookahead",
            "4",
        ];
    }

    private static void AssertSameTables(string expected, string actual)
    {
        var tables = Directory.GetFiles(expected, "*.csv", SearchOption.AllDirectories);
        Assert.Contains(tables, table => table.EndsWith("frequency.csv", StringComparison.Ordinal));
        Assert.All(
            tables,
            table =>
                Assert.Equal(
                    File.ReadAllText(table),
                    File.ReadAllText(Path.Combine(actual, Path.GetRelativePath(expected, table)))
                )
        );
    }

    private static async Task Until(string run, int point, Command command)
    {
        for (; !command.HasExited; await Task.Delay(20))
        {
            try
            {
                using var store = RunStore.Open(run);
                if (store.LastPoint >= point)
                    return;
            }
            catch (InputException)
            {
                // The store is not there yet.
            }
        }

        Assert.Fail((await command.EndAsync()).Errors);
    }

    [Fact]
    public async Task A_paced_run_that_is_killed_again_and_again_ends_with_the_tables_of_an_unbroken_one()
    {
        var (unbroken, run) = (await Audited(Arguments()), In("broken"));
        foreach (var point in new[] { -1, 3, 70, 100, 288, 300 })
        {
            using var command = new Command(
                [.. point < 0 ? [.. Arguments(), "--out", run] : new[] { "resume", run }, "--speed", "30000"]
            );
            await Until(run, point, command);
        }

        Assert.Equal(0, (await Gridops("resume", run)).Exit);
        AssertSameTables(unbroken, run);
    }

    [Fact]
    public async Task A_second_writer_is_refused_and_an_interrupt_says_how_to_go_on()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It sends a POSIX signal.");
        using var command = new Command([.. Arguments(), "--out", In("run"), "--speed", "0.01"]);
        await Until(In("run"), 0, command);
        foreach (var second in new[] { ["resume", In("run")], (string[])[.. Arguments(), "--out", In("run"), "--force"] })
            Assert.Contains("another gridops process is writing", (await Gridops(second)).Errors);

        // A test runner may have been started with interrupts ignored, and the program treats both signals alike.
        command.Signal("TERM");
        var (exit, _, errors) = await command.EndAsync();
        Assert.Equal(130, exit);
        Assert.Contains("gridops resume", errors);
        Assert.Equal(0, (await Gridops("resume", In("run"))).Exit);
        AssertPasses(In("run"));
    }

    [Fact]
    public async Task A_disk_that_fills_up_is_named_and_the_run_can_be_resumed()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It limits the size of files with ulimit.");
        using var command = new Command(
            [.. Arguments(), "--out", In("run")],
            "trap '' XFSZ; ulimit -f 900; export DOTNET_EnableWriteXorExecute=0"
        );
        var (exit, _, errors) = await command.EndAsync();
        Assert.Equal(2, exit);
        Assert.Contains("What was recorded is kept", errors);
        Assert.DoesNotContain("0 of", (await Gridops("resume", In("run"))).Errors[..4]);
        AssertSameTables(await Audited(Arguments()), In("run"));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(int.MaxValue)]
    public async Task An_actor_that_fails_is_restarted_from_the_store_or_stops_the_run_with_its_cause(int failures)
    {
        var unbroken = await Audited(Arguments());
        using var model = RunStore.Open(unbroken);
        using var store = RunStore.Create(In("run"), model.System.Case, model.Settings);
        var run = Pipeline.RunAsync(store, new Failing(failures)).WaitAsync(TimeSpan.FromMinutes(2));
        if (failures > 3)
        {
            Assert.Equal("It broke.", (await Assert.ThrowsAsync<InvalidOperationException>(() => run)).Message);
            return;
        }

        await run;
        RunFolder.Export(store);
        AssertSameTables(unbroken, In("run"));
    }

    private sealed class Failing(int times) : RunObserver
    {
        public override void Recorded(IntervalFacts facts)
        {
            if (facts.Point.Step == 80 && times-- > 0)
                throw new InvalidOperationException("It broke.");
        }
    }
}
