using System.Text;
using System.Text.Json;
using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>A JSON object whose every reading fails with the file and the path, and which knows what was left unread.</summary>
internal sealed class JsonMap
{
    private const int MaxDepth = 32;

    private readonly SourceFile _file;
    private readonly string _path;
    private readonly OrderedDictionary<string, JsonElement> _entries = [];
    private readonly HashSet<string> _used = [];
    private readonly List<JsonMap> _children = [];

    private JsonMap(SourceFile file, string path, string name, JsonElement element)
    {
        (_file, _path, Name) = (file, path, name);
        if (element.ValueKind != JsonValueKind.Object)
            throw Error("an object in braces is expected here. See the format's documentation.");
        foreach (var entry in element.EnumerateObject())
        {
            if (!_entries.TryAdd(entry.Name, entry.Value))
                throw Error(entry.Name, "it is given twice. Keep one.");
        }
    }

    /// <summary>The key under which it stands.</summary>
    public string Name { get; }

    /// <summary>The keys, here and below, that hold something and that nothing asked for.</summary>
    public IEnumerable<string> UnusedKeys =>
        _entries
            .Where(entry => !_used.Contains(entry.Key) && entry.Value.ValueKind != JsonValueKind.Null)
            .Select(entry => entry.Key)
            .Concat(_children.SelectMany(child => child.UnusedKeys))
            .Distinct();

    public static JsonMap Read(SourceFile file, Action<string> warn)
    {
        var bytes = Encoding.UTF8.GetBytes(file.Text);
        var reader = new Utf8JsonReader(
            bytes,
            new JsonReaderOptions
            {
                MaxDepth = MaxDepth,
                AllowTrailingCommas = true,
                CommentHandling = JsonCommentHandling.Skip,
            }
        );
        try
        {
            var start = reader;
            var root = JsonElement.ParseValue(ref reader);
            RefuseBrokenEscapes(file, bytes, start, reader.BytesConsumed);
            var rest = Encoding.UTF8.GetString(bytes.AsSpan((int)reader.BytesConsumed)).Trim();
            if (rest == "}")
                warn($"{file.Name} ends in a stray closing brace, which was ignored.");
            else if (rest != "")
                throw file.Error($"the JSON ends before '{TableRow.Excerpt(rest)}'. Look for a closing brace too many.");
            return new JsonMap(file, "", "", root);
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"{file.Name}, line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}: this is not valid JSON. {error.Message.Split(" LineNumber")[0]}",
                error
            );
        }
    }

    public bool Has(string key) => Find(key) is not null;

    public JsonMap? Map(string key) => Find(key) is { } element ? Child(key, element) : null;

    /// <summary>The objects within an object or a list.</summary>
    public List<JsonMap> Maps(string key)
    {
        if (Find(key) is { ValueKind: JsonValueKind.Array } list)
            return [.. list.EnumerateArray().Select((item, i) => Child($"{key}[{i + 1}]", item))];
        return Map(key) is { } map
            ?
            [
                .. map._entries.Keys.Select(name =>
                    map.Map(name) ?? throw map.Error(name, "it is null. Fill it in, or remove it.")
                ),
            ]
            : [];
    }

    public string Text(string key) => OptionalText(key) ?? throw Missing(key);

    public string? OptionalText(string key) => Find(key)?.ToString();

    public List<string> Texts(string key) => [.. Items(key).Select(item => item.ToString())];

    public double Number(string key) => OptionalNumber(key) ?? throw Missing(key);

    public double? OptionalNumber(string key) => Find(key) is { } element ? Number(key, element) : null;

    public List<double> Numbers(string key) => [.. Items(key).Select(item => Number(key, item))];

    public Series Series(string key, int periods) => OptionalSeries(key, periods) ?? throw Missing(key);

    /// <summary>A number, or a list of one for each period. <paramref name="blank"/> stands for a null within the list.</summary>
    public Series? OptionalSeries(string key, int periods, double? blank = null) =>
        Find(key) is { } element ? Series(key, element, periods, blank) : null;

    public List<Series> SeriesList(string key, int periods) =>
        Has(key) ? [.. Items(key).Select(item => Series(key, item, periods, null))] : throw Missing(key);

    public InputException Error(string cause) => new($"{_file.Name}{(_path == "" ? "" : ", " + _path)}: {cause}");

    public InputException Error(string key, string cause) => new($"{_file.Name}, {Path(key)}: {cause}");

    /// <summary>The parser lets half a surrogate pair pass, and fails only when the text is asked for.</summary>
    private static void RefuseBrokenEscapes(SourceFile file, byte[] bytes, Utf8JsonReader reader, long end)
    {
        try
        {
            while (reader.BytesConsumed < end && reader.Read())
                _ = reader.ValueIsEscaped ? reader.GetString() : null;
        }
        catch (InvalidOperationException)
        {
            var line = 1 + bytes.AsSpan(0, (int)reader.TokenStartIndex).Count((byte)'\n');
            throw file.Error($"line {line}: a \\u escape is only half of a character. Write the character itself.");
        }
    }

    private InputException Missing(string key) => Error($"'{key}' is missing. Add it.");

    private string Path(string key) => (_path == "" ? "" : _path + " > ") + TableRow.Excerpt(key);

    private JsonMap Child(string key, JsonElement element)
    {
        _children.Add(new JsonMap(_file, Path(key), key, element));
        return _children[^1];
    }

    private JsonElement? Find(string key)
    {
        _used.Add(key);
        return _entries.TryGetValue(key, out var element) && element.ValueKind != JsonValueKind.Null ? element : null;
    }

    private List<JsonElement> Items(string key) =>
        Find(key) switch
        {
            null => [],
            { ValueKind: JsonValueKind.Array } list => [.. list.EnumerateArray()],
            _ => throw Error(key, "a list in brackets is expected. Put the value in [ ]."),
        };

    private double Number(string key, JsonElement element) =>
        element.ValueKind switch
        {
            JsonValueKind.Number when element.TryGetDouble(out var value) && Math.Abs(value) < 1e15 => value,
            JsonValueKind.True => 1,
            JsonValueKind.False => 0,
            _ => throw Error(key, $"{TableRow.Excerpt(element.GetRawText())} is not a usable number. Write one, without quotes."),
        };

    private Series Series(string key, JsonElement element, int periods, double? blank)
    {
        if (element.ValueKind != JsonValueKind.Array)
            return Number(key, element);
        if (element.GetArrayLength() != periods)
            throw Error(key, $"it has {element.GetArrayLength()} values for {periods} periods. Give one for each.");
        return Grid.Series.OfBlocks([
            .. element
                .EnumerateArray()
                .Select(item => item.ValueKind == JsonValueKind.Null && blank is { } value ? value : Number(key, item)),
        ]);
    }
}
