using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Threading.RateLimiting;
using GridOps.Operations;
using Microsoft.AspNetCore.Http;

namespace GridOps.Web;

/// <summary>Decides who a request is from, and whether it is let in at all.</summary>
/// <param name="host">The name or address that the server was told to listen on.</param>
internal sealed class Gate(string host) : IDisposable
{
    private const int ReadsPerSecond = 1000,
        CommandsPerSecond = 30;

    private readonly Dictionary<Role, string> _tokens = Enum.GetValues<Role>()
        .ToDictionary(role => role, _ => RandomNumberGenerator.GetHexString(32, lowercase: true));

    // Each role has its own allowance, so that viewers or strangers cannot use up the instructor's.
    private readonly PartitionedRateLimiter<(Role? Role, bool Writes)> _limiter = PartitionedRateLimiter.Create<
        (Role? Role, bool Writes),
        (Role? Role, bool Writes)
    >(key =>
        RateLimitPartition.GetFixedWindowLimiter(
            key,
            _ => new() { PermitLimit = key.Writes ? CommandsPerSecond : ReadsPerSecond, Window = TimeSpan.FromSeconds(1) }
        )
    );

    public string TokenOf(Role role) => _tokens[role];

    /// <summary>A page that is opened cannot send a header, so the debrief alone takes its token from the address.</summary>
    public Role? RoleOf(HttpRequest request)
    {
        const string Scheme = "Bearer ";
        var token = "";
        if (request.Headers.Authorization is [{ } header] && header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase))
            token = header[Scheme.Length..];
        else if (request.Path == "/debrief")
            token = request.Query["token"].ToString();
        return _tokens
            .Where(known =>
                CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(known.Value), Encoding.UTF8.GetBytes(token))
            )
            .Select(known => (Role?)known.Key)
            .FirstOrDefault();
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

        using var permit = _limiter.AttemptAcquire((RoleOf(request), !HttpMethods.IsGet(request.Method)));
        return permit.IsAcquired ? null : (StatusCodes.Status429TooManyRequests, "Too many requests. Wait a second.");
    }

    public void Dispose() => _limiter.Dispose();
}
