using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using GridOps.Actors;
using GridOps.Grid;
using GridOps.Operations;
using GridOps.Telemetry;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace GridOps.Web;

/// <summary>The web server of any console: where it listens, who is let in, the pages' files, and how a refusal is worded.</summary>
internal sealed class ConsoleServer : IAsyncDisposable
{
    private const int MostBodyBytes = 4096;
    private const int MostConnections = 1000;
    private const string Policy = "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'";

    private static readonly Lazy<string> ChartLibrary = new(() => Page.Library);

    private readonly CancellationTokenSource _closing = new();
    private readonly Gate _gate;
    private readonly WebApplication _server;
    private readonly string _host;

    private ConsoleServer(ConsoleOptions options, IPAddress address, IReadOnlyDictionary<string, Pass> passes)
    {
        var everywhere = address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any);
        _gate = new Gate(options.Host, passes);
        _host = everywhere ? Environment.MachineName : options.Host;

        // An empty builder reads no settings from the environment or the folder, which could move the server off loopback.
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, CallersLifetime>();
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.AddServerHeader = false;
                kestrel.Limits.MaxRequestBodySize = MostBodyBytes;
                kestrel.Limits.MaxConcurrentConnections = MostConnections;
                kestrel.Listen(address, options.Port);
            });
        _server = builder.Build();
        _server.Use(Guard);
        _server.UseRouting();
        MapAssets();
    }

    public Uri Address => new UriBuilder("http", _host, new Uri(_server.Urls.First()).Port).Uri;

    /// <param name="map">Adds the routes.</param>
    /// <exception cref="InputException">The address cannot be listened on.</exception>
    public static async Task<ConsoleServer> StartAsync(
        ConsoleOptions options,
        IReadOnlyDictionary<string, Pass> passes,
        Action<ConsoleServer> map
    )
    {
        ConsoleServer? server = null;
        try
        {
            var address = IPAddress.TryParse(options.Host, out var given)
                ? given
                : (await Dns.GetHostAddressesAsync(options.Host)).OrderBy(found => found.AddressFamily).First();
            server = new ConsoleServer(options, address, passes);
            map(server);
            await server._server.StartAsync();
            return server;
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            if (server is not null)
                await server.DisposeAsync();
            throw new InputException(
                $"The console cannot listen on {options.Host}, port {options.Port} ({error.GetBaseException().Message}). Choose another --host or --port.",
                error
            );
        }
    }

    public static IResult Json(object value, int status = StatusCodes.Status200OK) =>
        Results.Json(value, Screen.Json, statusCode: status);

    public static IResult Refuse(int status, string reason) => Json(new Answer(false, reason), status);

    public static IResult Answered(Answer answer) =>
        Json(answer, answer.Accepted ? StatusCodes.Status200OK : StatusCodes.Status409Conflict);

    /// <summary>A report's page. It carries its own policy, which allows its inline script and nothing from anywhere.</summary>
    public static IResult Document(HttpContext context, string html)
    {
        context.Response.Headers.ContentSecurityPolicy = "frame-ancestors 'none'";
        return Results.Text(html, "text/html; charset=utf-8");
    }

    /// <summary>Serves one of the console's files.</summary>
    public void MapFile(string route, string name)
    {
        var type = Path.GetExtension(name) switch
        {
            ".html" => "text/html",
            ".css" => "text/css",
            _ => "text/javascript",
        };
        _server.MapGet(route, context =>
            Results
                .Stream(typeof(ConsoleServer).Assembly.GetManifestResourceStream(name)!, $"{type}; charset=utf-8")
                .ExecuteAsync(context)
        );
    }

    /// <summary>The next picture of a screen, for a browser that says which it has.</summary>
    public async Task<IResult> NextPicture(HttpContext context, Role role, Screen screen)
    {
        using var waiting = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, _closing.Token);
        var seen = long.TryParse(context.Request.Query["after"], out var version) ? version : -1;
        var picture = await screen.AfterAsync(seen, role, waiting.Token);
        await waiting.CancelAsync();
        return Results.Bytes(picture, "application/json");
    }

    /// <param name="least">The lowest role that may ask, and the grid that the route belongs to.</param>
    public void Map(string method, string route, Pass least, Func<HttpContext, Role, Task<IResult>> handle) =>
        _server.MapMethods(route, [method], async context =>
            await (await AnswerAsync(context, least, handle)).ExecuteAsync(context)
        );

    public async ValueTask DisposeAsync()
    {
        await _closing.CancelAsync();
        await _server.StopAsync(new CancellationToken(canceled: true));
        await _server.DisposeAsync();
        _gate.Dispose();
        _closing.Dispose();
    }

    private async Task<IResult> AnswerAsync(HttpContext context, Pass least, Func<HttpContext, Role, Task<IResult>> handle)
    {
        if (_gate.PassOf(context.Request) is not { } pass)
            return Refuse(
                StatusCodes.Status401Unauthorized,
                "The token is missing or wrong. Open a link that the drill printed."
            );
        if (pass.Role < least.Role)
            return Refuse(StatusCodes.Status403Forbidden, $"This is for the {Words.Of(least.Role)}.");
        if (pass.Grid is not null && pass.Grid != least.Grid)
            return Refuse(StatusCodes.Status403Forbidden, "This is another trainee's grid. Open your own link.");
        try
        {
            return await handle(context, pass.Role);
        }
        catch (BadHttpRequestException error)
        {
            return Refuse(error.StatusCode, $"A request holds at most {MostBodyBytes} bytes.");
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return Refuse(
                StatusCodes.Status400BadRequest,
                "Send a JSON object with an action and, where it needs them, target, amount, at and for."
            );
        }
        catch (InputException refusal)
        {
            return Refuse(StatusCodes.Status409Conflict, refusal.Message);
        }
    }

    private async Task Guard(HttpContext context, RequestDelegate next)
    {
        var headers = context.Response.Headers;
        headers.ContentSecurityPolicy = Policy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "no-referrer";
        if (_gate.Refusal(context.Request) is var (status, reason))
            await Refuse(status, reason).ExecuteAsync(context);
        else
            await next(context);
    }

    private void MapAssets()
    {
        var names = typeof(ConsoleServer).Assembly.GetManifestResourceNames();
        foreach (var name in names.Where(name => Path.GetExtension(name) != ".html"))
            MapFile($"/{name}", name);
        _server.MapGet("/echarts.js", context =>
            Results.Text(ChartLibrary.Value, "text/javascript; charset=utf-8").ExecuteAsync(context)
        );
    }

    /// <summary>Leaves signals to the program that started the console.</summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
