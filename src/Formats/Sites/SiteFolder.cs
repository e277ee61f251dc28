using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>A site for microgrid design, as a folder of tables.</summary>
public sealed class SiteFolder
{
    internal const string Settings = "site.yaml";

    /// <summary>Raised only by a change that older releases would misread.</summary>
    private const int Version = 1;

    private readonly Dictionary<object, TableRow> _places = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<string, SourceFile> _files;
    private readonly string _name;
    private readonly Action<string> _warn;

    internal SiteFolder(string name, Func<string, SourceFile?> open, Action<string> warn)
    {
        (_name, _warn) = (name, warn);
        _files = FileNames
            .Select(file => (file, Source: open(file)))
            .Where(found => found.Source is not null)
            .ToDictionary(found => found.file, found => found.Source!);
        Site = Read();
    }

    public static ImmutableArray<string> BuiltInNames { get; } = BuiltIns.Under("sites");

    /// <summary>Every file that a site folder may hold.</summary>
    public static ImmutableArray<string> FileNames { get; } =
    [
        Settings,
        SiteLoads.FileName,
        SiteTables.Nodes.File,
        SiteTables.Lines.File,
        SiteTables.Pipes.File,
        SiteTables.Engines.File,
        SiteTables.Converters.File,
        SiteTables.Stores.File,
    ];

    public Site Site { get; }

    /// <param name="name">A built-in name, or the path of a folder or its site.yaml. A path wins.</param>
    /// <exception cref="InputException">A file is missing or malformed.</exception>
    public static SiteFolder Load(string name, Action<string>? warn = null)
    {
        warn ??= _ => { };
        var folder = File.Exists(name) && IsNamed(name, Settings) ? Path.GetDirectoryName(Path.GetFullPath(name))! : name;
        if (BuiltInNames.Contains(name) && Folders.Find(folder, Settings) is null)
            return new(name, file => BuiltIns.Open("sites", $"{name}/{file}"), warn);
        if (!Directory.Exists(folder))
            throw new InputException(
                $"{name}: there is no such folder or built-in site. Give a folder, or {string.Join(", ", BuiltInNames)}."
            );
        Folders.WarnOfUnread(folder, FileNames, warn);
        return new(name, file => Folders.FindTable(folder, file) is { } path ? SourceFile.Read(path) : null, warn);
    }

    /// <summary>The folder that a name stands for, or nothing if it is built in.</summary>
    internal static IEnumerable<string> PathOf(string name) => Folders.PathOf(name, Settings, BuiltInNames);

    /// <summary>Writes the files as they were read.</summary>
    public void CopyTo(string folder) => Folders.Fill(folder, FileNames, name => _files.TryGetValue(name, out var file)
                ? name == Settings
                    ? file.Text
                    : Csv.Guarded(file)
                : null);

    private static bool IsNamed(string path, string file) =>
        Path.GetFileName(path).Equals(file, StringComparison.OrdinalIgnoreCase);

    private Site Read()
    {
        var yaml = YamlMap.Read(Require(Settings));
        yaml.RefuseLaterFormat(Version, "site");
        var site = new Site(yaml.Text("name") ?? "Unnamed site");
        var (year, voltage) = (yaml.Whole("year"), yaml.Number("voltage_kv"));
        if (year is < 1900 or > 2200)
            throw yaml.Error("year", $"it is {year}. Give the year of the loads, such as 2019.");
        site = site with
        {
            VoltageKv = voltage ?? site.VoltageKv,
            ReferenceVoltagePu = yaml.Number("reference_voltage_pu") ?? site.ReferenceVoltagePu,
            MinVoltagePu = yaml.Number("min_voltage_pu") ?? site.MinVoltagePu,
            MaxVoltagePu = yaml.Number("max_voltage_pu") ?? site.MaxVoltagePu,
            InterestRate = yaml.Number("interest_rate") ?? site.InterestRate,
            RampSeconds = yaml.Number("ramp_seconds") ?? site.RampSeconds,
            HoldSeconds = yaml.Number("hold_seconds") ?? site.HoldSeconds,
            Assumptions = [.. yaml.Texts("assumptions")],
        };
        yaml.RefuseUnknownKeys();
        var nodes = SiteTables.Nodes.Read(Require(SiteTables.Nodes.File), new SeriesBook(), _places, _warn);
        foreach (var node in nodes)
            _places[node.Node] = _places[node];
        site = site with
        {
            Nodes = [.. nodes.Select(node => node.Node)],
            Lines = Rows(SiteTables.Lines),
            Pipes = Rows(SiteTables.Pipes),
            Technologies =
            [
                .. Rows(SiteTables.Engines),
                .. Rows(SiteTables.Converters).Select(Complete),
                .. Rows(SiteTables.Stores),
            ],
        };
        if (voltage is null && !site.Lines.IsEmpty)
            throw yaml.Error("voltage_kv", "it is missing. Give the feeder's voltage between lines, such as 4.16.");
        try
        {
            // The loads can only be laid out once the nodes are known to be sound.
            var idle = new SiteDay(1, default, 0, SiteDay.Loads(nodes.Length, (_, _, _) => 0), [.. new double[SiteDay.Hours]]);
            _ = new Feeder(site with { Days = [idle] });
            var needsSun = site.Technologies.Any(technology => technology is Converter { NeedsSun: true });
            site = site with { Days = new SiteLoads(Require(SiteLoads.FileName), nodes, _places, _warn).Read(year, needsSun) };
            return new Feeder(site).Site;
        }
        catch (CaseException error)
        {
            throw error.Element is { } element && _places.TryGetValue(element, out var row)
                ? row.Error(error.Cause)
                : Require(Settings).Error(error.Cause);
        }
    }

    /// <summary>A blank is right for an array, but would make a boiler's fuel free.</summary>
    private Converter Complete(Converter converter)
    {
        string[] needed =
            converter.NeedsSun ? []
            : converter.Takes is null ? ["efficiency", "fuel_cost_per_kwh", "fuel_co2_kg_per_kwh"]
            : ["efficiency"];
        foreach (var column in needed)
            _places[converter].Number(column);
        return converter;
    }

    private ImmutableArray<T> Rows<T>(CaseTable<T> table)
        where T : notnull => table.Read(_files.GetValueOrDefault(table.File), new SeriesBook(), _places, _warn);

    private SourceFile Require(string file) =>
        _files.GetValueOrDefault(file)
        ?? throw new InputException(
            $"{_name}: {file} is missing. A site needs it; `gridops design arctic-town --steps 72` leaves an example in site/."
        );
}
