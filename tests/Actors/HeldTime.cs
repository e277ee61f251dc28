using Microsoft.Extensions.Time.Testing;

namespace GridOps.Tests;

/// <summary>Time that stands still, and counts the waits for it, so that a test knows when a paced clock has come to rest.</summary>
internal sealed class HeldTime : FakeTimeProvider
{
    private int _waits;

    public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period)
    {
        var timer = base.CreateTimer(callback, state, dueTime, period);
        Interlocked.Increment(ref _waits);
        return timer;
    }

    public Task UntilWait(int number) => Wait.Until(() => Volatile.Read(ref _waits) >= number);
}
