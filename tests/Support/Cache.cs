using System.Runtime.CompilerServices;

namespace GridOps.Tests;

internal static class Cache
{
    /// <summary>Keeps the tests out of the user's own cache.</summary>
    [ModuleInitializer]
    public static void Redirect() =>
        Environment.SetEnvironmentVariable("GRIDOPS_CACHE", Path.Combine(AppContext.BaseDirectory, "cache"));
}
