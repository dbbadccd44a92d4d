using System.Text.Json.Nodes;
using PuppeteerSharp;
using Wpccn.Emulator;
using Wpccn.Report;

namespace Wpccn.Tests.Report;

/// <summary>The page in a real browser, against what the log says.</summary>
public sealed class ReportPageTests(Chromium chromium) : IClassFixture<Chromium>, IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SkippableFact]
    public async Task ShowsEachNodesDeliveryTheDropsAndAnyBlock()
    {
        string log = _folder.RunLogged("faults", 600);
        JsonNode[] lines = LoggedRun.Lines(log);
        var drops = lines.SelectMany(line => line["drops"]?.AsObject() ?? [])
            .AggregateBy(drop => drop.Key, 0L, (bits, drop) => bits + (long)drop.Value!)
            .OrderByDescending(d => d.Value);
        int longest = (int)lines.MaxBy(line => (double?)line["schedule"]?["totalS"])!["block"]!;
        int silent = (int)lines.First(line => line["schedule"] is null)["block"]!;

        await chromium.Visit(Report(log), fragment: "#block=255", check: async page =>
        {
            Assert.Equal(
                Enumerable.Range(0, 5).Select(i => $"{lines.Sum(line => (long)line["deliveredBitsOf"]![i]!):N0}"),
                (await Texts(page, "#nodes td:nth-child(3)")).Take(5));
            Assert.NotEmpty(drops);
            Assert.Equal(
                drops.Select(drop => $"{drop.Key}{drop.Value:N0}"),
                (await Texts(page, "#drops p")).Select(text => text.Split(" · ")[0]));

            await AssertShows(page, lines[255]);
            await page.ClickAsync("#next");
            await AssertShows(page, lines[256]);
            await page.ClickAsync("#longest");
            await AssertShows(page, lines[longest]);
            await Enter(page, 599);
            await AssertShows(page, lines[599]);
            await Enter(page, silent);
            await AssertShows(page, lines[silent]);
            Assert.Contains("No beacon was sent.", await Texts(page, "#block-faults li"));
        });
    }

    [SkippableFact]
    public async Task NamesTheDutyLimitAsTheCauseOfALongCycle()
    {
        string cell = _folder.Write("cell.json", """{"protocol": {"maxDuty": 0.02, "dutyWindowS": 10}}""");
        string log = _folder.PathOf("held.jsonl");
        CommandResult.Of("run", cell, "--blocks", "30", "--log", log);
        JsonNode longest = LoggedRun.Lines(log).MaxBy(line => (double)line["cycleS"]!)!;

        await chromium.Visit(Report(log), fragment: $"#block={longest["block"]}", check: async page =>
        {
            Assert.Contains("The duty limit held this block back", Assert.Single(await Texts(page, "#block-cause")));
            Assert.Contains("the duty limit held back", Assert.Single(await Texts(page, "#figures")));
        });
    }

    [SkippableFact]
    public async Task TheChartZoomsAndChoosesBlocksOfALogCutFromTheMiddle()
    {
        JsonNode[] lines = LoggedRun.Lines(_folder.RunLogged("paper", 600));
        await chromium.Visit(Report(_folder.WriteLines(lines[100..])), async page =>
        {
            await AssertShows(page, lines[100]);
            Assert.Single(await Texts(page, "#map-note:not([hidden])"));
            Assert.Equal(
                ["schedule, median of 3", "shortest to longest", "whole cycle", "optimum"],
                await Texts(page, "#chart-legend li"));

            BoundingBox chart = await (await page.QuerySelectorAsync("#chart")).BoundingBoxAsync();
            decimal right = chart.X + chart.Width - 2, middle = chart.Y + chart.Height / 2;
            await page.Mouse.MoveAsync(right - 100, middle);
            await page.Mouse.DownAsync();
            await page.Mouse.MoveAsync(right, middle);
            await page.Mouse.UpAsync();
            Assert.Equal(["schedule", "whole cycle", "optimum"], await Texts(page, "#chart-legend li"));
            await page.Mouse.ClickAsync(right, middle);
            await AssertShows(page, lines[599]);
            await page.Keyboard.PressAsync("ArrowLeft");
            await AssertShows(page, lines[598]);
        });
    }

    [SkippableTheory]
    [InlineData("faults", 700)]
    [InlineData("""{"faults": {"outages": [{"node": "S3"}]}}""", 100)]
    public async Task EachNodesFiguresAreTheSummarys(string scenario, int blocks)
    {
        string summary = _folder.PathOf("summary.json");
        string log = _folder.RunLogged(scenario, blocks, "--summary", summary);
        JsonNode[] nodes = [.. JsonNode.Parse(File.ReadAllText(summary))!["nodes"]!.AsArray()!];
        Assert.Contains(nodes, node => (long)node["droppedBits"]! > 0 && Counts(node["unserved"]).Any());

        await chromium.Visit(Report(log, timeLimit: "0"), async page =>
        {
            Assert.Equal(
                nodes.SelectMany(node => (string[])
                [
                    $"{node["id"]}", Own(node, "offeredBits"), Own(node, "deliveredBits"), Own(node, "droppedBits"),
                    $"{Counts(node["unserved"]).Sum(why => why.Count):N0}",
                ]),
                await Texts(page, "#nodes tr:not(.detail) td:nth-child(-n + 5)"));
            string[] details = await Texts(page, "#nodes .detail");
            foreach (var (node, detail) in nodes.Where(n => Reasons(n).Any()).Zip(details))
            {
                Assert.All(Reasons(node), why => Assert.Matches($@"\b{why.Count:N0} \w+ \({why.Reason}\)", detail));
            }
            Assert.Equal(
                nodes.SelectMany(node => Counts(node["unserved"])).GroupBy(why => why.Reason, why => why.Count)
                    .Select(same => $"{same.Key}{same.Sum():N0}").Order(),
                (await Texts(page, "#unserved .bar p")).Select(text => text.Split(" · ")[0]).Order());
        });

        static string Own(JsonNode node, string key) => $"{node["id"]}"[0] == 'S' ? $"{(long)node[key]!:N0}" : "";
        static IEnumerable<(string Reason, long Count)> Counts(JsonNode? counts) =>
            counts!.AsObject().Select(entry => (entry.Key, (long)entry.Value!));
        static IEnumerable<(string Reason, long Count)> Reasons(JsonNode node) =>
            Counts(node["drops"]).Concat(Counts(node["unserved"]));
    }

    [SkippableFact]
    public async Task OnAPhoneTheLargestCellShowsWhoSetsTheHarvestAndWhoDrops()
    {
        // S50 is 15 dB down in block 5, and S37 is gone from block 10 until its queue overflows.
        string log = _folder.RunLogged("""
            {"layout": {"sources": 64, "relays": 16}, "channel": {"fading": "none"}, "protocol": {"queueBlocks": 2},
             "faults": {"outages": [{"node": "S50", "fromBlock": 5, "blocks": 1, "fadeDb": 15},
                                    {"node": "S37", "fromBlock": 10, "blocks": 5}]}}
            """, 20);
        int[] drops = [.. LoggedRun.Lines(log).Where(l => l["dropsOf"] is not null).Select(l => (int)l["block"]!)];

        await chromium.Visit(Report(log, timeLimit: "0"), width: 390, check: async page =>
        {
            await page.ClickAsync("#longest");
            await Shown(page, 5);
            Assert.StartsWith("S50 sets the harvest", (await Texts(page, "#block-cause"))[0]);
            Assert.Equal(["S50", "S50"], await Texts(page, ".setter"));
            Assert.Contains("S50", await Texts(page, "#map text"));
            await page.ClickAsync("#map .ring");
            Assert.Matches("^S50 sends 50 bits.*sets the harvest", (await Texts(page, "#map-node"))[0]);
            await page.Keyboard.PressAsync("ArrowRight");
            await Shown(page, 6);

            await page.ClickAsync("#next-drop");
            await Shown(page, drops[0]);
            Assert.Contains("S37 dropped 50 bits (queue full).", await Texts(page, "#block-faults li"));
            Assert.Contains("S37", await Texts(page, "#nodes td"));
            await page.ClickAsync("#nodes button");
            Assert.Equal(80, (await Texts(page, "#nodes tbody tr:not(.detail)")).Length);
            Assert.True(await page.EvaluateExpressionAsync<bool>(
                "[document.documentElement, ...document.querySelectorAll('section, td')]"
                + ".every(element => element.scrollWidth <= element.clientWidth)"));
        });
    }

    [SkippableFact]
    public async Task ASelectionOfLinesAddsUpAndItsMarksAndNumbersLeadToBlocks()
    {
        // What S1 could not send before block 30 arrives from then on. S2 drops bits near the end.
        JsonNode[] lines = LoggedRun.Lines(_folder.RunLogged("""
            {"noiseDbmPerHz": -120, "protocol": {"queueBlocks": 30}, "faults": {"outages": [
              {"node": "S1", "fromBlock": 5, "blocks": 25}, {"node": "S2", "fromBlock": 160, "blocks": 30}]}}
            """, 200));
        int drop = (int)lines.First(line => line["drops"] is not null)["block"]!;

        await chromium.Visit(Report(_folder.WriteLines(lines[30..60]), "0"), fragment: "#block=7", check: async page =>
        {
            Assert.Equal("100%", (await Texts(page, "#figures .value"))[0]);
            Assert.Contains("1,250 bits offered outside", (await Texts(page, "#log-note"))[0]);
            Assert.Equal(["There is no block 7: this log has blocks 30 to 59."], await Texts(page, "#block-error"));
        });
        await chromium.Visit(Report(_folder.WriteLines(lines), "0"), width: 390, check: async page =>
        {
            BoundingBox chart = await (await page.QuerySelectorAsync("#chart")).BoundingBoxAsync();
            decimal markX = chart.X + 54 + (chart.Width - 62) * drop / 200, markY = chart.Y + chart.Height - 24;
            await page.Mouse.ClickAsync(markX, markY);
            await Shown(page, drop);

            // A drag leaves the chosen block out of view, and "+" must then stay where the drag was.
            await page.Mouse.MoveAsync(chart.X + 150, chart.Y + 50);
            await page.Mouse.DownAsync();
            await page.Mouse.MoveAsync(chart.X + 200, chart.Y + 50);
            await page.Mouse.UpAsync();
            await page.ClickAsync("#zoom-in");
            await page.Mouse.ClickAsync(chart.X + 200, chart.Y + 50);
            await page.WaitForSelectorAsync($"#block:not([data-shown='{drop}'])");
            Assert.InRange(await page.EvaluateExpressionAsync<int>("+location.hash.slice(7)"), 68, 105);
        });
    }

    [SkippableFact]
    public async Task ASteadyBlockWithStoresNamesTheSourceThatItWaitsFor()
    {
        // S2 stands twice as far out as S1, and so gathers a fraction of its power.
        string log = _folder.RunLogged("""
            {"algorithm": "bank", "hardware": {}, "protocol": {"steady": true}, "relays": [],
             "channel": {"fading": "none", "shadowingVarianceDb2": 0},
             "sources": [{"xM": 1, "yM": 0}, {"xM": 0, "yM": 2}]}
            """, 40);
        JsonNode line = LoggedRun.Lines(log).Last(block => block["input"]?["steadyChargeUs"] is not null);
        Assert.All(BlockLog.Read(log, block => block).Where(block => block is { IsSteady: true, Block: > 20 }), block =>
            Assert.Equal(
                block.Schedule!.HarvestS - 1e-6 * block.Input!.SteadyChargeUs!.Value, HarvestNeeds.Of(block).NeedS[1],
                tolerance: 0.01));
        await chromium.Visit(Report(log), fragment: $"#block={line["block"]}", check: async page =>
        {
            await AssertShows(page, line);
            Assert.Matches("^A steady block.* S2 sets the harvest", (await Texts(page, "#block-cause"))[0]);
            string[] stored = await Texts(page, "#energies td:last-child");
            Assert.Equal(1, ValueOf(stored[1]) / (double)line["leftJ"]![1]!, tolerance: 0.005);
        });
    }

    [SkippableTheory]
    [InlineData("log.v1.jsonl")]
    [InlineData("log-hardware.v1.jsonl")]
    public Task ALogOfTheFirstReleaseOpens(string name)
    {
        string log = Repository.PathOf($"tests/formats/{name}");
        return chromium.Visit(Report(log), async page =>
        {
            await AssertShows(page, LoggedRun.Lines(log)[0]);
            string text = (await Texts(page, "main"))[0];
            Assert.DoesNotMatch("NaN|undefined|null|Infinity|∞", text);
            Assert.Contains("sets the harvest of", text);
        });
    }

    [SkippableFact]
    public async Task NamesStayTextAndFitAPhoneInTheDark()
    {
        string[] names =
            ["</script><b>x", "=1+1", $"<img src=x onerror=\"alert(1)\">{new string('W', 30)}", "<!-- data -->"];
        JsonNode scenario = JsonNode.Parse(File.ReadAllText(Repository.PathOf("examples/obstructed.json")))!;
        JsonNode?[] nodes = [.. scenario["sources"]!.AsArray(), .. scenario["relays"]!.AsArray()];
        foreach (var (node, name) in nodes.Zip(names)) node!["name"] = name;

        await chromium.Visit(Report(_folder.RunLogged(scenario.ToJsonString(), 5)), width: 360, check: async page =>
        {
            Assert.Equal(names, (await Texts(page, "#nodes bdi")).Select(text => text.Trim()));
            Assert.Contains("S1 </script><b>x", await Texts(page, "#map title"));
            Assert.Empty(await Texts(page, "b, img"));
            Assert.Contains("No optimum is shown", (await Texts(page, "#chart-note"))[0]);
            Assert.InRange(await page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"), 0, 360);

            await page.EmulateMediaFeaturesAsync(
                [new() { MediaFeature = MediaFeature.PrefersColorScheme, Value = "dark" }]);
            string background =
                await page.EvaluateExpressionAsync<string>("getComputedStyle(document.body).background");
            Assert.Matches(@"^rgb\(\d\d?, \d\d?, \d\d?\)", background);
        });
    }

    [SkippableFact]
    public async Task ShowsOneBlockInWhichNothingHappened()
    {
        string log = _folder.RunLogged("""{"bits": 0, "layout": {"sources": 1, "relays": 0}}""", 1);
        await chromium.Visit(Report(log), async page =>
        {
            await AssertShows(page, LoggedRun.Lines(log)[0]);
            Assert.DoesNotMatch("NaN|undefined|Infinity|∞", (await Texts(page, "main"))[0]);
        });
    }

    [SkippableTheory]
    [InlineData("<script>throw new Error('broken')</script>", "broken")]
    [InlineData("<script>console.error('logged')</script>", "logged")]
    [InlineData("<script src=other.js></script>", "other.js")]
    public async Task TheseTestsWouldNoticeAnErrorOrARequest(string markup, string complaint)
    {
        _folder.Write("other.js", "");
        string page = _folder.Write("faulty.html", $"<!DOCTYPE html>{markup}<main></main>");
        Exception error = await Record.ExceptionAsync(() => chromium.Visit(page, _ => Task.CompletedTask));
        Skip.If(error is SkipException, error?.Message);
        Assert.Contains(complaint, error?.Message);
    }

    private static async Task AssertShows(IPage page, JsonNode line)
    {
        await Shown(page, (int)line["block"]!);
        JsonArray slots = line["schedule"]?["slots"]!.AsArray() ?? [];
        Assert.Equal(
            slots.SelectMany(slot => (string[])[$"{slot!["from"]}", $"{slot["to"]}", $"{(long)slot["bits"]!:N0}"]),
            (await Texts(page, "#slots td:is(:nth-child(1), :nth-child(2), :nth-child(6))"))
                .Select(text => text.Split('\u00a0')[0]));
        Assert.Equal(slots.Count, (await Texts(page, "#map > line")).Length);
        string[] lengthsAndPowers = await Texts(page, "#slots td:is(:nth-child(4), :nth-child(5))");
        foreach (var (slot, shown) in slots.Zip(lengthsAndPowers.Chunk(2)))
        {
            Assert.Equal(1, ValueOf(shown[0]) / (double)slot!["durationS"]!, tolerance: 0.005);
            Assert.Equal(1, ValueOf(shown[1]) / (double)slot["powerW"]!, tolerance: 0.005);
        }
    }

    private static Task<IElementHandle> Shown(IPage page, int block) =>
        page.WaitForSelectorAsync($"#block[data-shown='{block}']");

    private static double ValueOf(string withUnit) => double.Parse(withUnit.Split('\u00a0')[0], provider: null)
        * Math.Pow(1e-3, 1 + "mµnp".IndexOf(withUnit[^2], StringComparison.Ordinal));

    private static async Task Enter(IPage page, int block)
    {
        await page.EvaluateExpressionAsync("document.getElementById('block-number').select()");
        await page.TypeAsync("#block-number", $"{block}");
        await page.Keyboard.PressAsync("Enter");
    }

    private static Task<string[]> Texts(IPage page, string selector) => page.EvaluateFunctionAsync<string[]>(
        "selector => [...document.querySelectorAll(selector)].map(element => element.textContent)", selector);

    private string Report(string log, string timeLimit = "100")
    {
        string page = _folder.PathOf("report.html");
        CommandResult result = CommandResult.Of("report", log, "--out", page, "--time-limit", timeLimit);
        Assert.True(result.Status == 0, result.Error);
        return page;
    }
}
