namespace GridOps.Market;

/// <summary>Two jobs at once. The number is fixed, so that results are the same on any machine.</summary>
internal static class SideBySide
{
    /// <summary>A job for each item, with the results in the items' order.</summary>
    public static List<TResult> Each<TItem, TResult>(List<TItem> items, Func<TItem, TResult> job)
    {
        var sides = Of(side => items.Where((_, place) => place % 2 == side).Select(job).ToList());
        return [.. items.Select((_, place) => sides[place % 2][place / 2])];
    }

    public static T[] Of<T>(Func<int, T> job)
    {
        // A thread of its own, since the pool may be full of other solves.
        var second = Task.Factory.StartNew(
            () => job(1),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        try
        {
            return [job(0), second.GetAwaiter().GetResult()];
        }
        finally
        {
            Task.WaitAny(second);
        }
    }
}
