using System.Net.Http.Json;
using System.Text.Json;
using GridOps.Formats;
using GridOps.Market;
using GridOps.Operations;
using GridOps.Telemetry;
using GridOps.Web;

namespace GridOps.Tests;

/// <summary>A drill with its console on loopback, and a client for its API.</summary>
internal sealed class LiveDrill(RunStore store, DrillConsole console) : IAsyncDisposable
{
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = console.Address };

    public DrillConsole Console => console;

    public static Task<LiveDrill> StartAsync(string drill, string folder, bool automatic = false)
    {
        var file = DrillFile.Open(drill);
        var settings = new RunSettings { Commitment = new CommitmentOptions { Gap = 0.01 } };
        return StartAsync(
            RunStore.Create(
                folder,
                CaseLoader.Load(file.Case, file.Settings),
                settings,
                new StoredDrill(drill, file.Source.Text, false, automatic)
            )
        );
    }

    public static async Task<LiveDrill> StartAsync(RunStore store) =>
        new(
            store,
            await DrillConsole.StartAsync(
                store,
                DrillRecord.Restore(store, new ScheduleCache(Path.Combine(AppContext.BaseDirectory, "cache")))
            )
        );

    public async Task<(int Status, string Body)> SendAsync(
        Role? role,
        string route,
        object? body = null,
        Action<HttpRequestMessage>? change = null
    )
    {
        using var request = new HttpRequestMessage(body is null ? HttpMethod.Get : HttpMethod.Post, route)
        {
            Content = body is null ? null : JsonContent.Create(body),
        };
        if (role is { } known)
            request.Headers.Add("Authorization", $"Bearer {console.TokenOf(known)}");
        change?.Invoke(request);
        using var response = await _http.SendAsync(request);
        return ((int)response.StatusCode, await response.Content.ReadAsStringAsync());
    }

    /// <summary>An order that must be accepted.</summary>
    public async Task OrderAsync(string action, string target = "", string amount = "")
    {
        var (status, body) = await SendAsync(
            Role.Instructor,
            "api/instructor",
            new
            {
                action,
                target,
                amount,
            }
        );
        if (status != 200)
            throw new InvalidOperationException(body);
    }

    public async Task<JsonElement> UntilAsync(Func<JsonElement, bool> holds, Role role = Role.Viewer)
    {
        var end = DateTime.UtcNow.AddMinutes(2);
        for (var version = -1L; DateTime.UtcNow < end;)
        {
            var state = JsonElement.Parse((await SendAsync(role, $"api/state?after={version}")).Body);
            if (holds(state))
                return state;
            version = state.GetProperty("version").GetInt64();
        }

        throw new TimeoutException("The drill never came to that.");
    }

    public Task<JsonElement> UntilAsync(string time) =>
        UntilAsync(state =>
            state.GetProperty("time").GetString() == time && state.GetProperty("status").GetProperty("busy").GetString() is null
        );

    public async Task StepToAsync(int seconds)
    {
        static bool IsIdle(JsonElement state) => state.GetProperty("status").GetProperty("busy").GetString() is null;
        var now = (await UntilAsync(IsIdle)).GetProperty("seconds").GetInt32();
        while (now < seconds)
        {
            var next = Math.Min(seconds, now + 3600);
            await OrderAsync("step", amount: $"{next - now}");
            await UntilAsync(state => state.GetProperty("seconds").GetInt32() >= next && IsIdle(state));
            now = next;
        }
    }

    public async Task FinishAsync()
    {
        await OrderAsync("speed", amount: "3600");
        await OrderAsync("run");
        await UntilAsync(state => state.GetProperty("status").GetProperty("hasDebrief").GetBoolean());
    }

    public async ValueTask DisposeAsync()
    {
        _http.Dispose();
        await console.DisposeAsync();
        store.Dispose();
    }
}
