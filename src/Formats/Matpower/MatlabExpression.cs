using System.Globalization;
using System.Text.RegularExpressions;

namespace GridOps.Formats;

/// <summary>The scalar arithmetic that case files use to convert their units. Anything else is a <see cref="FormatException"/>.</summary>
internal sealed partial class MatlabExpression
{
    private const int MaxTokens = 200;

    private readonly Queue<string> _tokens;
    private readonly Func<string, double[], double?> _lookUp;

    private MatlabExpression(string text, Func<string, double[], double?> lookUp) =>
        (_tokens, _lookUp) = (new(Token().Matches(text).Take(MaxTokens + 1).Select(match => match.Value)), lookUp);

    /// <param name="lookUp">The value of a name with its subscripts, or null.</param>
    public static double Evaluate(string text, Func<string, double[], double?> lookUp)
    {
        var expression = new MatlabExpression(text, lookUp);
        var value = expression._tokens.Count <= MaxTokens ? expression.Sum() : double.NaN;
        return expression._tokens.Count == 0 && !double.IsNaN(value) ? value : throw new FormatException();
    }

    private bool Take(string token) => _tokens.TryPeek(out var next) && next.TrimStart('.') == token && _tokens.TryDequeue(out _);

    private double Sum()
    {
        for (var value = Product(); ;)
        {
            if (Take("+"))
                value += Product();
            else if (Take("-"))
                value -= Product();
            else
                return value;
        }
    }

    private double Product()
    {
        for (var value = Signed(); ;)
        {
            if (Take("*"))
                value *= Signed();
            else if (Take("/"))
                value /= Signed();
            else
                return value;
        }
    }

    private double Signed()
    {
        if (Take("-"))
            return -Signed();
        Take("+");
        var value = Atom();
        while (Take("^"))
            value = Math.Pow(value, Take("-") ? -Atom() : Atom());
        return value;
    }

    private double Atom()
    {
        if (Take("("))
            return Closed(Sum());
        if (!_tokens.TryDequeue(out var token))
            throw new FormatException();
        if (!char.IsAsciiLetter(token[0]))
            return double.Parse(token, NumberStyles.Float, CultureInfo.InvariantCulture);
        var arguments = new List<double>();
        if (Take("("))
        {
            do arguments.Add(Sum());
            while (Take(","));
            Closed(0);
        }

        return (token, arguments) switch
        {
            ("Inf" or "inf", []) => double.PositiveInfinity,
            ("pi", []) => Math.PI,
            ("sqrt", [var x]) => Math.Sqrt(x),
            ("sin", [var x]) => Math.Sin(x),
            ("cos", [var x]) => Math.Cos(x),
            ("acos", [var x]) => Math.Acos(x),
            _ => _lookUp(token, [.. arguments]) ?? throw new FormatException(),
        };
    }

    private double Closed(double value) => Take(")") ? value : throw new FormatException();

    [GeneratedRegex(@"[A-Za-z]\w*(\.[A-Za-z]\w*)?|([0-9]+(\.(?![*/^])[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?|\.?[*/^]|\S")]
    private static partial Regex Token();
}
