using System.Collections.Concurrent;
using PuppeteerSharp;

namespace Wpccn.Tests.Report;

/// <summary>One browser for all of a class's tests, started by the first that needs it.</summary>
public sealed class Chromium : IAsyncLifetime
{
    // Only there to end a hang.
    private const int LimitMs = 180_000;

    private IBrowser? _browser;

    public Task InitializeAsync() => Task.CompletedTask;

    public Task DisposeAsync() => _browser?.CloseAsync() ?? Task.CompletedTask;

    /// <summary>Opens a report, or a live page, and checks it. Any console message or further request fails.</summary>
    internal async Task Visit(string path, Func<IPage, Task> check, int width = 1200, string fragment = "")
    {
        _browser ??= await Launch();
        await using IPage page = await _browser.NewPageAsync();
        string address = new Uri(path).AbsoluteUri;
        ConcurrentQueue<string> complaints = [];
        page.Console += (_, e) => complaints.Enqueue(e.Message.Text);
        page.PageError += (_, e) => complaints.Enqueue(e.Message);
        page.Request += (_, e) =>
        {
            string url = e.Request.Url.Split('#')[0];
            if (url != address && url != $"{address}state" && url != "data:,") complaints.Enqueue(url);
        };
        page.DefaultTimeout = LimitMs;
        await page.SetViewportAsync(new ViewPortOptions { Width = width, Height = 900 });
        await page.GoToAsync(address + fragment);
        await page.WaitForSelectorAsync("main:not([aria-busy]), #failure:not([hidden])");
        Assert.True(complaints.IsEmpty, string.Join('\n', complaints));
        await check(page);
        Assert.True(complaints.IsEmpty, string.Join('\n', complaints));
    }

    private static Task<IBrowser> Launch() => Puppeteer.LaunchAsync(new LaunchOptions
    {
        ExecutablePath = OutsideProgram.Find("WPCCN_CHROMIUM", "chromium", "chromium-browser", "google-chrome"),
        Timeout = LimitMs,

        // Chromium refuses to start as root with its sandbox on.
        Args =
        [
            "--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update",
            .. Environment.IsPrivilegedProcess ? (string[])["--no-sandbox"] : [],
        ],
    });
}
