using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>Reads a case in any format, which it recognises from the content, and applies a user's settings.</summary>
public static class CaseLoader
{
    /// <param name="name">A built-in name or a path. A path wins.</param>
    /// <exception cref="InputException">The case or a recording cannot be used.</exception>
    public static Case Load(string name, CaseSettings? settings = null, Action<string>? warn = null)
    {
        (settings, warn) = (settings ?? new CaseSettings(), warn ?? (_ => { }));
        var source = Read(name, settings, warn);
        try
        {
            source = Secured(Scaled(source, settings), settings);
            source = RecordedInputs.Apply(source, settings, warn);
            return new PowerSystem(source).Case;
        }
        catch (CaseException error)
        {
            throw new InputException($"{name}: {error.Message}", error);
        }
    }

    private static Case Read(string name, CaseSettings settings, Action<string> warn)
    {
        if (Directory.Exists(name) && Folders.Find(name, CaseFolder.Settings) is not null) return CaseFolder.Read(name, warn);
        if (CaseFolder.BuiltInNames.Contains(name) && !File.Exists(name)) return CaseFolder.BuiltIn(name);
        if (Directory.Exists(name)) throw new InputException($"{name}: this folder has no {CaseFolder.Settings}. Name a case folder.");
        if (!File.Exists(name)) throw new InputException($"{name}: there is no such file or built-in case. Give a path, or one of {string.Join(", ", CaseFolder.BuiltInNames)}.");
        if (Path.GetFileName(name).Equals(CaseFolder.Settings, StringComparison.OrdinalIgnoreCase)) return CaseFolder.Read(Path.GetDirectoryName(Path.GetFullPath(name))!, warn);
        throw new InputException($"{name}: this is not a case. Name a case folder.{settings.Series}");
    }

    private static Case Scaled(Case source, CaseSettings settings)
    {
        if (settings.PeakMw is { } peak)
        {
            var factor = source.PeakMw > 0 ? peak / source.PeakMw : throw new CaseException(null, "--peak", "the case has no load to scale. Leave the option out.");
            source = source.Loads.Aggregate(source with { PeakMw = peak }, (scaled, load) => scaled.WithLoad(load.Key, load.Value.Select(mw => mw * factor)));
        }

        Series? Limit(Series? limit) => limit?.Select(mw => mw * settings.LineScale);
        return source with { Lines = [.. source.Lines.Select(line => line with { LimitMw = Limit(line.LimitMw)!, EmergencyMw = Limit(line.EmergencyMw) })] };
    }

    private static Case Secured(Case source, CaseSettings settings)
    {
        source = source with { PreventiveLines = settings.PreventiveLines ?? source.PreventiveLines };
        if (settings.Contingencies == ContingencySet.Case) return source;
        var topology = new PowerSystem(source).Network.Topology;
        return source with
        {
            Units = [.. source.Units.Select(unit => unit with { Contingency = settings.Contingencies == ContingencySet.All })],
            Lines = [.. source.Lines.Select((line, index) => line with { Contingency = settings.Contingencies != ContingencySet.None && !topology.IsRadial(index) })],
        };
    }
}
