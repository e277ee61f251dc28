using static Microsoft.Playwright.Assertions;

namespace GridOps.Tests;

public class ReportTests : Scratch
{
    [Fact]
    public async Task The_report_draws_offline_answers_the_mouse_and_shows_names_as_text()
    {
        const string Name = "=</script><img src=x onerror=alert(1)>";
        await using var browser = await Browser.LaunchAsync();
        var source = Synthetic.Random(4, hours: 3);
        source = source with { Name = Name, Units = source.Units.SetItem(1, source.Units[1] with { Name = Name }) };
        var run = await Audited("run", Folder(source), "--trip", $"{Name}@01:00");
        Assert.Contains($",'{Name},", File.ReadAllText(Path.Combine(run, "dispatch.csv")));

        var page = await browser.OpenAsync(new Uri(Path.Combine(run, "report.html")).AbsoluteUri);
        Assert.StartsWith(Name, await page.Locator("h1").TextContentAsync());
        Assert.Equal(0, await page.Locator("img").CountAsync());
        var titles = await page.Locator("h2").AllTextContentsAsync();
        foreach (
            var title in new[] { "commitment", "against schedule", "Contingency reserve", "Line loading", "Load shed", "Events" }
        )
            Assert.Contains(titles, text => text.Contains(title));

        var chart = page.GetByLabel("Generation and load");
        Assert.Contains($"{Name} trips", await chart.TextContentAsync());
        await chart.HoverAsync();
        await Expect(page.Locator(".tip:visible")).ToContainTextAsync("Load: ");
        var other = page.Locator("#see-prices");
        await Expect(other.Locator(".cursor")).ToBeVisibleAsync();
        var otherWhole = await other.TextContentAsync();
        chart = chart.Locator("svg");
        var whole = await chart.TextContentAsync();
        await chart.DragToAsync(
            chart,
            new()
            {
                SourcePosition = new() { X = 300, Y = 100 },
                TargetPosition = new() { X = 500, Y = 100 },
                Steps = 5,
            }
        );
        await Expect(chart).Not.ToHaveTextAsync(whole);
        Assert.NotEqual(otherWhole, await other.TextContentAsync());
        await chart.DblClickAsync();
        await Expect(chart).ToHaveTextAsync(whole);
        foreach (var link in await page.Locator("#findings a").AllAsync())
            Assert.Equal(1, await page.Locator(await link.GetAttributeAsync("href")).CountAsync());
        Assert.Empty(browser.Problems);
    }
}
