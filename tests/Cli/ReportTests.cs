using Microsoft.Playwright;

namespace GridOps.Tests;

public class ReportTests : Scratch
{
    [Fact]
    public async Task The_report_draws_offline_answers_the_mouse_and_shows_names_as_text()
    {
        const string Name = "=</script><img src=x onerror=alert(1)>";
        var chromium = Needs.Chromium();
        var source = Synthetic.Random(4, hours: 3);
        source = source with { Name = Name, Units = source.Units.SetItem(1, source.Units[1] with { Name = Name }) };
        var run = await Audited("run", Folder(source), "--trip", $"{Name}@01:00");
        Assert.Contains($",'{Name},", File.ReadAllText(Path.Combine(run, "dispatch.csv")));

        using var playwright = await Playwright.CreateAsync();
        await using var browser = await playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = chromium, Args = ["--disable-background-networking"] }
        );
        var (page, problems, address) = (
            await browser.NewPageAsync(),
            new List<string>(),
            new Uri(Path.Combine(run, "report.html")).AbsoluteUri
        );
        page.PageError += (_, error) => problems.Add(error);
        page.Console += (_, message) => problems.Add(message.Text);
        page.Request += (_, request) => problems.AddRange(request.Url == address ? [] : [request.Url]);
        await page.GotoAsync(address);

        Assert.StartsWith(Name, await page.Locator("h1").TextContentAsync());
        Assert.Equal(0, await page.Locator("img").CountAsync());
        var titles = await page.Locator("h2").AllTextContentsAsync();
        foreach (var title in new[] { "commitment", "against schedule", "largest outage", "Line loading", "Load shed", "Events" })
            Assert.Contains(titles, text => text.Contains(title));

        var chart = page.GetByLabel("Generation and load");
        Assert.Contains($"{Name} trips", await chart.TextContentAsync());
        await chart.HoverAsync();
        Assert.Contains("Load: ", await page.Locator(".tip:visible").TextContentAsync());
        var whole = await chart.TextContentAsync();
        await chart.DragToAsync(
            chart,
            new()
            {
                SourcePosition = new() { X = 300, Y = 100 },
                TargetPosition = new() { X = 500, Y = 100 },
            }
        );
        Assert.NotEqual(whole, await chart.TextContentAsync());
        await chart.DblClickAsync();
        Assert.Equal(whole, await chart.TextContentAsync());
        Assert.Empty(problems);
    }
}
