using System.Globalization;
using GridOps.Grid;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using YamlDotNet.RepresentationModel;

namespace GridOps.Formats;

/// <summary>A YAML mapping whose every reading fails with the file, the line and the key.</summary>
internal sealed class YamlMap
{
    private const int MaxCharacters = 1 << 20;
    private const int MaxDepth = 16;

    private readonly SourceFile _file;
    private readonly YamlNode _node;
    private readonly Dictionary<string, (string Key, YamlNode Value)> _entries = [];
    private readonly HashSet<string> _used = [];

    private YamlMap(SourceFile file, YamlNode node)
    {
        (_file, _node) = (file, node);
        if (node is not YamlMappingNode mapping)
            throw Error(node, "'key: value' lines are expected here. Put a colon and a space after each key.");
        foreach (var (key, value) in mapping.Children)
        {
            if (!_entries.TryAdd(Table.Key(key.ToString()), (key.ToString(), value)))
                throw Error(key, $"'{key}' is given twice. Keep one.");
        }
    }

    /// <param name="listKey">The key under which a file that is only a list is taken to stand.</param>
    public static YamlMap Read(SourceFile file, string? listKey = null)
    {
        if (file.Text.Length > MaxCharacters)
            throw file.Error($"it is longer than the limit of {MaxCharacters} characters. Shorten it.");
        var (parser, stream, depth) = (new Parser(new StringReader(file.Text)), new YamlStream(), 0);
        try
        {
            while (parser.MoveNext())
            {
                depth += parser.Current!.NestingIncrease;
                if (depth > MaxDepth || parser.Current is AnchorAlias)
                    throw file.Error(
                        $"line {parser.Current.Start.Line}: aliases, and nesting deeper than {MaxDepth}, are not read. Write the values out."
                    );
            }

            stream.Load(new StringReader(file.Text));
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            var place = error is YamlException { Start: var mark } ? $"line {mark.Line}, column {mark.Column}: " : "";
            throw new InputException(
                $"{file.Name}, {place}this is not valid YAML ({error.Message.TrimEnd('.')}). Check the indentation, colons and quotes.",
                error
            );
        }

        var documents = stream
            .Documents.Where(document => document.RootNode is not YamlScalarNode { Value: "" or null })
            .ToList();
        if (documents is not [{ RootNode: var root }])
            throw file.Error($"it holds {documents.Count} YAML documents. Keep one.");
        return new YamlMap(
            file,
            root is YamlSequenceNode && listKey is not null ? new YamlMappingNode(new YamlScalarNode(listKey), root) : root
        );
    }

    public bool Has(string key) => Find(key) is not null;

    public string? Text(string key) =>
        Find(key) switch
        {
            null or YamlScalarNode { Value: null or "" or "~" or "null" } => null,
            YamlScalarNode scalar => scalar.Value!.Trim(),
            _ => throw Error(key, "one value is expected, not a list. Remove the brackets or the indented lines."),
        };

    public double? Number(string key) =>
        Text(key) is not { } text ? null
        : double.TryParse(text.Replace("_", ""), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && Math.Abs(value) < 1e12
            ? value
        : throw Error(
            key,
            $"'{TableRow.Excerpt(text)}' is not a number. Write it with a decimal point, and without a unit or thousands separators."
        );

    public int? Whole(string key) =>
        Number(key) is not { } value ? null
        : value == Math.Round(value) && Math.Abs(value) < 1e9 ? (int)value
        : throw Error(key, $"{value} is not a whole number. Round it.");

    public bool? Flag(string key) =>
        Text(key)?.ToLowerInvariant() switch
        {
            null => null,
            "yes" or "true" or "on" => true,
            "no" or "false" or "off" => false,
            var other => throw Error(key, $"'{TableRow.Excerpt(other)}' is neither yes nor no. Write one of them."),
        };

    public IEnumerable<string> Texts(string key) => Items(key).Select(item => item.ToString());

    public IEnumerable<YamlMap> Maps(string key) => Items(key).Select(item => new YamlMap(_file, item));

    /// <param name="what">What the file holds, such as "case".</param>
    public void RefuseLaterFormat(int known, string what)
    {
        if (Whole("format") > known)
            throw Error("format", $"a later release of GridOps wrote this {what}. Upgrade to read it.");
    }

    /// <summary>A key that nothing asked for is a misspelling, and would otherwise leave a default in force unseen.</summary>
    public void RefuseUnknownKeys()
    {
        foreach (
            var (key, value) in _entries.Values.Where(entry => !_used.Any(known => Table.Key(known) == Table.Key(entry.Key)))
        )
            throw Error(value, $"'{TableRow.Excerpt(key)}' is not a setting. The nearest are {Names.Nearest(key, _used)}.");
    }

    public InputException Error(string key, string cause) => Error(Find(key) ?? _node, $"{key}: {cause}");

    private InputException Error(YamlNode node, string cause) => new($"{_file.Name}, line {node.Start.Line}: {cause}");

    private IList<YamlNode> Items(string key) =>
        Find(key) switch
        {
            null or YamlScalarNode { Value: null or "" } => [],
            YamlSequenceNode list => list.Children,
            _ => throw Error(key, "a list is expected. Start each item on a line of its own with '- '."),
        };

    private YamlNode? Find(string key)
    {
        _used.Add(key);
        return _entries.TryGetValue(Table.Key(key), out var entry) ? entry.Value : null;
    }
}
