using GridOps.Formats;
using GridOps.Grid;

namespace GridOps.Simulator;

/// <summary>Makes the case of a replay of California, and keeps the record that it is compared with.</summary>
internal static class ReplaySetup
{
    /// <exception cref="InputException">A file cannot be used, or the days are not covered.</exception>
    /// <exception cref="DownloadException">A day cannot be had.</exception>
    public static async Task<LoadedCase> LoadAsync(
        ReplaySettings settings,
        CaisoDownload download,
        Action<string> note,
        Action<string> warn,
        CancellationToken cancellation
    )
    {
        var (inputs, record) = await new ReplayReader(settings, note, warn).ReadAsync(download, cancellation);
        var source = CaseLoader.Adjusted(CaisoSystem.Build(inputs, warn), settings.Case, warn);
        note(CaseSetup.Describe(source));
        return new LoadedCase(new PowerSystem(source)) { Record = record, Defaults = CaisoSystem.Defaults };
    }
}
