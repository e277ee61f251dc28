using System.Net.Sockets;
using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;
using Akka.Remote.Transport.DotNetty;
using GridOps.Actors;
using GridOps.Grid;

namespace GridOps.Studies;

/// <summary>The actor system of one process of an ensemble.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class ClusterNode
{
    private static readonly TimeSpan JoinTime = TimeSpan.FromSeconds(5);

    /// <summary>Works for the ensemble at an address until that is over. It waits for a coordinator that is not there, or has gone.</summary>
    /// <param name="finished">Told each time that a piece of work is finished.</param>
    /// <exception cref="InputException">An address cannot be used.</exception>
    public static Task WorkAsync(
        ClusterAddress coordinator,
        ClusterAddress own,
        int slots,
        Action? finished = null,
        CancellationToken cancellation = default
    ) => WorkAndExplainAsync(coordinator, own, slots, finished, null, cancellation);

    /// <param name="notAdmitted">Told why, while this worker is no member.</param>
    internal static async Task WorkAndExplainAsync(
        ClusterAddress coordinator,
        ClusterAddress own,
        int slots,
        Action? finished,
        Action<string>? notAdmitted,
        CancellationToken cancellation
    )
    {
        var over = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Action<IWireMessage> told = message => (message is Over ? () => over.TrySetResult() : finished)?.Invoke();

        // A member that loses its coordinator downs itself, and can join again only as a new one.
        while (!over.Task.IsCompleted)
        {
            var actors = Start(own, coordinator);
            try
            {
                for (var slot = 0; slot < slots; slot++)
                    actors.ActorOf(Props.Create(() => new Worker($"{coordinator.PathFrom(own)}/user/{Coordinator.Name}", told)));
                var ended = Task.WhenAny(over.Task, actors.WhenTerminated).WaitAsync(cancellation);
                var cluster = Akka.Cluster.Cluster.Get(actors);
                bool IsOutside() => !ended.IsCompleted && cluster.State.Members.IsEmpty;
                while (
                    notAdmitted is not null
                    && await Task.WhenAny(ended, Task.Delay(JoinTime, cancellation)) != ended
                    && IsOutside()
                )
                {
                    var reason = await JoinDiagnosis.WhyAsync(coordinator, own, cancellation);
                    cancellation.ThrowIfCancellationRequested();
                    if (IsOutside())
                        notAdmitted($"{reason} This worker keeps trying.");
                }

                await ended;
            }
            finally
            {
                await actors.Terminate();
            }
        }
    }

    internal static ActorSystem Alone() => ActorSystem.Create("gridops", Pipeline.Quiet);

    internal static ActorSystem Start(ClusterAddress own, ClusterAddress seed)
    {
        own.RefuseUnprotected(seed);
        if (seed.Port == 0)
            throw new InputException($"The coordinator's address {seed.Host} has no port. Give it as HOST:PORT.");
        var config = ConfigurationFactory.ParseString(
            Pipeline.Quiet
                + $$"""

                akka.coordinated-shutdown.run-by-actor-system-terminate = off
                akka.actor {
                  provider = cluster
                  serializers {
                    wire = "{{Name<WireSerializer>()}}"
                    json = "{{Name<NoJson>()}}"
                    proto = "{{Name<NoProtobuf>()}}"
                    daemon-create = "{{Name<NoDeployment>()}}"
                  }
                  serialization-bindings { "{{Name<IWireMessage>()}}" = wire }
                }
                akka.remote.retry-gate-closed-for = 1s
                akka.remote.dot-netty.tcp {
                  hostname = "{{own.Host.Trim('[', ']')}}"
                  port = {{own.Port}}
                  maximum-frame-size = 64MiB
                  enable-ssl = {{(own.Certificate is null ? "off" : "on")}}
                }
                akka.cluster {
                  seed-nodes = ["{{seed.PathFrom(own)}}"]
                  seed-node-timeout = 1s
                  split-brain-resolver { active-strategy = keep-oldest, keep-oldest.down-if-alone = off, stable-after = 5s, down-all-when-unstable = off }
                }
                """
        );
        ActorSystemSetup setup = ActorSystemSetup.Create(BootstrapSetup.Create().WithConfig(config));
        if (own.Certificate is { } shared)
            setup = setup.And(
                new DotNettySslSetup(shared, suppressValidation: false, requireMutualAuthentication: true, (peer, _, _, _, _) =>
                    peer?.RawData.AsSpan().SequenceEqual(shared.RawData) == true
                )
            );
        try
        {
            return ActorSystem.Create("gridops", setup);
        }
        catch (Exception error) when (error.GetBaseException() is SocketException cause)
        {
            throw new InputException($"{own} cannot be listened on ({cause.Message}). Choose another with --listen.", error);
        }
    }

    private static string Name<T>() => $"{typeof(T).FullName}, {typeof(T).Assembly.GetName().Name}";
}
