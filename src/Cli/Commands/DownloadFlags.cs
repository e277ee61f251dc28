using System.CommandLine;
using GridOps.Formats;

namespace GridOps.Cli;

/// <summary>Where CAISO's days come from, and where they are kept.</summary>
/// <param name="cacheAliases">Other names of <c>--cache</c>.</param>
internal sealed class DownloadFlags(params string[] cacheAliases)
{
    private readonly Option<string> _address = new("--base-url")
    {
        Description = $"Where the history is served [default: GRIDOPS_CAISO_URL, or {CaisoDownload.DefaultAddress}]",
        HelpName = "URL",
    };
    private readonly Option<string> _cache = new("--cache", cacheAliases)
    {
        Description = "Where days are kept [default: GRIDOPS_CACHE, or the user's application data]",
        HelpName = "DIR",
    };

    public Option[] All => [_address, _cache];

    public CaisoDownload Read(ParseResult parsed) => CaisoDownload.From(parsed.GetValue(_address), parsed.GetValue(_cache));
}
