using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using GridOps.Formats;
using GridOps.Grid;
using GridOps.Telemetry;
using NodaTime;

namespace GridOps.Cli;

/// <summary>Options that check their values, and say what would do.</summary>
internal static class Flags
{
    /// <summary>A word that starts with @ is a word, and names no file of further arguments.</summary>
    public static ParserConfiguration Literal { get; } = new() { ResponseFileTokenReplacer = null };

    public static string Errors(ParseResult parsed) => string.Join(" ", parsed.Errors.Select(error => error.Message).Distinct());

    public static Option<double?> Number(string name, string valueName, string description, double least, double most) =>
        Parsed<double>(name, valueName, description, $"a number from {least} to {most}", text =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && value >= least
            && value <= most
                ? value
                : null
        );

    public static Option<double?> Share(string name, string valueName, string description) =>
        Parsed<double>(name, valueName, description, "a share below 1, such as 0.01 or 1%", text =>
            double.TryParse(text.TrimEnd('%'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && value / (text.EndsWith('%') ? 100 : 1) is >= 0 and < 1 and var share
                ? share
                : null
        );

    public static Option<int?> Whole(string name, string description, int least, int most) =>
        Parsed<int>(name, "N", description, $"a whole number from {least} to {most}", text =>
            int.TryParse(text, out var value) && value >= least && value <= most ? value : null
        );

    public static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum
    {
        var words = Enum.GetValues<T>().ToDictionary(Words.Of, StringComparer.OrdinalIgnoreCase);
        return Parsed<T>(name, string.Join('|', words.Keys), description, $"one of {string.Join(", ", words.Keys)}", text =>
            words.TryGetValue(text, out var choice) ? choice : null
        );
    }

    public static Option<LocalDate?> Date(string description) =>
        Parsed<LocalDate>("--date", "YYYY-MM-DD", description, "a date such as 2019-04-16", Dates.Parse);

    /// <exception cref="InputException">The argument is no date.</exception>
    public static LocalDate DateIn(string argument) =>
        Dates.Parse(argument)
        ?? throw new InputException($"'{argument}' is not a date, or could be two. Write it as 2020-08-14.");

    public static Option<bool> KeepReadings() =>
        new(Formats.ScreenedSpan.KeepFlag) { Description = "Take recorded spikes, drop-outs and padding as they are" };

    public static Option<string[]> Files(string name, string description) =>
        new(name)
        {
            Description = description,
            HelpName = "FILE",
            AllowMultipleArgumentsPerToken = true,
            Arity = ArgumentArity.OneOrMore,
        };

    public static Option<T?> Parsed<T>(string name, string valueName, string description, string expected, Func<string, T?> parse)
        where T : struct
    {
        T? Parse(ArgumentResult result)
        {
            var value = parse(result.Tokens[0].Value.Trim());
            if (value is null)
                result.AddError($"{name} is '{result.Tokens[0].Value}'. Give {expected}.");
            return value;
        }

        return new(name)
        {
            Description = description,
            HelpName = valueName,
            CustomParser = Parse,
        };
    }

    /// <summary>The same option with one value or more.</summary>
    public static Option<T[]> Several<T>(Option<T?> one)
        where T : struct
    {
        var alone = new Command("one") { one };
        T[] Parse(ArgumentResult result) =>
            [
                .. result
                    .Tokens.SelectMany(token => token.Value.Split(',', StringSplitOptions.RemoveEmptyEntries))
                    .Select(text =>
                    {
                        var parsed = alone.Parse([$"{one.Name}={text}"], Literal);
                        foreach (var error in parsed.Errors)
                            result.AddError(error.Message);
                        return parsed.Errors.Count == 0 ? parsed.GetValue(one) : null;
                    })
                    .OfType<T>(),
            ];
        return new(one.Name)
        {
            Description = one.Description,
            HelpName = one.HelpName,
            AllowMultipleArgumentsPerToken = true,
            Arity = ArgumentArity.OneOrMore,
            CustomParser = Parse,
        };
    }

    public static Command With(this Command command, params IEnumerable<Option> options)
    {
        foreach (var option in options)
            command.Add(option);
        return command;
    }
}
