using Microsoft.Playwright;
using static GridOps.Tests.Browser;
using static Microsoft.Playwright.Assertions;

namespace GridOps.Tests;

public class BrowserTests : Scratch
{
    [Fact]
    public async Task An_instructor_and_a_trainee_play_the_loss_of_the_largest_unit()
    {
        await using var browser = await LaunchAsync();
        await using var drill = await LiveDrill.StartAsync("largest-unit", In("run"));
        var instructor = await browser.OpenAsync(drill.Console.LinkFor(Role.Instructor));
        var trainee = await browser.OpenAsync(drill.Console.LinkFor(Role.Operator));
        async Task Step(int minutes, string time)
        {
            for (var i = 0; i < minutes; i++)
                await Press(instructor, "Step 1 min");
            await Expect(trainee.Locator("#figures")).ToContainTextAsync(time);
        }

        await Expect(trainee.Locator("#briefing")).ToContainTextAsync("15 minutes");
        await Press(trainee, "Close");
        await Expect(trainee.Locator("#instructor")).ToBeHiddenAsync();
        await instructor.Keyboard.PressAsync("5");
        await Expect(instructor.Locator("#table")).ToContainTextAsync("09:06:00 trip G6");

        await Step(7, "09:07:00");
        await Expect(trainee.Locator("#alarms")).ToContainTextAsync("▲ G6 trips");
        await Expect(trainee.Locator("#diagram")).ToContainTextAsync("✕ G6");
        await Press(instructor, "Snapshot");
        foreach (var (width, height) in new[] { (1920, 1080), (1366, 768) })
        {
            await instructor.SetViewportSizeAsync(width, height);
            await instructor.ReloadAsync();
            await Expect(instructor.Locator("#figures")).ToContainTextAsync("09:07:00");
            Assert.Empty(await LayoutFaults(instructor));
        }

        // Shedding asks first, and is called off. Nothing else is done either, so the clock runs out.
        await trainee.GetByLabel("Action", new() { Exact = true }).SelectOptionAsync("shed");
        await trainee.GetByLabel("Amount", new() { Exact = true }).FillAsync("100");
        await Press(trainee, "Order");
        await Press(trainee, "Cancel");
        await Step(15, "09:22:00");
        await Expect(trainee.Locator("#figures")).ToContainTextAsync("Load shed0 MW");
        await Expect(trainee.Locator("#figures")).ToContainTextAsync("16:00 late");

        await Press(instructor, "Go back");
        await Expect(trainee.Locator("#figures")).ToContainTextAsync("09:07:00");
        await trainee.GetByLabel("Action", new() { Exact = true }).SelectOptionAsync("deploy");
        await Press(trainee, "What if");
        await Expect(trainee.Locator("#prospects tbody tr").First.Locator("td").Last).ToHaveTextAsync("0 MW");
        await trainee.Keyboard.PressAsync("Escape");
        await trainee.Keyboard.PressAsync("a");
        await trainee.Keyboard.PressAsync("d");
        await Expect(trainee.Locator("#answer")).ToContainTextAsync("Running units ramp");
        await Expect(trainee.Locator("#alarms")).Not.ToContainTextAsync("▲");
        await Expect(trainee.Locator("#figures")).Not.ToContainTextAsync("due");
        await Step(12, "09:19:00");
        await Expect(trainee.Locator("#figures")).ToContainTextAsync("ACE0 MW");

        await instructor.GetByLabel("Speed").SelectOptionAsync("300");
        await Press(instructor, "Run");
        await Expect(trainee.Locator("#debrief")).ToBeVisibleAsync();
        var debrief = await trainee.Context.RunAndWaitForPageAsync(() => trainee.Locator("#debrief").ClickAsync());
        await Expect(debrief.Locator("body")).ToContainTextAsync("Reserve is deployed");

        // With units left to start, no alert was due.
        Assert.Equal(100, Figure(In("run"), "drill.score"));
        Assert.Empty(browser.Problems);
        AssertPasses(In("run"));
    }

    [Fact]
    public async Task Names_and_briefings_stay_text_and_a_page_that_was_cut_off_catches_up()
    {
        const string Name = "<img src=x onerror=alert(1)>";
        await using var browser = await LaunchAsync();
        Folder(Synthetic.OneBus([50, 50], Synthetic.Unit(Name, 0, 100, 10), Synthetic.Unit("spare", 0, 100, 20)));
        var file = Write(
            "drill.yaml",
            $"name: '{Name}'\nbriefing: '{Name}'\ncase: case\nstart: '00:10'\nevents: [{{after: 1m, trip: '{Name}'}}]\nobjectives: [{{recover_within: 15m}}]"
        );
        await using var drill = await LiveDrill.StartAsync(file, In("run"));
        var page = await browser.OpenAsync(drill.Console.LinkFor(Role.Viewer));
        await Expect(page.Locator("#name")).ToHaveTextAsync(Name);

        await page.RouteAsync("**/api/**", route => route.AbortAsync());
        await drill.OrderAsync("step", amount: "4");
        await Expect(page.Locator("#mode")).ToContainTextAsync("No connection");
        await drill.OrderAsync("step", amount: "116");
        await page.UnrouteAllAsync();
        await Expect(page.Locator("#alarms")).ToContainTextAsync($"{Name} trips");
        await Expect(page.Locator("#figures")).ToContainTextAsync("00:12:00");
        Assert.Equal(0, await page.Locator("img").CountAsync());
    }

    [Theory]
    [InlineData("line-overload", "G10")]
    [InlineData("caiso-nuclear", "Diablo Canyon 2")]
    [InlineData("rts-gmlc", "121_NUCLEAR_1")]
    public async Task Nothing_is_clipped_and_a_tripped_unit_is_one_click_from_its_alarm(string name, string unit)
    {
        await using var browser = await LaunchAsync();
        if (name == "rts-gmlc")
            name = Write(
                "drill.yaml",
                $"case: '{Needs.Data(name)}'\nday: 2020-07-10\nstart: '00:10'\nobjectives: [{{recover_within: 15m}}]"
            );
        await using var drill = await LiveDrill.StartAsync(name, In("run"));
        await drill.StepToAsync((await drill.UntilAsync(_ => true)).GetProperty("start").GetInt32() + 900);
        await drill.OrderAsync("trip", unit);
        await drill.OrderAsync("step", amount: "8");

        var page = await browser.OpenAsync(drill.Console.LinkFor(Role.Instructor));
        await page.Locator("#alarms tr", new() { HasText = $"{unit} trips" }).ClickAsync();
        await Expect(page.Locator("#table .found")).ToBeInViewportAsync();
        await Expect(page.Locator("#table .found")).ToContainTextAsync($"{unit}✕ trippednuclear");
        Assert.Empty(await LayoutFaults(page));
        await page.GetByLabel("Line names").CheckAsync();
        await page.GetByLabel("Unit names").CheckAsync();
        await page.Locator("#table th", new() { HasText = "Status" }).ClickAsync();
        await page.GetByLabel("Filter").FillAsync("nuclear");
        await Expect(page.Locator("#table tbody tr").Last).ToContainTextAsync("tripped");
        await Expect(page.Locator("#table tbody tr").Filter(new() { HasNotText = "nuclear" })).ToHaveCountAsync(0);
        Assert.Empty(await LayoutFaults(page));
        Assert.Empty(browser.Problems);
    }
}
