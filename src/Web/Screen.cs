using System.Text.Json;
using GridOps.Actors;
using GridOps.Operations;

namespace GridOps.Web;

/// <summary>
/// The latest picture of a drill. Browsers ask for the one after theirs, so nothing is queued for any of them, and one that stalls
/// only misses pictures.
/// </summary>
internal sealed class Screen
{
    public static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web);

    private volatile Picture _latest = new(0, null, null, false);

    private (IntervalFacts? Last, ImmutableArray<Account> Accounts) _settled;

    public bool HasDebrief => _latest.HasDebrief;

    public void Show(DrillRun run, DrillStatus status)
    {
        var previous = _latest;
        if (!ReferenceEquals(_settled.Last, run.State.Last))
            _settled = (
                run.State.Last,
                Settlement
                    .Of(run.Grid.Plan.Rated, run.Grid.Plan.Schedule, run.Facts)
                    .Select(day => day.Accounts)
                    .LastOrDefault([])
            );
        var view = StateView.Of(run, status, previous.Version + 1, _settled.Accounts);
        _latest = new Picture(view.Version, view, view with { Hidden = HiddenView.Of(run) }, status.HasDebrief);
        previous.Replaced.SetResult();
    }

    /// <summary>The picture as soon as it is not the one of <paramref name="version"/>, or the same one after a while.</summary>
    public async Task<byte[]> AfterAsync(long version, Role role, CancellationToken cancellation)
    {
        if (_latest is var seen && (seen.Version == version || seen.Version == 0))
            await Task.WhenAny(seen.Replaced.Task, Task.Delay(TimeSpan.FromSeconds(15), cancellation));
        return (role == Role.Instructor ? _latest.ForInstructor : _latest.ForOthers).Value;
    }

    private sealed class Picture(long version, StateView? open, StateView? whole, bool hasDebrief)
    {
        public long Version => version;

        public bool HasDebrief => hasDebrief;

        public TaskCompletionSource Replaced { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public Lazy<byte[]> ForOthers { get; } = new(() => JsonSerializer.SerializeToUtf8Bytes(open, Json));

        public Lazy<byte[]> ForInstructor { get; } = new(() => JsonSerializer.SerializeToUtf8Bytes(whole, Json));
    }
}
