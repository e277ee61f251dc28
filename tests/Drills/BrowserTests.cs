using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace GridOps.Tests;

public class BrowserTests : Scratch
{
    // Boxes that hold more than they show, and texts that run into each other or off the page.
    private const string LayoutFaults = """
        () => {
          const faults = [...document.querySelectorAll("html, header, nav, #action, h1, .scroll, footer h2")]
            .filter((box) => box.scrollWidth > box.clientWidth + 1 || (box.tagName === "HTML" && box.scrollHeight > box.clientHeight)).map((box) => `clipped: ${box.tagName} ${box.id}`);
          const texts = [...document.querySelectorAll("svg text")].filter((text) => text.textContent).map((text) => [text, text.getBoundingClientRect()]);
          for (const [i, [one, a]] of texts.entries()) {
            const frame = one.closest("svg").getBoundingClientRect();
            if (a.left < frame.left - 1 || a.right > frame.right + 1 || a.top < frame.top - 2 || a.bottom > frame.bottom + 2) faults.push(`cut off: ${one.textContent}`);
            for (const [other, b] of texts.slice(i + 1))
              if (a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 3 && b.top < a.bottom - 3) faults.push(`overlap: ${one.textContent} | ${other.textContent}`);
          }
          return faults;
        }
        """;

    private readonly List<string> _problems = [];

    private async Task<IPage> Open(IBrowser browser, LiveDrill drill, Role role)
    {
        var context = await browser.NewContextAsync(
            new()
            {
                ViewportSize = new() { Width = 1366, Height = 768 },
            }
        );
        context.WebError += (_, error) => _problems.Add(error.Error);
        context.Console += (_, message) => _problems.Add(message.Text);
        context.Request += (_, request) =>
            _problems.AddRange(
                request.Url.StartsWith(drill.Console.Address.AbsoluteUri, StringComparison.Ordinal) ? [] : [request.Url]
            );
        var page = await context.NewPageAsync();
        await page.GotoAsync(drill.Console.LinkFor(role));
        return page;
    }

    private static Task<IBrowser> Launch(IPlaywright playwright, string chromium) =>
        playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium, Args = ["--disable-background-networking"] });

    private static Task Press(IPage page, string name) =>
        page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true }).ClickAsync();

    [Fact]
    public async Task An_instructor_and_a_trainee_play_the_loss_of_the_largest_unit()
    {
        var chromium = Needs.Chromium();
        SetDefaultExpectTimeout(60_000);
        await using var drill = await LiveDrill.StartAsync("largest-unit", In("run"));
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await Launch(playwright, chromium);
        var (instructor, trainee) = (await Open(browser, drill, Role.Instructor), await Open(browser, drill, Role.Operator));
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
        await Expect(instructor.Locator("#table")).ToContainTextAsync("09:06:00 trip G10");

        await Step(7, "09:07:00");
        await Expect(trainee.Locator("#alarms")).ToContainTextAsync("▲ G10 trips");
        await Expect(trainee.Locator("#diagram")).ToContainTextAsync("✕ G10");
        await Press(instructor, "Snapshot");
        foreach (var (width, height) in new[] { (1920, 1080), (1366, 768) })
        {
            await instructor.SetViewportSizeAsync(width, height);
            await instructor.ReloadAsync();
            await Expect(instructor.Locator("#figures")).ToContainTextAsync("09:07:00");
            Assert.Empty(await instructor.EvaluateAsync<string[]>(LayoutFaults));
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
        await Step(12, "09:19:00");
        await Expect(trainee.Locator("#figures")).ToContainTextAsync("Control error0 MW");

        await instructor.GetByLabel("Speed").SelectOptionAsync("300");
        await Press(instructor, "Run");
        await Expect(trainee.Locator("#debrief")).ToBeVisibleAsync();
        var debrief = await trainee.Context.RunAndWaitForPageAsync(() => trainee.Locator("#debrief").ClickAsync());
        await Expect(debrief.Locator("body")).ToContainTextAsync("Reserve is deployed");

        // All but the alert, which weighs 2 of 10.
        Assert.Equal(80, Figure(In("run"), "drill.score"));
        Assert.Empty(_problems);
        AssertPasses(In("run"));
    }

    [Fact]
    public async Task Names_and_briefings_stay_text_and_a_page_that_was_cut_off_catches_up()
    {
        const string Name = "<img src=x onerror=alert(1)>";
        var chromium = Needs.Chromium();
        Folder(Synthetic.OneBus([50, 50], Synthetic.Unit(Name, 0, 100, 10), Synthetic.Unit("spare", 0, 100, 20)));
        var file = Write(
            "drill.yaml",
            $"name: '{Name}'\nbriefing: '{Name}'\ncase: case\nstart: '00:10'\nevents: [{{after: 1m, trip: '{Name}'}}]\nobjectives: [{{recover_within: 15m}}]"
        );
        await using var drill = await LiveDrill.StartAsync(file, In("run"));
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await Launch(playwright, chromium);
        var page = await Open(browser, drill, Role.Viewer);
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
}
