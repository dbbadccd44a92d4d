using System.Net;
using System.Text.RegularExpressions;
using PuppeteerSharp;
using Wpccn.Tests.Report;

namespace Wpccn.Tests.Gateway;

public sealed class LivePageTests(Chromium chromium) : IClassFixture<Chromium>, IDisposable
{
    private const string Markup = "</script><img src=x onerror=alert(1)>";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SkippableTheory]
    [InlineData(1200)]
    [InlineData(390)]
    public async Task PageShowsAStoredConsoleOfVersionOneWithNamesAsText(int width)
    {
        string cell = _folder.Write("lab.json", $$"""
            {"sources": [{"xM": 1, "yM": 0}, {"xM": 2, "yM": 0}, {"xM": 3, "yM": 0, "name": "{{Markup}}"}]}
            """);
        using var gateway = new RunningGateway(
            "--console", Repository.PathOf("tests/formats/outlet.v1.txt"), "--cell", cell, "--http", "0");
        gateway.Says("the console has ended");

        await chromium.Visit(gateway.Page, async page =>
        {
            Assert.Matches(
                $@"^S3 {Regex.Escape(Markup)}\|0AFB\|[^|]+\|→ R2\|no\|−30.1 dB\|–\|1.5 mJ$",
                await Text(page, "#live-nodes tbody tr:nth-child(3) td"));
            Assert.Equal("S1|–|–|–|absent|–|–|–", await Text(page, "#live-nodes tbody tr:first-child td"));
            Assert.Equal("1|1 of 5|25%|Off", await Text(page, "#figures .value"));
            Assert.Contains("block 17: R1 left", await Text(page, "#events li"));
            Assert.True(await page.EvaluateExpressionAsync<bool>(
                "document.images.length === 0 && document.documentElement.scrollWidth <= innerWidth"));
        }, width);
    }

    [SkippableFact]
    public async Task PageFollowsARun()
    {
        using var gateway = new RunningGateway("--listen", "0", "--http", "0");

        await chromium.Visit(gateway.Page, async page =>
        {
            Assert.Equal("Waiting for the AP", await Text(page, "#subtitle"));
            CommandResult.Of("run", "--blocks", "3", "--gateway", $"{gateway.Address}", "--speed", "1e9");
            await page.WaitForExpressionAsync("document.querySelector('#figures .value').textContent === '15'");
        });
    }

    [Fact]
    public async Task OnlyThePageAndItsStateAreServed()
    {
        using var gateway = new RunningGateway("--listen", "0", "--http", "0");
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        client.BaseAddress = new Uri(gateway.Page);

        Assert.StartsWith("http://127.0.0.1:", gateway.Page);
        Assert.Contains("\"cell\":\"cell\"", await client.GetStringAsync("state"));
        Assert.Equal(HttpStatusCode.NotFound, (await client.GetAsync("live.js")).StatusCode);
        Assert.Equal(HttpStatusCode.MethodNotAllowed, (await client.DeleteAsync("state")).StatusCode);
    }

    private static Task<string> Text(IPage page, string selector) => page.EvaluateFunctionAsync<string>(
        @"selector => [...document.querySelectorAll(selector)].map(one => one.textContent).join('|')
            .replaceAll('\u00a0', ' ')",
        selector);
}
