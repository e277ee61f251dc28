using Akka.Actor;
using Akka.Hosting;
using GridOps.Telemetry;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace GridOps.Actors;

/// <summary>
/// The actor system of one run or drill. It starts Akka.Hosting's service without a generic host, which would take Ctrl-C, read
/// settings from the folder and the environment, and print.
/// </summary>
internal sealed class ActorHost : IAsyncDisposable
{
    private readonly TaskCompletionSource _done = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ServiceProvider _services;
    private readonly AkkaHostedService _akka;
    private readonly Task _started;

    public ActorHost(RunStore store, PipelineOptions options, Props clock)
    {
        var team = Props.Create(() => new TeamActor(store, options, clock));
        var supervisor = Props.Create(() => new RunSupervisor(team, options, _done));
        _services = new ServiceCollection()
            .AddLogging()
            .AddSingleton<IHostApplicationLifetime, CallersLifetime>()
            .AddAkka(
                "gridops",
                akka =>
                    akka.AddHocon(Pipeline.Quiet, HoconAddMode.Prepend)
                        .WithActors((system, registry) => registry.Register<RunSupervisor>(system.ActorOf(supervisor)))
            )
            .BuildServiceProvider();
        _akka = _services.GetServices<IHostedService>().OfType<AkkaHostedService>().Single();
        _started = _akka.StartAsync(CancellationToken.None);
        Registry = _services.GetRequiredService<ActorRegistry>();
        Done = RunAsync();
    }

    public IReadOnlyActorRegistry Registry { get; }

    /// <summary>Ends when the clock has finished, or with the cause of a failure.</summary>
    public Task Done { get; }

    public async ValueTask DisposeAsync()
    {
        await _akka.StopAsync(CancellationToken.None);
        await _services.DisposeAsync();
    }

    private async Task RunAsync()
    {
        await _started;
        await _done.Task;
    }

    /// <summary>The caller decides when the process ends.</summary>
    private sealed class CallersLifetime : IHostApplicationLifetime
    {
        public CancellationToken ApplicationStarted => CancellationToken.None;

        public CancellationToken ApplicationStopping => CancellationToken.None;

        public CancellationToken ApplicationStopped => CancellationToken.None;

        public void StopApplication() { }
    }
}
