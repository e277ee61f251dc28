using System.Runtime.InteropServices;

namespace GridOps.Optimization;

/// <summary>
/// The C library of Linux keeps what each thread has freed for that thread. Solves move between threads, so a long run would
/// come to hold a search tree's worth of memory for each.
/// </summary>
internal static partial class NativeHeap
{
    private static readonly bool CanTrim =
        OperatingSystem.IsLinux() && !RuntimeInformation.RuntimeIdentifier.Contains("musl", StringComparison.Ordinal);

    public static void Release()
    {
        if (CanTrim)
            Trim(0);
    }

    [LibraryImport("libc", EntryPoint = "malloc_trim")]
    private static partial int Trim(nuint kept);
}
