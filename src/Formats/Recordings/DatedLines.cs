using System.Text;
using System.Text.RegularExpressions;
using NodaTime;

namespace GridOps.Formats;

/// <summary>A table without the rows whose ISO dates are all far from some days, so that a day is found quickly among years.</summary>
/// <param name="Near">The rows that were left out are empty lines, so that the others keep their numbers.</param>
/// <param name="HasDates">Whether any row has an ISO date.</param>
/// <param name="IsAllFar">Whether rows were left out, and none is near.</param>
internal sealed partial record DatedLines(SourceFile Near, bool HasDates, bool IsAllFar)
{
    // Stamps may be in GMT, and readings are screened against those of the days beside them.
    private const int ReachDays = 2;

    public static DatedLines Around(SourceFile file, LocalDate first, LocalDate last)
    {
        var from = $"{first.PlusDays(-ReachDays):yyyy-MM-dd}";
        var to = $"{last.PlusDays(ReachDays):yyyy-MM-dd}";
        var kept = new StringBuilder();
        var near = 0;
        var far = 0;
        foreach (var line in file.Text.AsSpan().EnumerateLines())
        {
            var isNear = IsNear(line, from, to);
            near += isNear == true ? 1 : 0;
            far += isNear == false ? 1 : 0;
            kept.Append(isNear == false ? [] : line).Append('\n');
        }

        // One line alone is a title, such as the day of the download.
        if (far < 2)
            return new DatedLines(file, near + far > 0, IsAllFar: false);
        return new DatedLines(file with { Text = kept.ToString().TrimEnd('\n') }, HasDates: true, IsAllFar: near == 0);
    }

    /// <summary>Null for a line without a date.</summary>
    private static bool? IsNear(ReadOnlySpan<char> line, string from, string to)
    {
        bool? isNear = null;
        foreach (var match in IsoDate().EnumerateMatches(line))
        {
            var date = line.Slice(match.Index, match.Length);
            if (date.SequenceCompareTo(from) >= 0 && date.SequenceCompareTo(to) <= 0)
                return true;
            isNear = false;
        }

        return isNear;
    }

    [GeneratedRegex("[0-9]{4}-[0-9]{2}-[0-9]{2}")]
    private static partial Regex IsoDate();
}
