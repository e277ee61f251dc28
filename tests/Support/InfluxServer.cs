using System.Diagnostics;
using System.Text.Json;

namespace GridOps.Tests;

/// <summary>A real InfluxDB 1 on loopback, with its data in a folder of its own and no reporting.</summary>
internal sealed class InfluxServer : IDisposable
{
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false });
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("gridops-influx");
    private readonly string _program;
    private Process? _process;

    public InfluxServer(string program)
    {
        var (port, root) = (StandIn.FreePort(), _folder.FullName);
        (_program, Address) = (program, $"http://127.0.0.1:{port}");
        File.WriteAllText(
            Path.Combine(root, "influxdb.conf"),
            $"""
            reporting-enabled = false
            reporting-disabled = true
            bind-address = "127.0.0.1:{StandIn.FreePort()}"
            [meta]
            dir = '{root}/meta'
            [data]
            dir = '{root}/data'
            wal-dir = '{root}/wal'
            query-log-enabled = false
            [monitor]
            store-enabled = false
            [http]
            bind-address = "127.0.0.1:{port}"
            log-enabled = false
            """
        );
    }

    public string Address { get; }

    public async Task<InfluxServer> StartAsync()
    {
        _process = Process.Start(
            new ProcessStartInfo(_program, ["-config", Path.Combine(_folder.FullName, "influxdb.conf")])
            {
                RedirectStandardError = true,
                RedirectStandardOutput = true,
            }
        )!;
        var (_, log) = (_process.StandardOutput.ReadToEndAsync(), _process.StandardError.ReadToEndAsync());
        for (; !_process.HasExited; await Task.Delay(50))
        {
            try
            {
                (await _http.GetAsync($"{Address}/ping")).Dispose();
                return this;
            }
            catch (HttpRequestException)
            {
                // It is not listening yet.
            }
        }

        throw new InvalidOperationException(await log);
    }

    public void Kill()
    {
        _process?.Kill();
        _process?.WaitForExit();
    }

    /// <summary>The rows of every series, with times in microseconds.</summary>
    public async Task<List<JsonElement[]>> QueryAsync(string query, string database = "gridops")
    {
        using var answer = await _http.PostAsync(
            $"{Address}/query?db={database}&epoch=u",
            new FormUrlEncodedContent([new("q", query)])
        );
        var body = await answer.Content.ReadAsStringAsync();
        if (body.Contains("\"error\"") && !body.Contains("database not found"))
            throw new InvalidOperationException($"{query}: {body}");
        return JsonElement.Parse(body).GetProperty("results")[0].TryGetProperty("series", out var series)
            ?
            [
                .. series
                    .EnumerateArray()
                    .SelectMany(one => one.GetProperty("values").EnumerateArray())
                    .Select(row => row.EnumerateArray().ToArray()),
            ]
            : [];
    }

    public void Dispose()
    {
        Kill();
        _process?.Dispose();
        _http.Dispose();
        _folder.Delete(recursive: true);
    }
}
