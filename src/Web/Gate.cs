using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Threading.RateLimiting;
using GridOps.Operations;
using Microsoft.AspNetCore.Http;

namespace GridOps.Web;

/// <summary>What a token allows.</summary>
/// <param name="Grid">The one grid of a class that it is for, from 1. Null is any.</param>
internal sealed record Pass(Role Role, int? Grid = null);

/// <summary>Decides who a request is from, and whether it is let in at all.</summary>
/// <param name="host">The name or address that the server was told to listen on.</param>
internal sealed class Gate(string host, IReadOnlyDictionary<string, Pass> passes) : IDisposable
{
    private const int ReadsPerSecond = 1000,
        CommandsPerSecond = 30;

    // Each token has its own allowance, so that trainees, viewers or strangers cannot use up another's.
    private readonly PartitionedRateLimiter<Caller> _limiter = PartitionedRateLimiter.Create<Caller, Caller>(caller =>
        RateLimitPartition.GetFixedWindowLimiter(caller, _ =>
            new() { PermitLimit = caller.Writes ? CommandsPerSecond : ReadsPerSecond, Window = TimeSpan.FromSeconds(1) }
        )
    );

    /// <summary>A page that is opened cannot send a header, so a debrief or a record takes its token from the address.</summary>
    public Pass? PassOf(HttpRequest request)
    {
        const string Scheme = "Bearer ";
        var token = "";
        if (request.Headers.Authorization is [{ } header] && header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase))
            token = header[Scheme.Length..];
        else if (request.Path.Value?.Split('/')[^1] is "debrief" or "record" or "record.csv")
            token = request.Query["token"].ToString();
        var given = Encoding.UTF8.GetBytes(token);
        return passes
            .FirstOrDefault(known => CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(known.Key), given))
            .Value;
    }

    /// <summary>The status and the reason with which a request is turned away, or null.</summary>
    public (int Status, string Reason)? Refusal(HttpRequest request)
    {
        // Another site can point its own name at this machine, but it cannot make a browser send an address as the host.
        var name = request.Host.Host;
        if (
            !IPAddress.TryParse(name, out _)
            && !new[] { "localhost", host, Environment.MachineName }.Contains(name, StringComparer.OrdinalIgnoreCase)
        )
            return (
                StatusCodes.Status403Forbidden,
                "This server does not answer to that host name. Use the link that it printed."
            );
        if (request.Headers.Origin is [_, ..] origin && origin != $"{request.Scheme}://{request.Host}")
            return (StatusCodes.Status403Forbidden, "Requests from other sites are refused.");

        using var permit = _limiter.AttemptAcquire(new Caller(PassOf(request), !HttpMethods.IsGet(request.Method)));
        return permit.IsAcquired ? null : (StatusCodes.Status429TooManyRequests, "Too many requests. Wait a second.");
    }

    public void Dispose() => _limiter.Dispose();

    private sealed record Caller(Pass? Pass, bool Writes);
}
