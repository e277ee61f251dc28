using System.CommandLine;
using System.CommandLine.Parsing;

namespace GridOps.Cli;

/// <summary>Expands * and ? in the arguments that name files, since the shells of Windows do not.</summary>
internal static class Wildcards
{
    /// <summary>A pattern that matches nothing stays, and is then refused as a missing file.</summary>
    public static string[] Expand(string[] arguments, ParseResult parsed)
    {
        var patterns = parsed
            .CommandResult.Children.Where(TakesFiles)
            .SelectMany(result => result.Tokens, (_, token) => token.Value)
            .Concat(parsed.UnmatchedTokens)
            .Where(text => IsPattern(text) && !Path.Exists(text))
            .ToHashSet();
        return
        [
            .. arguments.SelectMany(argument =>
                patterns.Contains(argument) ? Matches(argument).DefaultIfEmpty(argument) : [argument]
            ),
        ];
    }

    private static bool TakesFiles(SymbolResult result) =>
        result is ArgumentResult
        || (result is OptionResult { Option.HelpName: { } name } && (name.Contains("FILE") || name.Contains("PATH")));

    private static bool IsPattern(string text) => text.AsSpan().ContainsAny('*', '?');

    private static IEnumerable<string> Matches(string pattern)
    {
        if (!IsPattern(pattern))
            return [pattern];
        var name = Path.GetFileName(pattern);
        return Matches(Path.GetDirectoryName(pattern) ?? "").SelectMany(folder => Within(folder, name));
    }

    private static IEnumerable<string> Within(string folder, string name)
    {
        var listed = folder == "" ? "." : folder;
        if (!Directory.Exists(listed))
            return [];

        // Excel keeps a file that starts with ~$ beside an open workbook.
        return Directory
            .EnumerateFileSystemEntries(listed, name, new EnumerationOptions())
            .Select(path => Path.GetFileName(path))
            .Where(found => !found.StartsWith("~$", StringComparison.Ordinal))
            .Order(StringComparer.Ordinal)
            .Select(found => Path.Combine(folder, found));
    }
}
