using System.Runtime.CompilerServices;

namespace GridOps.Tests;

internal static class Startup
{
    [ModuleInitializer]
    public static void Prepare()
    {
        // Keeps the tests out of the user's own cache.
        Environment.SetEnvironmentVariable("GRIDOPS_CACHE", Path.Combine(AppContext.BaseDirectory, "cache"));

        // One test's solves must not leave another's streams and servers waiting for a thread.
        ThreadPool.SetMinThreads(Environment.ProcessorCount + 16, 1);
    }
}
