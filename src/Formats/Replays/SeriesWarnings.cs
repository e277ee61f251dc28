namespace GridOps.Formats;

/// <summary>Gathers the warnings about many series, so that a gap in every column of a file is told once.</summary>
internal sealed class SeriesWarnings
{
    private const string Blank = "\0";
    private const int MostNamed = 3;

    private readonly List<(string Pattern, string Name)> _warnings = [];

    public Action<string> Of(RecordedSeries series) =>
        warning => _warnings.Add((warning.Replace($"'{series.Name}'", Blank), $"'{series.Name}'"));

    public void Tell(Action<string> warn)
    {
        foreach (var same in _warnings.GroupBy(warning => warning.Pattern, warning => warning.Name))
        {
            var names = Imports.Listed([.. same], MostNamed);
            warn(same.Key.Replace(Blank, same.Count() > 1 ? $"each of {names}" : names));
        }
    }
}
