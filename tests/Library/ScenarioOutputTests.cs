using System.Collections.Concurrent;
using static GridOps.Tests.Synthetic;

namespace GridOps.Tests;

/// <summary>Where a run's results go: a folder, InfluxDB, or nowhere.</summary>
public class ScenarioOutputTests : Scratch
{
    private Scenario OneUnit => field ??= Scenario.Load(Folder(OneBus([50, 50], Unit("G", 0, 100, 10))));

    private static string[] TemporaryRuns => Directory.GetDirectories(Path.GetTempPath(), "gridops-run-*");

    private static async Task AssertRefused(string message, Scenario scenario) =>
        Assert.Contains(message, (await Assert.ThrowsAsync<ScenarioException>(() => scenario.RunAsync())).Message);

    [Fact]
    public async Task A_users_files_are_never_replaced()
    {
        var notes = Write("run/notes.txt", "mine");
        var forced = OneUnit.SaveTo(In("run"), force: true);
        await AssertRefused("the folder exists and is not empty", OneUnit.SaveTo(In("run")));
        await forced.RunAsync();
        await forced.RunAsync();
        Assert.Equal("mine", File.ReadAllText(notes));

        var edited = Write("run/system.csv", "edited");
        await AssertRefused("system.csv: it has been changed since GridOps wrote it", forced);
        Assert.Equal("edited", File.ReadAllText(edited));
    }

    [Fact]
    public async Task A_run_does_not_replace_its_own_input()
    {
        await OneUnit.SaveTo(In("run")).RunAsync();
        await AssertRefused("this input lies where the results go", Scenario.Load(In("run/case")).SaveTo(In("run"), force: true));
    }

    [Fact]
    public async Task A_cancelled_run_is_finished_by_resume()
    {
        using var cancellation = new CancellationTokenSource();
        var running = OneUnit.WithSpeed(1).SaveTo(In("run")).RunAsync(cancellation.Token);
        while (!File.Exists(In("run/run.db")) && !running.IsCompleted)
            await Task.Delay(10);
        await cancellation.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => running);

        Assert.Equal(0, (await Gridops("resume", In("run"))).Exit);
        Assert.Equal(2 * 50 * 10, Figure(In("run"), "real_time.total_cost"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Without_a_folder_nothing_is_left(bool cancelled)
    {
        // The warning of an insecure hour comes in mid-run. Other tests have temporary runs too, so this one's is known by its case.
        var name = $"{Guid.NewGuid():N}";
        var source = OneBus([150], Unit("G", 0, 100, 10)) with { Name = name };
        using var cancellation = new CancellationTokenSource();
        var own = new List<string>();
        void Look(string _)
        {
            own.AddRange(TemporaryRuns.Where(folder => HoldsCase(folder, name)));
            if (cancelled)
                cancellation.Cancel();
        }

        var running = Scenario.Load(Folder(source)).OnWarning(Look).WithSpeed(cancelled ? 1 : 1e9).RunAsync(cancellation.Token);
        if (cancelled)
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => running);
        else
            Assert.Equal(12, (await running).Tables.System.Count);
        Assert.False(Directory.Exists(Assert.Single(own.Distinct())));
    }

    [Fact]
    public async Task Every_interval_is_streamed_under_the_cases_name_and_date()
    {
        var lines = new ConcurrentQueue<string>();
        using var server = new StandIn(
            (request, response) =>
            {
                response.Headers["X-Influxdb-Version"] = "v2.9.1";
                if (request.QueryString["bucket"] != "control")
                    return (200, """{"results":[{"statement_id":0}]}""");
                foreach (var line in new StreamReader(request.InputStream).ReadToEnd().Split('\n'))
                    lines.Enqueue(line);
                return (204, "");
            }
        );
        var day = await OneUnit.StreamTo(new() { Address = server.Address, Bucket = "control" }).RunAsync();
        Assert.Empty(day.Warnings);
        Assert.Equal(24, lines.Count(line => line.StartsWith("system,run=synthetic-20210601 ", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task A_database_that_refuses_gives_a_warning_and_the_results()
    {
        using var server = new StandIn((_, _) => (401, "{}"));
        var day = await OneUnit.StreamTo(new() { Address = server.Address }).RunAsync();
        Assert.StartsWith("24 intervals are not in InfluxDB.", day.Warnings[^1]);
        Assert.Equal(2 * 50 * 10, day.RealTimeCost);
    }

    private static bool HoldsCase(string folder, string name)
    {
        try
        {
            using var store = Telemetry.RunStore.Open(folder);
            return store.System.Case.Name == name;
        }
        catch (Exception error) when (error is InputException or IOException)
        {
            // Another test's run has not begun, or has just ended.
            return false;
        }
    }
}
