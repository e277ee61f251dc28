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
        if (name == CaisoDay.Name && !Path.Exists(name))
            return Adjusted(CaisoDay.Read(settings, warn), settings, warn);
        var read = Read(name, settings, warn);
        if (
            settings.ForecastIsOpen
            && read.HasForecasts
            && RtsGmlcReader.Locate(name) is { } data
            && RtsGmlcReader.IsPrescients(data)
        )
            settings = settings with { Forecast = ForecastKind.Recorded };
        Case OverTime(Case source) => Forecasts.Apply(RecordedInputs.Apply(source, settings, warn), settings, warn);
        return Adjusted(name, read, settings, OverTime, warn);
    }

    /// <summary>Applies the settings to a case that is already of the days that were asked for.</summary>
    internal static Case Adjusted(Case source, CaseSettings settings, Action<string> warn) =>
        Adjusted(source.Name, source, settings, same => same, warn);

    /// <summary>The file or folder that a name stands for, or nothing if it is built in.</summary>
    internal static IEnumerable<string> PathOf(string name) => Folders.PathOf(name, CaseFolder.Settings, CaseFolder.BuiltInNames);

    private static Case Adjusted(string name, Case source, CaseSettings settings, Func<Case, Case> overTime, Action<string> warn)
    {
        try
        {
            source = overTime(Secured(Scaled(source, settings), settings));
            if (settings.InterconnectionMwPerHz is { } strength)
                source = source with { Dynamics = source.Dynamics with { InterconnectionMwPerHz = strength } };
            var topology = new PowerSystem(source).Network.Topology;
            if (
                source.PreventiveLines
                && source.Lines.Where((line, i) => line.Contingency && topology.IsRadial(i)).Select(line => line.Name).ToList()
                    is { Count: > 0 } radial
            )
                warn(
                    $"Losing {Imports.Listed(radial)} would split the grid, which cannot be secured without redispatch, and is left out."
                );
            return source;
        }
        catch (CaseException error)
        {
            throw new InputException($"{name}: {error.Message}", error);
        }
    }

    private static Case Read(string name, CaseSettings settings, Action<string> warn)
    {
        if (Directory.Exists(name) && Folders.Find(name, CaseFolder.Settings) is not null)
            return CaseFolder.Read(name, warn);
        if (CaseFolder.BuiltInNames.Contains(name) && !File.Exists(name))
            return name == Rts79Year.Name ? Rts79Year.Cut(CaseFolder.BuiltIn(name), settings) : CaseFolder.BuiltIn(name);
        if (IitReader.Holds(name))
            return new IitReader(name).Read();
        if (Directory.Exists(name))
        {
            return RtsGmlcReader.Locate(name) is { } data
                ? new RtsGmlcReader(data, settings, warn).Read()
                : throw new InputException(
                    $"{name}: this folder has neither {CaseFolder.Settings} nor RTS-GMLC's SourceData or Prescient's gen.csv. Name a case folder, or a file in it."
                );
        }

        if (!File.Exists(name))
            throw new InputException(
                $"{name}: there is no such file or built-in case. Give a path, or one of {string.Join(", ", CaseFolder.BuiltInNames)}."
            );
        if (Path.GetFileName(name).Equals(CaseFolder.Settings, StringComparison.OrdinalIgnoreCase))
            return CaseFolder.Read(Path.GetDirectoryName(Path.GetFullPath(name))!, warn);
        var isWorkbook = Workbook.Extensions.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase);
        if (isWorkbook && SourceFile.ReadWorkbook(name) is { } book)
            return CaseWorkbook.Read(name, book, warn);
        var file = SourceFile.Read(name);
        if (RawFile.IsIn(file))
            return new RawReader(file, warn).Read();
        var json = file.Text.AsSpan().TrimStart() is ['{', ..] ? JsonMap.Read(file, warn) : null;
        return json?.Has("thermal_generators") == true ? PglibUcReader.Read(file, json, warn)
            : json?.Has("Generators") == true ? new UnitCommitmentJlReader(file, json, warn).Read()
            : json is null && file.Text.Contains("baseMVA", StringComparison.Ordinal) ? new MatpowerReader(file, warn).Read()
            : throw file.Error(
                "this is not a MATPOWER, PSS/E, PGLib-UC or UnitCommitment.jl case. If it is recorded load, give it with --load."
            );
    }

    private static Case Scaled(Case source, CaseSettings settings)
    {
        if (settings.PeakMw is { } peak)
        {
            var factor =
                source.PeakMw > 0
                    ? peak / source.PeakMw
                    : throw new CaseException(null, "--peak", "the case has no load to scale. Leave the option out.");
            source = source.Loads.Aggregate(source with { PeakMw = peak }, (scaled, load) =>
                scaled.WithLoad(load.Key, load.Value.Select(mw => mw * factor))
            );
        }

        if (settings.LoadDeviation is { } rise)
            source = source with { LoadDeviation = rise };
        if (settings.WindDeviation is { } fall)
            source = source with { WindDeviation = fall };
        Series? Limit(Series? limit) => limit?.Select(mw => mw * settings.LineScale);
        return source with
        {
            Interfaces = [.. source.Interfaces.Select(path => path.SelectLimits(mw => Limit(mw)!))],
            Lines =
            [
                .. source.Lines.Select(line =>
                    line with
                    {
                        LimitMw = Limit(line.LimitMw)!,
                        EmergencyMw = Limit(line.EmergencyMw),
                    }
                ),
            ],
        };
    }

    private static Case Secured(Case source, CaseSettings settings)
    {
        source = source with { PreventiveLines = settings.PreventiveLines ?? source.PreventiveLines };
        if (settings.Contingencies == ContingencySet.Case)
            return source;
        var topology = new PowerSystem(source).Network.Topology;
        return source with
        {
            Units = [.. source.Units.Select(unit => unit with { Contingency = settings.Contingencies == ContingencySet.All })],
            Lines =
            [
                .. source.Lines.Select(
                    (line, index) =>
                        line with
                        {
                            Contingency = settings.Contingencies != ContingencySet.None && !topology.IsRadial(index),
                        }
                ),
            ],
        };
    }
}
