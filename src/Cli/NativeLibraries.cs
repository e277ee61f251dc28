using System.Runtime.InteropServices;

namespace GridOps.Cli;

/// <summary>What to tell a user whose machine cannot load the solvers or SQLite.</summary>
internal static class NativeLibraries
{
    /// <summary>Null for an error of another kind.</summary>
    public static string? Explain(Exception? error, string platform)
    {
        while (error is not (null or DllNotFoundException or BadImageFormatException))
            error = error.InnerException;
        if (error is null)
            return null;
        var cause = error.Message.Split([". ", "\n"], StringSplitOptions.None)[0].TrimEnd('.');
        return $"A native library could not be loaded on {platform} ({cause}). {RemedyOn(platform)}";
    }

    public static string? Explain(Exception error) => Explain(error, RuntimeInformation.RuntimeIdentifier);

    private static string RemedyOn(string platform) =>
        platform switch
        {
            "win-x64" => "Install Microsoft's Visual C++ Redistributable for x64, version 14.40 or later.",
            _ when platform.StartsWith("win", StringComparison.Ordinal) =>
                "On Windows the solvers are built for x64 only. Use the x64 .NET SDK, or Linux under WSL.",
            _ when platform.Contains("musl") || platform.Contains("alpine") =>
                "The solvers have no build for musl. Use a Linux with glibc, such as Debian.",
            _ =>
                "The solvers run on Linux with glibc and on macOS, for x64 and Arm64, and on Windows x64. Install GridOps again, on this machine.",
        };
}
