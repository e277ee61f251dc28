using System.Text.RegularExpressions;

namespace GridOps.Tests;

/// <summary>The README and the pages under docs.</summary>
internal static class Manual
{
    public static string Readme { get; } = Path.Combine(Needs.Root, "README.md");

    public static string[] Pages { get; } =
        Directory.GetFiles(Path.Combine(Needs.Root, "docs"), "*.md", SearchOption.AllDirectories);

    /// <summary>The names in the first cell of a section's table rows. A row with no meaning beside them does not count.</summary>
    public static List<string> NamesUnder(string page, string heading) =>
        [
            .. File.ReadLines(Path.Combine(Needs.Root, "docs", page))
                .SkipWhile(line => !IsHeading(line) || line.TrimStart('#', ' ') != heading)
                .Skip(1)
                .TakeWhile(line => !IsHeading(line))
                .Select(line => Regex.Match(line, @"^\| (`[^|]+) \| [^| ]").Groups[1].Value)
                .SelectMany(cell => cell.Split(", ", StringSplitOptions.RemoveEmptyEntries))
                .Select(name => name.Trim('`')),
        ];

    /// <summary>The anchors that GitHub makes of a page's headings.</summary>
    public static IEnumerable<string> Anchors(string path) =>
        File.ReadLines(path)
            .Where(IsHeading)
            .Select(heading => Regex.Replace(heading.ToLowerInvariant(), @"[^\w -]", "").Trim().Replace(' ', '-'));

    /// <summary>A page's relative links, each as a full path and an anchor, which may be empty.</summary>
    public static IEnumerable<(string Target, string Anchor)> Links(string path)
    {
        foreach (Match link in Regex.Matches(File.ReadAllText(path), @"\]\((?!https?:)([^)#]*)#?([^)]*)\)"))
        {
            var file = link.Groups[1].Value;
            var target = file == "" ? path : Path.GetFullPath(file, Path.GetDirectoryName(path));
            yield return (target, link.Groups[2].Value);
        }
    }

    private static bool IsHeading(string line) => line.StartsWith('#');
}
