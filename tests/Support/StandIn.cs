using System.Net;
using System.Net.Sockets;
using System.Text;

namespace GridOps.Tests;

/// <summary>A web server on loopback that answers as a test tells it to.</summary>
internal sealed class StandIn : IDisposable
{
    private readonly HttpListener _listener = new();

    public StandIn(Func<HttpListenerRequest, HttpListenerResponse, (int Status, string Body)> answer)
    {
        _listener.Prefixes.Add(Address);
        _listener.Start();
        _ = Task.Run(async () =>
        {
            while (true)
            {
                var context = await _listener.GetContextAsync();
                (context.Response.StatusCode, var body) = answer(context.Request, context.Response);
                context.Response.Close(Encoding.UTF8.GetBytes(body), willBlock: true);
            }
        });
    }

    public string Address { get; } = $"http://127.0.0.1:{FreePort()}/";

    public static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }

    public void Dispose() => _listener.Close();
}
