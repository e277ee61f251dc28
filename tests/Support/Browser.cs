using Microsoft.Playwright;

namespace GridOps.Tests;

/// <summary>A real Chromium at 1366 by 768, which notes every error, message and request that leaves a page's own server.</summary>
internal sealed class Browser(IPlaywright playwright, IBrowser browser) : IAsyncDisposable
{
    // Boxes that hold more than they show, and texts that run into each other or off the page.
    private const string FindLayoutFaults = """
        () => {
          const faults = [...document.querySelectorAll("html, header, nav, #action, h1, #key, #grid, #table-bar, .scroll, footer h2")]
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

    public List<string> Problems { get; } = [];

    public static async Task<Browser> LaunchAsync()
    {
        var chromium = Needs.Chromium();
        Assertions.SetDefaultExpectTimeout(60_000);
        var playwright = await Playwright.CreateAsync();
        return new(
            playwright,
            await playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium, Args = ["--disable-background-networking"] })
        );
    }

    public static Task Press(IPage page, string name) =>
        page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true }).ClickAsync();

    public static Task<string[]> LayoutFaults(IPage page) => page.EvaluateAsync<string[]>(FindLayoutFaults);

    public async Task<IPage> OpenAsync(string link)
    {
        var home = new Uri(link).IsFile ? link : new Uri(link).GetLeftPart(UriPartial.Authority);
        var context = await browser.NewContextAsync(
            new()
            {
                ViewportSize = new() { Width = 1366, Height = 768 },
            }
        );
        context.WebError += (_, error) => Problems.Add(error.Error);

        // A question is a refusal to the browser, which logs it.
        context.Console += (_, message) => Problems.AddRange(message.Text.Contains("status of 428") ? [] : [message.Text]);
        context.Request += (_, request) =>
            Problems.AddRange(request.Url.StartsWith(home, StringComparison.Ordinal) ? [] : [request.Url]);
        var page = await context.NewPageAsync();
        await page.GotoAsync(link);
        return page;
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
    }
}
