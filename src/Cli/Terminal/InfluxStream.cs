using GridOps.Actors;
using GridOps.Telemetry;

namespace GridOps.Cli;

/// <summary>A publisher, and what the terminal says of it.</summary>
/// <param name="retry">The command that sends what is left.</param>
internal sealed class InfluxStream(InfluxTarget target, string grafana, string[] retry, Terminal terminal) : IAsyncDisposable
{
    private Publisher? _publisher;

    public InfluxTarget Target => target;

    /// <param name="live">Whether the run is paced, so that it is watched as it goes.</param>
    public void Start(RunStore store, bool live = false, int from = int.MaxValue)
    {
        _publisher = new Publisher(store.Folder, target, line => terminal.Progress($"Warning: {line}"), from);
        if (live && (store.LastPoint < 0 || store.StampOf(0) is not null))
            terminal.Progress($"Live dashboard: {Link(store, "from=now-15m&to=now&refresh=5s")}");
    }

    /// <summary>Sends again what follows a point, once a drill has gone back to it.</summary>
    public void GoBack(RunStore store, int point)
    {
        _publisher?.DisposeAsync().AsTask().Wait();
        Start(store, from: point + 1);
    }

    /// <summary>Returns whether everything arrived.</summary>
    public async Task<bool> FinishAsync(RunStore store, TimeSpan patience, CancellationToken cancellation)
    {
        var delivery = await _publisher!.FinishAsync(patience, cancellation);
        if (delivery.Unsent > 0)
        {
            terminal.Progress(
                $"Warning: {delivery.Unsent} intervals are not in InfluxDB yet. {delivery.Problem} Send them with:\n  {string.Join(' ', retry.Select(Terminal.Quoted))}"
            );
            return false;
        }

        long Milliseconds(int point) =>
            store.StampOf(point) / 1000 ?? store.System.Horizon.TimeOf(point).ToUnixTimeMilliseconds();

        // Simulated time is read in the case's own zone, and the wall clock in the viewer's.
        var zone = store.StampOf(0) is null ? $"&timezone={Uri.EscapeDataString(store.System.Horizon.Zone.Id)}" : "";
        if (delivery.Sent > 0)
            terminal.Result($"Dashboard: {Link(store, $"from={Milliseconds(0)}&to={Milliseconds(store.LastPoint) + 1}{zone}")}");
        return true;
    }

    public ValueTask DisposeAsync() => _publisher?.DisposeAsync() ?? ValueTask.CompletedTask;

    private string Link(RunStore store, string range)
    {
        var board = store.Record is null ? "overview" : "replay";
        return $"{grafana.TrimEnd('/')}/d/gridops-{board}?var-run={Uri.EscapeDataString(target.Run)}&{range}";
    }
}
