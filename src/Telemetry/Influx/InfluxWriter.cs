using System.Net.Http.Headers;
using System.Text;
using InfluxDB.Client;
using InfluxDB.Client.Api.Domain;
using InfluxDB.Client.Core.Exceptions;

namespace GridOps.Telemetry;

/// <summary>A write that did not go through. The message is fit to show.</summary>
/// <param name="retryAfter">Null where trying again cannot help, and zero where the server named no time.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class DeliveryException(string message, TimeSpan? retryAfter) : Exception(message)
{
    public TimeSpan? RetryAfter { get; } = retryAfter;
}

/// <summary>Writes lines to InfluxDB 1, 2 or 3, whichever answers. Each write is awaited: the client's batching drops points silently.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class InfluxWriter : IDisposable
{
    private const int MostAnswerBytes = 1 << 20;

    private readonly InfluxTarget _target;
    private readonly Versions _versions;
    private readonly HttpClient _http;
    private readonly InfluxDBClient _client;
    private bool _isThird;
    private int _mostLines = int.MaxValue;

    public InfluxWriter(InfluxTarget target)
    {
        var network = new SocketsHttpHandler
        {
            UseProxy = !new Uri(target.Address).IsLoopback,
            AllowAutoRedirect = false,
            ConnectTimeout = TimeSpan.FromSeconds(5),
        };
        (_target, _versions) = (target, new Versions(target) { InnerHandler = network });
        _http = new HttpClient(_versions) { Timeout = TimeSpan.FromSeconds(30), MaxResponseContentBufferSize = MostAnswerBytes };
        _client = new InfluxDBClient(new InfluxDBClientOptions(target.Address) { HttpClient = _http, Timeout = _http.Timeout });
    }

    /// <summary>Whether the database already has points of this run's name. False where it does not say.</summary>
    public async Task<bool> HasRunAsync(CancellationToken cancellation)
    {
        try
        {
            await DetectAsync(cancellation);
            var name = _target.Run.Replace("\\", "\\\\").Replace("'", "\\'");
            using var answer = await QueryAsync(
                $"SELECT \"load_mw\" FROM \"system\" WHERE \"run\" = '{name}' LIMIT 1",
                cancellation
            );
            return answer.IsSuccessStatusCode
                && (await answer.Content.ReadAsStringAsync(cancellation)).Contains("\"series\"", StringComparison.Ordinal);
        }
        catch (Exception error) when (IsOutage(error, cancellation) || error is DeliveryException)
        {
            return false;
        }
    }

    /// <exception cref="DeliveryException">Not every line is known to be stored. Sending them again is harmless.</exception>
    public async Task WriteAsync(List<string> lines, CancellationToken cancellation)
    {
        try
        {
            await DetectAsync(cancellation);
            if (_isThird)
                lines = lines.ConvertAll(LineProtocol.WithEveryTag);
            var sent = 0;
            while (sent < lines.Count)
            {
                var count = Math.Min(_mostLines, lines.Count - sent);
                try
                {
                    await _client
                        .GetWriteApiAsync()
                        .WriteRecordsAsync(
                            lines.GetRange(sent, count),
                            WritePrecision.Us,
                            _target.Bucket,
                            _target.Organisation,
                            cancellation
                        );
                    sent += count;
                }
                catch (InfluxException error) when (error.Status == 413 && count > 1)
                {
                    _mostLines = count / 2;
                }
            }
        }
        catch (Exception error) when (error is InfluxException || IsOutage(error, cancellation))
        {
            cancellation.ThrowIfCancellationRequested();

            // What answers next may be another server, or one that has lost its database.
            _versions.IsFirst = null;
            throw Explain(error);
        }
    }

    public void Dispose()
    {
        _client.Dispose();
        _http.Dispose();
    }

    private static bool IsOutage(Exception error, CancellationToken cancellation) =>
        error is HttpRequestException or IOException or TimeoutException or OperationCanceledException
        && !cancellation.IsCancellationRequested;

    private async Task DetectAsync(CancellationToken cancellation)
    {
        if (_versions.IsFirst is not null)
            return;
        using var ping = await _http.GetAsync($"{_target.Address}/ping", cancellation);
        var version = ping.Headers.TryGetValues("X-Influxdb-Version", out var values) ? values.First().TrimStart('v') : null;
        if (version is null && (int)ping.StatusCode >= 500)
            throw new DeliveryException($"{_target.Address} answered {(int)ping.StatusCode}.", TimeSpan.Zero);

        // InfluxDB 3 answers even a ping only with a token.
        _isThird =
            ping.StatusCode == System.Net.HttpStatusCode.Unauthorized
            || version?.StartsWith("3.", StringComparison.Ordinal) == true;
        _versions.IsFirst = version?.StartsWith("1.", StringComparison.Ordinal) == true;

        // A user without the right to create it may still write to one that exists.
        if (_versions.IsFirst == true)
            (
                await QueryAsync(
                    $"CREATE DATABASE \"{_target.Bucket.Replace("\\", "\\\\").Replace("\"", "\\\"")}\"",
                    cancellation
                )
            ).Dispose();
    }

    private async Task<HttpResponseMessage> QueryAsync(string query, CancellationToken cancellation)
    {
        using var form = new FormUrlEncodedContent([new("q", query)]);
        return await _http.PostAsync($"{_target.Address}/query?db={Uri.EscapeDataString(_target.Bucket)}", form, cancellation);
    }

    private DeliveryException Explain(Exception error)
    {
        var (status, said) = ((error as InfluxException)?.Status ?? 0, error.GetBaseException().Message);
        if (_target.Token is { Length: > 0 } token)
            said = said.Replace(token, "***");
        said = said[..Math.Min(said.Length, 300)].Trim().TrimEnd('.');
        var remedy = status switch
        {
            401 or 403 => $"Set {InfluxTarget.TokenVariable} to a token that may write to '{_target.Bucket}'.",
            404 =>
                $"Create the bucket '{_target.Bucket}' in the organisation '{_target.Organisation}', or name others with --bucket and --org.",
            400 or 422 => "Use a bucket of its own, whose retention reaches back to the run's dates.",
            _ => "Check the address.",
        };
        return status is 0 or 408 or 429 or >= 500
            ? new DeliveryException(
                $"{_target.Address} is not taking points ({said}).",
                TimeSpan.FromSeconds((error as HttpException)?.RetryAfter ?? 0)
            )
            : new DeliveryException($"{_target.Address} answered {status} ({said}). {remedy}", null);
    }

    /// <summary>Signs each request, and turns the client's writes into those of InfluxDB 1 where that is what answered.</summary>
    private sealed class Versions(InfluxTarget target) : DelegatingHandler
    {
        public bool? IsFirst { get; set; }

        protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
        {
            if (IsFirst == true && request.RequestUri!.AbsolutePath.EndsWith("/api/v2/write", StringComparison.Ordinal))
                request.RequestUri = new Uri($"{target.Address}/write?db={Uri.EscapeDataString(target.Bucket)}&precision=u");
            if (target.Token?.Trim() is { Length: > 0 } token && IsFirst is { } first)
            {
                if (first)
                    request.Headers.Authorization = new AuthenticationHeaderValue(
                        "Basic",
                        Convert.ToBase64String(Encoding.UTF8.GetBytes(token))
                    );
                else
                    request.Headers.TryAddWithoutValidation("Authorization", $"Token {token}");
            }

            return base.SendAsync(request, cancellationToken);
        }
    }
}
