using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace GridOps.Cli;

/// <summary>HiGHS prints a stray line on standard output even when told to be silent. It must not reach the results.</summary>
internal static partial class NativeOutput
{
    private const int StandardOutput = 1;
    private const int WriteOnly = 1;

    /// <summary>Returns the real standard output, and sends what native code prints nowhere.</summary>
    public static TextWriter Detach() =>
        new StreamWriter(OperatingSystem.IsWindows() ? OnWindows() : OnUnix()) { AutoFlush = true };

    private static Stream OnUnix()
    {
        // The stream holds its own copy of the descriptor, so the original can be redirected beneath it.
        var output = Console.OpenStandardOutput();
        if (Open("/dev/null", WriteOnly) is >= 0 and var nowhere)
            _ = Duplicate(nowhere, StandardOutput);
        return output;
    }

    /// <summary>Redirecting the C runtime's descriptor closes its handle, so the results go to a copy.</summary>
    private static Stream OnWindows()
    {
        var copy = WindowsCopy(StandardOutput);
        if (copy < 0)
            return Console.OpenStandardOutput();
        var output = new FileStream(
            new SafeFileHandle(WindowsHandleOf(copy), ownsHandle: false),
            FileAccess.Write,
            bufferSize: 0
        );
        if (WindowsOpen("NUL", WriteOnly) is >= 0 and var nowhere)
            _ = WindowsDuplicate(nowhere, StandardOutput);
        return output;
    }

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);

    [LibraryImport("libc", EntryPoint = "dup2")]
    private static partial int Duplicate(int from, int to);

    [LibraryImport("ucrtbase", EntryPoint = "_open", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int WindowsOpen(string path, int flags);

    [LibraryImport("ucrtbase", EntryPoint = "_dup")]
    private static partial int WindowsCopy(int descriptor);

    [LibraryImport("ucrtbase", EntryPoint = "_dup2")]
    private static partial int WindowsDuplicate(int from, int to);

    [LibraryImport("ucrtbase", EntryPoint = "_get_osfhandle")]
    private static partial nint WindowsHandleOf(int descriptor);
}
