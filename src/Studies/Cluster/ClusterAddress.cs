using System.Net;
using System.Security.Cryptography.X509Certificates;
using GridOps.Grid;

namespace GridOps.Studies;

/// <summary>Where a member of an ensemble's cluster listens. Port 0 is any that is free.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record ClusterAddress(string Host = "127.0.0.1", int Port = 0)
{
    /// <summary>With its private key. Every member has the same one, and accepts no other.</summary>
    public X509Certificate2? Certificate { get; init; }

    public bool IsLoopback => IPAddress.TryParse(Host.Trim('[', ']'), out var address) && IPAddress.IsLoopback(address);

    /// <exception cref="InputException">This member or its peer is beyond loopback, and there is no certificate.</exception>
    public void RefuseUnprotected(ClusterAddress peer)
    {
        if (Certificate is null && !(IsLoopback && peer.IsLoopback))
            throw new InputException(
                $"{(IsLoopback ? peer : this).Host} is not on loopback, so the cluster needs mutual TLS. Give every member the same --certificate."
            );
    }

    internal string PathFrom(ClusterAddress own) => $"akka{(own.Certificate is null ? "" : ".ssl")}.tcp://gridops@{Host}:{Port}";

    /// <summary>From PORT, HOST or HOST:PORT. Null if it is none of them.</summary>
    public static ClusterAddress? Parse(string text)
    {
        if (ushort.TryParse(text, out var port))
            return new(Port: port);
        if (text.All(char.IsDigit) || !Uri.TryCreate($"tcp://{text}", UriKind.Absolute, out var uri))
            return null;
        if (uri is not { PathAndQuery: "/", UserInfo: "", Fragment: "", Host: not ("" or "0.0.0.0" or "[::]") })
            return null;
        return new(uri.Host == "localhost" ? "127.0.0.1" : uri.Host, Math.Max(0, uri.Port));
    }

    public override string ToString() => $"{Host}:{Port}";
}
