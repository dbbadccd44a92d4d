using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Wpccn.Model;

namespace Wpccn.Gateway;

/// <summary>
/// Serves the page at <c>/</c>, and what it shows at <c>/state</c>. Nothing can be changed through it.
/// </summary>
internal sealed partial class LivePage : IDisposable
{
    private readonly HttpListener _listener = new();
    private readonly byte[] _page =
        Encoding.UTF8.GetBytes(Include().Replace(Resource("live.html"), match => Resource(match.Groups[1].Value)));

    /// <summary>Takes the port. Requests wait until <see cref="Serve"/>.</summary>
    public LivePage(IPEndPoint address)
    {
        if (address.AddressFamily != AddressFamily.InterNetwork)
        {
            throw new InputException("--http takes an IPv4 address");
        }
        try
        {
            int port = address.Port == 0 ? FreePort(address) : address.Port;
            bool isAny = address.Address.Equals(IPAddress.Any);
            Url = $"http://{(isAny ? Environment.MachineName : address.Address)}:{port}/";

            // The listener answers only to these names, so another site cannot read the page by renaming this address.
            _listener.Prefixes.Add(isAny ? $"http://+:{port}/" : Url);
            if (address.Address.Equals(IPAddress.Loopback)) _listener.Prefixes.Add($"http://localhost:{port}/");
            _listener.Start();
        }
        catch (Exception error) when (error is HttpListenerException or SocketException)
        {
            throw new InputException($"--http {address}: {error.Message}", error);
        }
    }

    public string Url { get; }

    public void Serve(Hub hub, Publisher? publisher)
    {
        hub.Journal.Say($"the live page is at {Url}");
        _ = Task.Run(async () =>
        {
            // Closing the listener ends this with an exception.
            while (true) _ = AnswerAsync(await _listener.GetContextAsync(), () => StateOf(hub, publisher));
        });
    }

    public void Dispose() => _listener.Close();

    private static object StateOf(Hub hub, Publisher? publisher) => new
    {
        hub.Names.Cell,
        Time = hub.Now,
        Readings = hub.Stored,
        hub.State.Ap,
        hub.State.Nodes,
        Mqtt = publisher is null ? null : new { Connected = publisher.IsConnected, hub.Store.Backlog },
        hub.Journal.Troubles,
        hub.Journal.Counts,
        Events = hub.Journal.Notes,
    };

    private static int FreePort(IPEndPoint address)
    {
        using var probe = new TcpListener(address);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }

    [GeneratedRegex(@"/\* include (\S+) \*/")]
    private static partial Regex Include();

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(LivePage).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    // A browser that leaves in mid-answer faults only this task, which nothing awaits.
    private async Task AnswerAsync(HttpListenerContext context, Func<object> state)
    {
        using HttpListenerResponse response = context.Response;
        (HttpStatusCode status, response.ContentType, byte[] body) =
            (context.Request.HttpMethod, context.Request.Url?.AbsolutePath) switch
            {
                ("GET", "/") => (HttpStatusCode.OK, "text/html; charset=utf-8", _page),
                ("GET", "/state") => (
                    HttpStatusCode.OK, "application/json",
                    JsonSerializer.SerializeToUtf8Bytes(state(), JsonFile.Options)),
                ("GET", _) => (HttpStatusCode.NotFound, null, []),
                _ => (HttpStatusCode.MethodNotAllowed, (string?)null, Array.Empty<byte>()),
            };
        response.StatusCode = (int)status;
        response.Headers["Cache-Control"] = "no-store";
        response.Headers["X-Content-Type-Options"] = "nosniff";
        response.ContentLength64 = body.Length;
        await response.OutputStream.WriteAsync(body);
    }
}
