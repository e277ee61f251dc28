namespace GridOps.Grid;

/// <summary>Suggestions for a name that was mistyped.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Names
{
    /// <summary>The three valid names nearest in spelling, as a list for a message.</summary>
    public static string Nearest(string typed, IEnumerable<string> valid) =>
        string.Join(
            ", ",
            valid
                .Distinct()
                .OrderBy(name => Distance(typed[..Math.Min(typed.Length, 200)].ToUpperInvariant(), name.ToUpperInvariant()))
                .Take(3)
        );

    private static int Distance(string a, string b)
    {
        var row = Enumerable.Range(0, b.Length + 1).ToArray();
        for (var i = 1; i <= a.Length; i++)
        {
            var diagonal = row[0]++;
            for (var j = 1; j <= b.Length; j++)
                (diagonal, row[j]) = (
                    row[j],
                    Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (a[i - 1] == b[j - 1] ? 0 : 1))
                );
        }

        return row[^1];
    }
}
