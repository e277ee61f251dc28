using System.Text.Json;
using GridOps.Operations;

namespace GridOps.Web;

/// <summary>
/// The latest picture of a grid. Browsers ask for the one after theirs, so nothing is queued for any of them, and one that stalls
/// only misses pictures.
/// </summary>
internal sealed class Screen
{
    public static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web);

    private volatile Picture _latest = new(0, null, null);

    /// <summary>As the instructor sees it. Null until there is one.</summary>
    public StateView? Latest => _latest.Whole;

    public void Show(StateView view, HiddenView hidden)
    {
        var previous = _latest;
        view = view with { Version = previous.Version + 1 };

        // Only the instructor is told the level that is due. The others read the declared one in its place.
        _latest = new Picture(view.Version, view with { AlertDue = view.AlertDeclared }, view with { Hidden = hidden });
        previous.Replaced.SetResult();
    }

    /// <summary>The picture as soon as it is not the one of <paramref name="version"/>, or the same one after a while.</summary>
    public async Task<byte[]> AfterAsync(long version, Role role, CancellationToken cancellation)
    {
        if (_latest is var seen && (seen.Version == version || seen.Version == 0))
            await Task.WhenAny(seen.Replaced.Task, Task.Delay(TimeSpan.FromSeconds(15), cancellation));
        return (role == Role.Instructor ? _latest.ForInstructor : _latest.ForOthers).Value;
    }

    private sealed class Picture(long version, StateView? open, StateView? whole)
    {
        public long Version => version;

        public StateView? Whole => whole;

        public TaskCompletionSource Replaced { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public Lazy<byte[]> ForOthers { get; } = new(() => JsonSerializer.SerializeToUtf8Bytes(open, Json));

        public Lazy<byte[]> ForInstructor { get; } = new(() => JsonSerializer.SerializeToUtf8Bytes(whole, Json));
    }
}
