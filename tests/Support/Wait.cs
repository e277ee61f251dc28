namespace GridOps.Tests;

internal static class Wait
{
    /// <summary>Only a test that has failed waits this long.</summary>
    public static TimeSpan Patience { get; } = TimeSpan.FromMinutes(5);

    public static async Task Until(Func<Task<bool>> holds)
    {
        using var givingUp = new CancellationTokenSource(Patience);
        while (!await holds())
            await Task.Delay(20, givingUp.Token);
    }

    public static Task Until(Func<bool> holds) => Until(() => Task.FromResult(holds()));
}
