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

[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record ConsoleOptions
{
    /// <summary>The name or address to listen on.</summary>
    public string Host { get; init; } = "127.0.0.1";

    /// <summary>0 takes any that is free.</summary>
    public int Port { get; init; }

    /// <summary>The drill's own where this is absent.</summary>
    public double? Speed { get; init; }
}

/// <summary>A drill with its console: the pages and the HTTP API.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class DrillConsole : IAsyncDisposable
{
    private const int MostBodyBytes = 4096,
        MostConnections = 1000;
    private const string Policy = "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'";

    private readonly Screen _screen = new();
    private readonly SemaphoreSlim _previews = new(1);
    private readonly CancellationTokenSource _closing = new();
    private readonly Gate _gate;
    private readonly DrillSession _session;
    private readonly WebApplication _server;
    private readonly string _host;

    private DrillConsole(RunStore store, DrillRun run, ConsoleOptions options, IPAddress address, DrillObserver observer)
    {
        var view = DrillView.Of(run.Drill, store.System);
        var everywhere = address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any);
        _gate = new Gate(options.Host);
        _host = everywhere ? Environment.MachineName : options.Host;
        _session = new DrillSession(
            store,
            run,
            options.Speed ?? run.Drill.Speed,
            observer with
            {
                Changed = observer.Changed + _screen.Show,
            }
        );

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
        Map("GET", "/api/drill", Role.Viewer, (_, role) => Task.FromResult(Json(view with { Role = Words.Of(role) })));
        Map("GET", "/api/state", Role.Viewer, State);
        Map("POST", "/api/actions", Role.Operator, (context, role) => Submit(context, role, instructors: false));
        Map("POST", "/api/instructor", Role.Instructor, (context, role) => Submit(context, role, instructors: true));
        Map("POST", "/api/what-if", Role.Operator, Preview);
        Map("GET", "/debrief", Role.Viewer, (context, _) => Debrief(context, store.Folder));
    }

    /// <inheritdoc cref="DrillSession.Failure"/>
    public Task Failure => _session.Failure;

    public Uri Address => new UriBuilder("http", _host, new Uri(_server.Urls.First()).Port).Uri;

    /// <exception cref="InputException">The address cannot be listened on.</exception>
    public static async Task<DrillConsole> StartAsync(
        RunStore store,
        DrillRun run,
        ConsoleOptions? options = null,
        DrillObserver? observer = null
    )
    {
        options ??= new ConsoleOptions();
        DrillConsole? console = null;
        try
        {
            var address = IPAddress.TryParse(options.Host, out var given)
                ? given
                : (await Dns.GetHostAddressesAsync(options.Host)).OrderBy(found => found.AddressFamily).First();
            console = new DrillConsole(store, run, options, address, observer ?? new DrillObserver());
            await console._server.StartAsync();
            return console;
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            if (console is not null)
                await console.DisposeAsync();
            throw new InputException(
                $"The console cannot listen on {options.Host}, port {options.Port} ({error.GetBaseException().Message}). Choose another --host or --port.",
                error
            );
        }
    }

    public string TokenOf(Role role) => _gate.TokenOf(role);

    /// <summary>The token stands after the #, which a browser sends to no server.</summary>
    public string LinkFor(Role role) => $"{Address}#{TokenOf(role)}";

    public async ValueTask DisposeAsync()
    {
        await _closing.CancelAsync();
        await _server.StopAsync(new CancellationToken(canceled: true));
        await _server.DisposeAsync();
        await _session.DisposeAsync();
        _gate.Dispose();
        _previews.Dispose();
        _closing.Dispose();
    }

    private static IResult Json(object value, int status = StatusCodes.Status200OK) =>
        Results.Json(value, Screen.Json, statusCode: status);

    private static IResult Refuse(int status, string reason) => Json(new Answer(false, reason), status);

    private static async Task<ConsoleCommand> ReadAsync(HttpContext context, Role role)
    {
        using var body = await JsonDocument.ParseAsync(
            context.Request.Body,
            new JsonDocumentOptions { MaxDepth = 2 },
            context.RequestAborted
        );
        var fields = body.RootElement.EnumerateObject().ToLookup(field => field.Name, field => field.Value.ToString().Trim());
        if (fields.FirstOrDefault(field => field.Key is not ("action" or "target" or "amount" or "at" or "for")) is { } unknown)
            throw new JsonException($"'{unknown.Key}' is not a field.");
        string? Text(string name) => fields[name].FirstOrDefault(text => text != "");
        return new ConsoleCommand(Text("action") ?? "", Text("target") ?? "")
        {
            Amount = Text("amount"),
            At = Text("at"),
            For = Text("for"),
            Role = role,
        };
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
        foreach (var name in typeof(DrillConsole).Assembly.GetManifestResourceNames())
        {
            var type = Path.GetExtension(name) switch
            {
                ".html" => "text/html",
                ".css" => "text/css",
                _ => "text/javascript",
            };
            _server.MapGet(
                name == "index.html" ? "/" : $"/{name}",
                context =>
                    Results
                        .Stream(typeof(DrillConsole).Assembly.GetManifestResourceStream(name)!, $"{type}; charset=utf-8")
                        .ExecuteAsync(context)
            );
        }
    }

    private void Map(string method, string route, Role least, Func<HttpContext, Role, Task<IResult>> handle) =>
        _server.MapMethods(
            route,
            [method],
            async context =>
            {
                IResult result;
                try
                {
                    if (_gate.RoleOf(context.Request) is not { } role)
                        result = Refuse(
                            StatusCodes.Status401Unauthorized,
                            "The token is missing or wrong. Open a link that the drill printed."
                        );
                    else if (role < least)
                        result = Refuse(StatusCodes.Status403Forbidden, $"This is for the {Words.Of(least)}.");
                    else
                        result = await handle(context, role);
                }
                catch (BadHttpRequestException error)
                {
                    result = Refuse(error.StatusCode, $"A request holds at most {MostBodyBytes} bytes.");
                }
                catch (Exception error) when (error is JsonException or InvalidOperationException)
                {
                    result = Refuse(
                        StatusCodes.Status400BadRequest,
                        "Send a JSON object with an action and, where it needs them, target, amount, at and for."
                    );
                }
                catch (InputException refusal)
                {
                    result = Refuse(StatusCodes.Status409Conflict, refusal.Message);
                }

                await result.ExecuteAsync(context);
            }
        );

    private async Task<IResult> State(HttpContext context, Role role)
    {
        using var waiting = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, _closing.Token);
        var picture = await _screen.AfterAsync(
            long.TryParse(context.Request.Query["after"], out var version) ? version : -1,
            role,
            waiting.Token
        );
        await waiting.CancelAsync();
        return Results.Bytes(picture, "application/json");
    }

    private async Task<IResult> Submit(HttpContext context, Role role, bool instructors)
    {
        var command = await ReadAsync(context, role);
        if (DrillSession.IsInstructors(command.Verb) && !instructors)
            return Refuse(StatusCodes.Status403Forbidden, "Only the instructor can do that.");
        var answer = await _session.SubmitAsync(command);
        return Json(answer, answer.Accepted ? StatusCodes.Status200OK : StatusCodes.Status409Conflict);
    }

    private async Task<IResult> Preview(HttpContext context, Role role)
    {
        var command = await ReadAsync(context, role);
        if (!await _previews.WaitAsync(TimeSpan.FromSeconds(5), context.RequestAborted))
            return Refuse(StatusCodes.Status429TooManyRequests, "Another preview is being worked out. Try again.");
        try
        {
            var (without, with) = await _session.PreviewAsync(command, context.RequestAborted);
            static object Shown(Prospect prospect) =>
                new
                {
                    prospect.ControlErrorMw,
                    prospect.ReserveMw,
                    prospect.ShedMw,
                    prospect.WorstLine,
                    prospect.WorstLoading,
                    prospect.LowestHz,
                    Events = prospect.Events.Select(Words.Of),
                };
            return Json(
                new
                {
                    Minutes = Outlook.PreviewMinutes,
                    Without = Shown(without),
                    With = Shown(with),
                }
            );
        }
        finally
        {
            _previews.Release();
        }
    }

    private async Task<IResult> Debrief(HttpContext context, string folder)
    {
        if (!_screen.HasDebrief)
            return Refuse(StatusCodes.Status409Conflict, "The debrief comes when the drill is over.");

        // The page carries its own policy, which allows its inline script and nothing from anywhere.
        context.Response.Headers.ContentSecurityPolicy = "frame-ancestors 'none'";
        return Results.Bytes(
            await File.ReadAllBytesAsync(Path.Combine(folder, DebriefReport.FileName)),
            "text/html; charset=utf-8"
        );
    }

    /// <summary>Leaves signals to the program that started the console.</summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
