namespace GridOps.Operations;

/// <summary>Finds resources by a part of their names, as <c>diablo</c> stands for Diablo Canyon 1 and Diablo Canyon 2.</summary>
internal static class PlantNames
{
    // Less than this is a unit's number or a slip of the hand, and no plant's name.
    private const int FewestLetters = 3;

    /// <summary>The names that have the typed words in a row, in any letter case and with any punctuation.</summary>
    public static List<string> Matching(string typed, IEnumerable<string> names)
    {
        if (typed.Count(char.IsLetter) < FewestLetters)
            return [];
        var words = Words(typed);
        var matches = names.Where(name => $" {Words(name)} ".Contains($" {words} ", StringComparison.Ordinal)).ToList();

        // Alamitos is that plant, and not Alamitos steam too.
        var whole = matches.FindAll(name => Words(name) == words || PlantOf(name) == words);
        return whole.Count > 0 ? whole : matches;
    }

    public static bool AreOfOnePlant(IEnumerable<string> names) => names.Select(PlantOf).Distinct().Count() == 1;

    private static string Words(string name)
    {
        var spaced = string.Concat(name.Select(letter => char.IsLetterOrDigit(letter) ? char.ToLowerInvariant(letter) : ' '));
        return string.Join(' ', spaced.Split(' ', StringSplitOptions.RemoveEmptyEntries));
    }

    /// <summary>A name without the numbers of its units at the end.</summary>
    private static string PlantOf(string name) =>
        string.Join(' ', Words(name).Split(' ').Reverse().SkipWhile(word => word.All(char.IsAsciiDigit)).Reverse());
}
