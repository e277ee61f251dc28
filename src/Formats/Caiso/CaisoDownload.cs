using System.Net;
using GridOps.Grid;
using NodaTime;

namespace GridOps.Formats;

/// <summary>A download that failed. The message is fit to show.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class DownloadException(string message) : Exception(message);

/// <summary>Downloads days of CAISO's Today's Outlook history. A file enters the cache only once it has been read as a whole day.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record CaisoDownload(Uri BaseAddress, string CacheFolder)
{
    private const int Attempts = 4;
    private const int MaxBytes = 4 << 20;
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(60);

    // Each file, and the series by which it is known to be whole. Null is the demand.
    private static readonly (string Name, string? Series) Demand = ("demand", null);
    private static readonly (string Name, string? Series) FuelMix = ("fuelsource", "solar");
    private static readonly (string Name, string? Series) NetDemand = ("netdemand", "net demand");

    public static Uri DefaultAddress { get; } = new("https://www.caiso.com/outlook/history/");

    public static string DefaultCache =>
        Path.Combine(
            Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData,
                Environment.SpecialFolderOption.DoNotVerify
            ),
            "gridops"
        );

    /// <summary>Where downloaded days and the schedules of drills are kept.</summary>
    internal static string UsersCache =>
        Environment.GetEnvironmentVariable("GRIDOPS_CACHE") is { Length: > 0 } folder ? folder : DefaultCache;

    /// <summary>The wait before the second attempt. It doubles each time, unless the server names its own.</summary>
    public TimeSpan FirstWait { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>In California.</summary>
    internal LocalDate Today { get; init; } = SystemClock.Instance.GetCurrentInstant().InZone(Recording.Pacific).Date;

    /// <summary>Returns the paths of the day's demand, fuel mix and net demand. The last two are warned of if they cannot be had.</summary>
    /// <exception cref="DownloadException">The demand cannot be had.</exception>
    public Task<IReadOnlyList<string>> FetchAsync(
        LocalDate date,
        Action<string> warn,
        bool refresh = false,
        CancellationToken cancellation = default
    ) => FetchAsync([Demand, FuelMix, NetDemand], date, warn, refresh, cancellation);

    /// <summary>What the options say, or else the environment, or else the defaults.</summary>
    /// <exception cref="InputException">The address is none.</exception>
    internal static CaisoDownload From(string? address, string? cache)
    {
        address ??= Environment.GetEnvironmentVariable("GRIDOPS_CAISO_URL");
        if (string.IsNullOrEmpty(address))
            return new CaisoDownload(DefaultAddress, cache ?? UsersCache);
        return Uri.TryCreate(address, UriKind.Absolute, out var uri) && uri.Scheme is "http" or "https"
            ? new CaisoDownload(uri, cache ?? UsersCache)
            : throw new InputException("The base address is not a web address. Start it with https://.");
    }

    /// <summary>Returns the paths of the day's fuel mix and demand. The second is warned of if it cannot be had.</summary>
    /// <exception cref="DownloadException">The fuel mix cannot be had.</exception>
    internal Task<IReadOnlyList<string>> FetchForReplayAsync(
        LocalDate date,
        Action<string> warn,
        CancellationToken cancellation
    ) => FetchAsync([FuelMix, Demand], date, warn, refresh: false, cancellation);

    /// <param name="files">The first is needed, and the others are wanted.</param>
    private async Task<IReadOnlyList<string>> FetchAsync(
        (string Name, string? Series)[] files,
        LocalDate date,
        Action<string> warn,
        bool refresh,
        CancellationToken cancellation
    )
    {
        if (date >= Today)
        {
            var cause = date == Today ? "is today in California, and is unfinished" : "has not begun in California";
            throw new DownloadException($"{date:yyyy-MM-dd} {cause}. The last whole day is {Today.PlusDays(-1):yyyy-MM-dd}.");
        }

        using var client = new HttpClient(
            new SocketsHttpHandler { AutomaticDecompression = DecompressionMethods.All, UseProxy = !BaseAddress.IsLoopback }
        )
        {
            Timeout = TimeSpan.FromSeconds(30),
            MaxResponseContentBufferSize = MaxBytes,
        };
        client.DefaultRequestHeaders.UserAgent.ParseAdd("gridops");
        var paths = new List<string>();
        foreach (var (name, series) in files)
        {
            var path = Path.Combine(CacheFolder, $"{name}-{date:yyyyMMdd}.csv");
            var address = new Uri($"{BaseAddress.AbsoluteUri.TrimEnd('/')}/{date:yyyyMMdd}/{name}.csv");
            try
            {
                if (refresh || !File.Exists(path) || IsUnfinished(path, date, series))
                    Save(Checked(await GetAsync(client, address, cancellation), address, date, series), path, warn);
                paths.Add(path);
            }
            catch (DownloadException error) when (name != files[0].Name)
            {
                warn(error.Message);
            }
        }

        return paths;
    }

    private static string Shown(Uri address) => address.GetComponents(UriComponents.HttpRequestUrl, UriFormat.UriEscaped);

    private static byte[] Checked(byte[] bytes, Uri address, LocalDate date, string? series)
    {
        try
        {
            RequireWholeDay(SourceFile.Decode(Shown(address), bytes), date, series);
            return bytes;
        }
        catch (InputException error)
        {
            throw new DownloadException($"{error.Message} Nothing was saved; CAISO may not have this day.");
        }
    }

    /// <summary>Bad readings within the day are CAISO's own, and are dealt with when the file is used.</summary>
    private static void RequireWholeDay(SourceFile file, LocalDate date, string? series)
    {
        var recording = Recording.Read([file], Recording.Pacific, date, date, _ => { }).KeepingReadings();
        recording.Load(series, date);
        if (!recording.IsFinished(series, date))
            throw file.Error("its readings end before midnight, so the day is unfinished. Fetch it again once it is over.");
    }

    private static bool IsUnfinished(string path, LocalDate date, string? series)
    {
        try
        {
            RequireWholeDay(SourceFile.Read(path), date, series);
            return false;
        }
        catch (InputException)
        {
            return true;
        }
    }

    /// <summary>A different file of that name is the user's, or may be, unless GridOps has listed it as its own.</summary>
    private void Save(byte[] bytes, string path, Action<string> warn)
    {
        var name = Path.GetFileName(path);
        var written = WrittenFiles.Read(CacheFolder) ?? new WrittenFiles(CacheFolder);
        var isForeign =
            new FileInfo(path) is { Exists: true, Length: > 0 }
            && !written.Owns(name)
            && !File.ReadAllBytes(path).SequenceEqual(bytes);
        if (isForeign && written.Lists(name))
            throw new InputException(
                $"{path}: it has been changed since it was downloaded, and was kept. Move it away to download it again."
            );
        if (isForeign)
        {
            var aside = Enumerable
                .Range(1, int.MaxValue - 1)
                .Select(number => $"{path}.{number}.old")
                .First(free => !Path.Exists(free));
            File.Move(path, aside);
            warn($"{path} differed from the download, and may be your own. It is kept as {aside}.");
        }

        Directory.CreateDirectory(CacheFolder);
        var partial = $"{path}.{Environment.ProcessId}.part";
        File.WriteAllBytes(partial, bytes);
        File.Move(partial, path, overwrite: true);
        written.Add(name);
        written.Save();
    }

    private async Task<byte[]> GetAsync(HttpClient client, Uri address, CancellationToken cancellation)
    {
        for (var attempt = 1; ; attempt++)
        {
            var (problem, wait) = ("", FirstWait * Math.Pow(2, attempt - 1));
            try
            {
                using var response = await client.GetAsync(address, cancellation);
                if (response.IsSuccessStatusCode)
                    return await response.Content.ReadAsByteArrayAsync(cancellation);
                problem = $"the server answered {(int)response.StatusCode} {response.ReasonPhrase}";
                if (
                    response.StatusCode
                    is not (
                        HttpStatusCode.RequestTimeout
                        or HttpStatusCode.TooManyRequests
                        or >= HttpStatusCode.InternalServerError
                    )
                )
                    throw new DownloadException(
                        $"{Shown(address)}: {problem}. Check the date; the history starts in April 2018."
                    );
                wait = response.Headers.RetryAfter is { } asked
                    ? asked.Delta ?? asked.Date - response.Headers.Date ?? wait
                    : wait;
            }
            catch (HttpRequestException error) when (error.HttpRequestError == HttpRequestError.ConfigurationLimitExceeded)
            {
                throw new DownloadException(
                    $"{Shown(address)}: the answer is over the limit of {MaxBytes >> 20} MB, so it is not one day. Check the base address."
                );
            }
            catch (Exception error)
                when (error is HttpRequestException or TaskCanceledException && !cancellation.IsCancellationRequested)
            {
                problem = error.Message.TrimEnd('.');
            }

            if (attempt == Attempts || wait > LongestWait)
                throw new DownloadException(
                    $"{Shown(address)}: {problem}, after {attempt} tries. Check the connection, or try again later."
                );
            await Task.Delay(wait > TimeSpan.Zero ? wait : TimeSpan.Zero, cancellation);
        }
    }
}
