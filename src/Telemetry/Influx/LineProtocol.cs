using System.Globalization;
using System.Text;

namespace GridOps.Telemetry;

/// <summary>
/// Builds InfluxDB's lines. The client's own points cost several times as much for a run's hundred thousand, and let a number's
/// type change between them; here every number is a float.
/// </summary>
internal sealed class LineProtocol(string run)
{
    private readonly StringBuilder _line = new();
    private readonly Dictionary<string, string> _escaped = [];
    private char _separator;

    public List<string> Lines { get; } = [];

    public static bool Survives(string tag) =>
        !tag.Any(char.IsControl) && !tag.EndsWith('\\') && !tag.Zip(tag.Skip(1)).Any(pair => pair is ('\\', ' ' or ',' or '='));

    /// <summary>InfluxDB 3 fixes a table's tags with its first point, so there the two that may be empty are always written.</summary>
    public static string WithEveryTag(string line)
    {
        var (start, tag, filler) = line.StartsWith("unit,", StringComparison.Ordinal)
            ? ("unit,", "fuel=", "none")
            : ("event,", "repeat=", "0");
        if (!line.StartsWith(start, StringComparison.Ordinal))
            return line;

        // In a tag's value, spaces and equals signs are escaped.
        var end = Enumerable.Range(1, line.Length - 1).First(at => line[at] == ' ' && line[at - 1] != '\\');
        return line.AsSpan(0, end).Contains($",{tag}", StringComparison.Ordinal) ? line : line.Insert(end, $",{tag}{filler}");
    }

    public LineProtocol Begin(string measurement)
    {
        _line.Clear().Append(measurement);
        _separator = ' ';
        return Tag("run", run);
    }

    public LineProtocol Tag(string key, string value)
    {
        if (!_escaped.TryGetValue(value, out var text))
            text = _escaped[value] = value.Replace(",", "\\,").Replace("=", "\\=").Replace(" ", "\\ ");
        if (text != "")
            _line.Append(',').Append(key).Append('=').Append(text);
        return this;
    }

    public LineProtocol Field(string key, double? value)
    {
        if (value is not { } number || !double.IsFinite(number))
            return this;
        _line.Append(_separator).Append(key).Append('=').Append(CultureInfo.InvariantCulture, $"{Formats.Csv.Round(number)}");
        _separator = ',';
        return this;
    }

    public LineProtocol Text(string key, string value)
    {
        _line.Append(_separator).Append(key).Append("=\"").Append(value.Replace("\\", "\\\\").Replace("\"", "\\\"")).Append('"');
        _separator = ',';
        return this;
    }

    public void End(long microseconds) => Lines.Add(_line.Append(' ').Append(microseconds).ToString());
}
