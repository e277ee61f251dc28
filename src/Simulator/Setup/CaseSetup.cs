using GridOps.Formats;
using GridOps.Grid;

namespace GridOps.Simulator;

/// <summary>Loads a case, and says what it holds and where its series came from.</summary>
internal static class CaseSetup
{
    public const int DefaultSeed = 1;

    /// <summary>The files and folders that are read, which no result may replace.</summary>
    public static IEnumerable<string> Inputs(string name, CaseSettings settings) =>
        [.. CaseLoader.PathOf(name), .. settings.LoadFiles, .. settings.RenewablesFiles];

    /// <param name="operated">Whether five-minute load is needed, so that its source is worth saying.</param>
    public static PowerSystem Load(string name, CaseSettings settings, bool operated, Action<string> note, Action<string> warn)
    {
        var source = CaseLoader.Load(name, settings, warn);
        note(Describe(source));
        if (settings.LoadFiles.Count > 0)
            note($"Load: {Named(settings.LoadFiles)}, scaled to a peak of {source.PeakMw:N0} MW.");
        else if (operated && source.Loads.Values.All(load => load.Recorded.IsEmpty))
            note("Load: no --load was given, so the case's own profile is interpolated to five minutes.");
        if (settings.RenewablesFiles.Count > 0)
            note($"Solar and wind: {Named(settings.RenewablesFiles)}, scaled to the installed capacity.");
        return new PowerSystem(source);
    }

    public static string Describe(Case source)
    {
        var outages = source.Units.Count(unit => unit.Contingency) + source.Lines.Count(line => line.Contingency);
        return $"{source.Name}, {source.Horizon.Date:yyyy-MM-dd}: {source.Buses.Length} buses, {source.Lines.Length} lines, {source.Units.Length} thermal units, {outages} outages to secure.";
    }

    private static string Named(IEnumerable<string> files) => string.Join(", ", files.Select(Path.GetFileName));
}
