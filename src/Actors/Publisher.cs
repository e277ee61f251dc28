using System.Diagnostics;
using Akka.Actor;
using Akka.Streams;
using Akka.Streams.Dsl;
using Akka.Util;
using GridOps.Telemetry;

namespace GridOps.Actors;

/// <summary>What a publisher left unsent, and why.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record Delivery(int Sent, int Unsent, string? Problem);

/// <summary>
/// Streams a run from its store to InfluxDB. It shares nothing with the run but the file, so a database that is slow or away
/// holds back only this stream, which keeps a few batches in memory and goes on from its stored position.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Publisher : IAsyncDisposable
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(50),
        FirstWait = TimeSpan.FromMilliseconds(200),
        LongestWait = TimeSpan.FromSeconds(2);

    private readonly CancellationTokenSource _stopping = new();
    private readonly RunStore _store;
    private readonly Action<string> _warn;
    private readonly Task _delivery;
    private volatile bool _runEnded;
    private volatile string? _problem;
    private int _next;

    /// <param name="from">The first point to send, if that is before the stored position.</param>
    /// <exception cref="Grid.InputException">The folder holds no run, or it has a name that InfluxDB cannot keep.</exception>
    public Publisher(string folder, InfluxTarget target, Action<string> warn, int from = int.MaxValue)
    {
        var positions = new Positions(folder, target);
        _store = RunStore.Open(folder);
        _warn = warn;
        _next = Math.Min(Math.Min(positions.Next, from), _store.LastPoint + 1);
        _delivery = Task.Run(() => DeliverAsync(target, positions));
    }

    /// <summary>Sends what is left, once nothing more will be recorded.</summary>
    /// <param name="patience">How long the database may go without taking a batch.</param>
    public async Task<Delivery> FinishAsync(TimeSpan patience, CancellationToken cancellation = default)
    {
        _runEnded = true;
        var idle = Stopwatch.StartNew();
        var seen = _next;
        while (!_delivery.IsCompleted && idle.Elapsed < patience && !cancellation.IsCancellationRequested)
        {
            await Task.WhenAny(_delivery, Task.Delay(Poll, CancellationToken.None));
            if (seen != _next)
            {
                idle = Stopwatch.StartNew();
                seen = _next;
            }
        }

        await _stopping.CancelAsync();
        await _delivery;
        var unsent = _store.LastPoint + 1 - Math.Max(1, _next);
        return new Delivery(
            Math.Max(0, _next - 1),
            Math.Max(0, unsent),
            unsent > 0 ? _problem ?? "The database was too slow." : null
        );
    }

    public async ValueTask DisposeAsync()
    {
        await _stopping.CancelAsync();
        await _delivery;
        _store.Dispose();
        _stopping.Dispose();
    }

    private async Task DeliverAsync(InfluxTarget target, Positions positions)
    {
        var actors = ActorSystem.Create("publisher", Pipeline.Quiet);
        try
        {
            using var writer = new InfluxWriter(target);
            target.CheckNames(_store.System.Case);
            if (positions.Next == 0 && await writer.HasRunAsync(_stopping.Token))
                _warn(
                    $"The database already has a run named '{target.Run}', whose points will mix with these. Keep them apart with --name."
                );

            await Source
                .UnfoldAsync(new InfluxPoints(_store, target.Run, _next), ReadAsync)
                .Buffer(2, OverflowStrategy.Backpressure)
                .SelectAsync(1, batch => WriteAsync(writer, batch))
                .RunForeach(next => positions.Next = _next = next, actors.Materializer());
        }
        catch (Exception error) when (!_stopping.IsCancellationRequested)
        {
            _problem = error.GetBaseException().Message;
            if (!_runEnded)
                _warn($"{_problem} The run goes on without it.");
        }
        catch (Exception) when (_stopping.IsCancellationRequested)
        {
            // However the stream reports being stopped, the position says what arrived.
        }
        finally
        {
            await actors.Terminate();
        }
    }

    private async Task<Option<(InfluxPoints, (List<string> Lines, int Next))>> ReadAsync(InfluxPoints points)
    {
        while (true)
        {
            var ended = _runEnded;
            if (points.Batch() is { Count: > 0 } lines)
                return (points, (lines, points.Next));
            if (ended)
                return Option<(InfluxPoints, (List<string>, int))>.None;
            await Task.Delay(Poll, _stopping.Token);
        }
    }

    private async Task<int> WriteAsync(InfluxWriter writer, (List<string> Lines, int Next) batch)
    {
        for (var wait = FirstWait; ; wait = 2 * wait < LongestWait ? 2 * wait : LongestWait)
        {
            try
            {
                await writer.WriteAsync(batch.Lines, _stopping.Token);
                _problem = null;
                return batch.Next;
            }
            catch (DeliveryException error) when (error.RetryAfter is { } asked)
            {
                if (_problem is null)
                    _warn($"{error.Message} Nothing is lost, and it is tried again.");
                _problem = error.Message;
                await Task.Delay(asked > wait ? asked : wait, _stopping.Token);
            }
        }
    }
}
