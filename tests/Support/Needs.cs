namespace GridOps.Tests;

/// <summary>What a test needs from outside the project. Where it is missing the test is skipped, or fails under CI.</summary>
internal static class Needs
{
    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static string Data(string relative)
    {
        var path = Path.GetFullPath(Path.Combine(Root, "..", "shared", "data", relative));
        return Path.Exists(path) ? path : Missing($"../shared/data/{relative} is not on this machine.");
    }

    public static string Chromium() => Program("chromium", "chromium-browser", "google-chrome");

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
