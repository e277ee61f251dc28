using NodaTime;

namespace GridOps.Formats;

[EditorBrowsable(EditorBrowsableState.Never)]
public static class Dates
{
    /// <summary>A date in any usual spelling, or null if it is none or could be two.</summary>
    public static LocalDate? Parse(string text) => Stamp.ParseDate(text);
}
