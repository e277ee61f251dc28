using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;

namespace GridOps.Studies;

/// <summary>Finds out why a worker is not admitted, which Akka only logs, and then mostly at the coordinator.</summary>
internal static class JoinDiagnosis
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    public static async Task<string> WhyAsync(ClusterAddress coordinator, ClusterAddress own, CancellationToken cancellation)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(Patience);
        using var client = new TcpClient();
        try
        {
            await client.ConnectAsync(coordinator.Host.Trim('[', ']'), coordinator.Port, limit.Token);
        }
        catch (Exception error) when (error is SocketException or OperationCanceledException)
        {
            var cause = error is SocketException ? error.Message : "no answer in time";
            return $"Nothing answers at {coordinator} ({cause}). Start the ensemble with --listen, and check the address and the firewall.";
        }

        var theirs = await CertificateOfAsync(client, own.Certificate, limit.Token);
        return (theirs, own.Certificate) switch
        {
            (null, not null) => $"{coordinator} does not use TLS. Give --certificate to the ensemble too, or to neither.",
            (not null, null) => $"{coordinator} uses TLS. Give this worker the same --certificate.",
            (not null, { } ours) when !theirs.SequenceEqual(ours.RawData) =>
                $"{coordinator} has another certificate. Give this worker the same --certificate.",
            _ =>
                $"{coordinator} answers, but has not admitted this worker. Write --join as the ensemble's --listen is written, and check that it can reach {own.Host}.",
        };
    }

    /// <summary>The certificate that the peer shows, or null. It is only looked at: the handshake is always broken off.</summary>
    private static async Task<byte[]?> CertificateOfAsync(TcpClient client, X509Certificate2? own, CancellationToken cancellation)
    {
        byte[]? shown = null;
        var options = new SslClientAuthenticationOptions
        {
            TargetHost = "gridops",
            ClientCertificates = own is null ? null : [own],
            RemoteCertificateValidationCallback = (_, certificate, _, _) =>
            {
                shown = certificate?.GetRawCertData();
                return false;
            },
        };
        try
        {
            await using var tls = new SslStream(client.GetStream());
            await tls.AuthenticateAsClientAsync(options, cancellation);
        }
        catch (Exception error) when (error is AuthenticationException or IOException or OperationCanceledException)
        {
            // That is how it ends either way.
        }

        return shown;
    }
}
