namespace GridOps.Tests;

/// <summary>What a test needs from outside the project. Where it is missing the test is skipped, or fails under CI.</summary>
internal static class Needs
{
    private const string DataVariable = "GRIDOPS_DATA";
    private const string DefaultData = "../shared/data";

    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    /// <summary>A public data set of docs/data.md. A relative GRIDOPS_DATA is taken from the checkout's root.</summary>
    public static string Data(string relative)
    {
        var folder = Environment.GetEnvironmentVariable(DataVariable) is { Length: > 0 } given ? given : DefaultData;
        var path = Path.GetFullPath(Path.Combine(Root, folder, relative));
        return Path.Exists(path)
            ? path
            : Missing($"{path} is missing. Set {DataVariable} to the folder of public data; see docs/data.md.");
    }

    public static string Chromium() => Program("chromium", "chromium-browser", "google-chrome");

    /// <summary>Bash, with the signals and devices of a Unix system.</summary>
    public static string Shell() =>
        OperatingSystem.IsWindows() ? Missing("It needs bash and a Unix system's devices.") : Program("bash");

    public static string Program(params string[] names) =>
        Environment
            .GetEnvironmentVariable("PATH")
            .Split(Path.PathSeparator)
            .SelectMany(folder => names.Select(name => Path.Combine(folder, name)))
            .FirstOrDefault(File.Exists)
        ?? Missing($"{names[0]} is not installed.");

    private static string Missing(string reason)
    {
        if (Environment.GetEnvironmentVariable("CI") == "true")
            Assert.Fail(reason);
        Assert.Skip(reason);
        return "";
    }

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "Sim.sln")) ? folder.FullName : FindRoot(folder.Parent);
}
