using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>One row of a matrix, with the line that it stands on.</summary>
internal sealed record MatrixRow(SourceFile File, int Line, double[] Values)
{
    /// <summary>By MATPOWER's column number, from 1. Columns that a file leaves off are 0.</summary>
    /// <exception cref="InputException">It holds NaN, which only a column that is not read may.</exception>
    public double this[int column] =>
        Optional(column)
        ?? throw new InputException($"{File.Name}, line {Line}: column {column} holds NaN, which is not a number. Correct it.");

    /// <summary>Null for NaN.</summary>
    public double? Optional(int column)
    {
        var value = Values.ElementAtOrDefault(column - 1);
        return double.IsNaN(value) ? null : value;
    }
}

/// <summary>
/// The data that a MATPOWER case file builds. It is read, never run: matrices, scalars, and statements that scale whole columns.
/// Any other statement is refused, since it might change the data.
/// </summary>
internal sealed partial class MatpowerScript
{
    // The names that idx_bus, idx_brch, idx_gen and idx_cost give their columns, in order from 1.
    private static readonly string[] ColumnNames =
    [
        "BUS_I BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN",
        "F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS ANGMIN ANGMAX",
        "GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN PC1 PC2 QC1MIN QC1MAX QC2MIN QC2MAX RAMP_AGC RAMP_10 RAMP_30",
        "MODEL STARTUP SHUTDOWN NCOST COST",
    ];

    private readonly SourceFile _file;
    private readonly Dictionary<string, double> _scalars = ColumnNames
        .SelectMany(names => names.Split(' ').Index())
        .ToDictionary(name => name.Item, name => name.Index + 1.0);
    private string _result = "mpc";

    public MatpowerScript(SourceFile file)
    {
        _file = file;
        foreach (var (line, text) in Statements())
        {
            try
            {
                Execute(line, text);
            }
            catch (Exception error)
                when (error is FormatException or ArgumentOutOfRangeException or IndexOutOfRangeException or KeyNotFoundException)
            {
                throw Error(
                    line,
                    $"the statement '{TableRow.Excerpt(text)}' may change the data, and is not one that is understood. Run the file in MATPOWER, and save the result with savecase."
                );
            }
        }
    }

    /// <summary>By field name, such as "bus".</summary>
    public Dictionary<string, List<MatrixRow>> Matrices { get; } = [];

    /// <summary>The first text in each row of a cell array.</summary>
    public Dictionary<string, List<string>> Labels { get; } = [];

    public string? Version { get; private set; }

    public double? Scalar(string field) => _scalars.TryGetValue($"{_result}.{field}", out var value) ? value : null;

    public InputException Error(int line, string cause) => new($"{_file.Name}, line {line}: {cause}");

    private void Execute(int line, string text)
    {
        if (Function().Match(text) is { Success: true } function)
        {
            _result = function.Groups[1].Value;
            return;
        }

        if (Harmless().IsMatch(text))
            return;
        var (target, value) = text.IndexOf('=') is > 0 and var equals
            ? (text[..equals].Trim(), text[(equals + 1)..].Trim())
            : throw new FormatException();
        var field = target.StartsWith(_result + ".", StringComparison.Ordinal) ? target[(_result.Length + 1)..] : target;
        if (Columns().Match(target) is { Success: true } columns && columns.Length == target.Length)
            Scale(columns, value);
        else if (!Name().IsMatch(target))
            throw new FormatException();
        else if (value is ['[', .., ']'])
            Matrices[field] = ReadMatrix(line, value[1..^1]);
        else if (value is ['{', .., '}'])
            Labels[field] =
            [
                .. value
                    .Split(';', '\n')
                    .Select(row => Quoted().Match(row))
                    .Where(name => name.Success)
                    .Select(name => name.Groups[1].Value.Trim()),
            ];
        else if (value is ['\'' or '"', .., '\'' or '"'])
            Version = field == "version" ? value[1..^1] : Version;
        else
            _scalars[target] = Evaluate(value);
    }

    /// <summary>A statement such as <c>mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) / 1e3</c>.</summary>
    private void Scale(Match target, string value)
    {
        int[] Numbers(Match match) =>
            [
                .. match
                    .Groups["columns"]
                    .Value.Split([',', ' ', '[', ']'], StringSplitOptions.RemoveEmptyEntries)
                    .Select(name => (int)Evaluate(name) - 1),
            ];
        var source = Columns().Match(value);
        var rest = value[source.Length..].Trim();
        if (
            !source.Success
            || source.Groups["field"].Value != target.Groups["field"].Value
            || Numbers(source).Length != Numbers(target).Length
        )
            throw new FormatException();

        // The rest must be a plain factor: doubling the column doubles the result.
        var (factor, to, from) = (Evaluate($"1 {rest}"), Numbers(target), Numbers(source));
        if (Math.Abs(Evaluate($"2 {rest}") - 2 * factor) > 1e-12 * Math.Abs(factor))
            throw new FormatException();
        foreach (var row in Matrices[target.Groups["field"].Value])
        {
            var scaled = from.Select(column => row.Values[column] * factor).ToArray();
            for (var i = 0; i < to.Length; i++)
                row.Values[to[i]] = scaled[i];
        }
    }

    private double Evaluate(string text) => MatlabExpression.Evaluate(text, (name, subscripts) => subscripts switch
            {
                [] when _scalars.TryGetValue(name, out var value) => value,
                [var row, var column] when Matrices.TryGetValue(name.Split('.')[^1], out var matrix) => matrix[
                    (int)row - 1
                ].Values[(int)column - 1],
                _ => null,
            });

    private List<MatrixRow> ReadMatrix(int firstLine, string body)
    {
        double Cell(int line, string cell)
        {
            try
            {
                return double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                    ? value
                    : Evaluate(cell);
            }
            catch (FormatException)
            {
                throw Error(line, $"'{TableRow.Excerpt(cell)}' is not a number. Correct it.");
            }
        }

        return
        [
            .. body.Split('\n')
                .SelectMany(
                    (text, i) =>
                        text.Split(';')
                            .Select(row => new MatrixRow(
                                _file,
                                firstLine + i,
                                [
                                    .. row.Split([' ', '\t', ',', '\u00A0'], StringSplitOptions.RemoveEmptyEntries)
                                        .Select(cell => Cell(firstLine + i, cell)),
                                ]
                            ))
                )
                .Where(row => row.Values.Length > 0),
        ];
    }

    /// <summary>The statements without their comments, each with its first line.</summary>
    private IEnumerable<(int Line, string Text)> Statements()
    {
        var (statement, first, depth, commented) = (new StringBuilder(), 0, 0, false);
        foreach (var (index, line) in _file.Text.ReplaceLineEndings("\n").Split('\n').Index())
        {
            commented = line.Trim() == "%{" || (commented && line.Trim() != "%}");
            var (quoted, continues) = (false, false);
            for (var i = 0; i <= line.Length && !commented && !continues; i++)
            {
                var c = i == line.Length || (!quoted && line[i] is '%' or '#') ? '\n' : line[i];
                continues = !quoted && c == '.' && line.AsSpan(i).StartsWith("...");
                quoted = c != '\n' && quoted != (c == '\'');
                depth +=
                    quoted ? 0
                    : c is '[' or '{' or '(' ? 1
                    : c is ']' or '}' or ')' ? -1
                    : 0;
                if (depth <= 0 && !quoted && c is ';' or '\n')
                {
                    if (statement.Length > 0)
                        yield return (first, statement.ToString().Trim());
                    statement.Clear();
                }
                else if (statement.Length > 0 || !char.IsWhiteSpace(c))
                {
                    first = statement.Length == 0 ? index + 1 : first;
                    statement.Append(continues ? ' ' : c);
                }

                if (c == '\n')
                    break;
            }
        }

        if (statement.Length > 0)
            throw Error(first, "a bracket opened here is never closed. The file may be cut short.");
    }

    [GeneratedRegex(@"^function\s+(\w+)\s*=")]
    private static partial Regex Function();

    [GeneratedRegex(@"^(end|endfunction|return|define_constants|\[[\w\s,]*\]\s*=\s*idx_(bus|brch|gen|cost))$")]
    private static partial Regex Harmless();

    [GeneratedRegex(@"^\w+\.(?<field>\w+)\(\s*:\s*,\s*(?<columns>\[[\w\s,]+\]|\w+)\s*\)")]
    private static partial Regex Columns();

    [GeneratedRegex(@"^\w+(\.\w+)*$")]
    private static partial Regex Name();

    [GeneratedRegex("'([^']*)'")]
    private static partial Regex Quoted();
}
