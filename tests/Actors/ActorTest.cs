using Akka.Actor;
using Akka.Hosting;
using Akka.Hosting.TestKit;
using Akka.TestKit;
using GridOps.Actors;
using GridOps.Telemetry;
using static GridOps.Tests.Synthetic;

namespace GridOps.Tests;

/// <summary>One actor, with probes for the rest of its team. The case has 100 MW of load, of which the cheap unit serves 60.</summary>
public abstract class ActorTest : TestKit
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("gridops-test");
    private RunStore _store;

    internal static Case TwoUnits => OneBus([100, 100, 100], Unit("cheap", 0, 60, 10), Unit("spare", 10, 150, 30));

    protected static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    protected RunSettings Settings { get; set; } = Ideal;

    protected StoredDrill Script { get; set; }

    protected RunStore Store => _store ??= RunStore.Create(_folder.FullName, TwoUnits, Settings, Script);

    protected override Akka.Configuration.Config Config => "akka.test.testkit-startup-timeout = 5m";

    protected override void ConfigureAkka(AkkaConfigurationBuilder builder, IServiceProvider provider) =>
        builder.AddHocon(Pipeline.Quiet, HoconAddMode.Prepend);

    protected override async Task AfterAllAsync()
    {
        await Sys.Terminate();
        _store?.Dispose();
        _folder.Delete(recursive: true);
    }

    protected TestProbe StandIn<TActor>()
    {
        var probe = CreateTestProbe();
        ActorRegistry.Register<TActor>(probe);
        return probe;
    }

    protected static async Task<T> Next<T>(TestProbe probe) =>
        await probe.ExpectMsgAsync<T>(Wait.Patience, cancellationToken: Cancellation);

    /// <summary>The turn of a point, as it reaches a stage.</summary>
    private protected Turn TurnAt(int point, Stage stage)
    {
        var turn = new Turn(new RunState(Store.System, TwoUnits.Commit()), Store.Settings);
        while (turn.Point < point)
            turn = turn.Complete().Following();
        while (turn.Next != stage)
            turn = turn.Take();
        return turn;
    }
}
