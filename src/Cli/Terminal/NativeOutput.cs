using System.Runtime.InteropServices;

namespace GridOps.Cli;

/// <summary>HiGHS prints a stray line on standard output even when told to be silent. It must not reach the results.</summary>
internal static partial class NativeOutput
{
    private const int StandardOutput = 1,
        WriteOnly = 1;

    /// <summary>Returns the real standard output, and sends what native code prints nowhere.</summary>
    public static TextWriter Detach()
    {
        // The stream holds its own copy of the descriptor, so the original can be redirected beneath it.
        var output = new StreamWriter(Console.OpenStandardOutput()) { AutoFlush = true };
        if (!OperatingSystem.IsWindows() && Open("/dev/null", WriteOnly) is >= 0 and var nowhere)
            _ = Duplicate(nowhere, StandardOutput);
        return output;
    }

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);

    [LibraryImport("libc", EntryPoint = "dup2")]
    private static partial int Duplicate(int from, int to);
}
