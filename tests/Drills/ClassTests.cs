using System.Net;
using static GridOps.Tests.Browser;
using static Microsoft.Playwright.Assertions;

namespace GridOps.Tests;

public class ClassTests : SmallDrill
{
    private const string Markup = "<img src=x onerror=alert(1)>";
    private const string Formula = "=1+1";

    [Fact]
    public async Task An_instructor_and_two_trainees_play_a_class_through_a_restart_to_its_records()
    {
        await using var browser = await LaunchAsync();
        var roster = Write("roster.csv", $"Name,Shift\n{Markup},A\n{Formula},B\n");
        string[] links;
        using (var first = new Command(["drill", DrillPath(), "--class", roster, "--out", In("class")]))
        {
            links = await first.LinksAsync(3);
            var leader = await browser.OpenAsync(links[0]);
            var trainee = await browser.OpenAsync(links[1]);
            await Press(trainee, "Close");
            for (var minute = 0; minute < 3; minute++)
                await Press(leader, "Step 1 min");
            await Expect(trainee.Locator("#alarms")).ToContainTextAsync("lost trips");
            await trainee.GetByLabel("AGC", new() { Exact = true }).CheckAsync();
            await Expect(trainee.Locator("#answer")).ToContainTextAsync("AGC holds");
            await AssertKeptApart(links);
            Assert.Empty(browser.Problems);
            await leader.CloseAsync();
            await trainee.CloseAsync();
        }

        // The first was killed.
        using var second = new Command(["resume", In("class")]);
        Assert.Equal(links, await second.LinksAsync(3));
        var instructor = await browser.OpenAsync(links[0]);
        var other = await browser.OpenAsync(links[2]);
        await Expect(instructor.Locator("#class tbody tr").First).ToContainTextAsync($"{Markup}00:13:00");
        await Expect(other.Locator("#mode")).ToContainTextAsync(Formula);
        Assert.Empty(await LayoutFaults(instructor));

        await instructor.GetByLabel("Who").SelectOptionAsync("2");
        await instructor.GetByLabel("Note for the record").FillAsync("Did nothing.");
        await Press(instructor, "Write");
        await Expect(instructor.Locator("#answer")).ToHaveTextAsync("Written.");
        await instructor.GetByLabel("Who").SelectOptionAsync("");
        await instructor.GetByLabel("Speed").SelectOptionAsync("300");
        await Press(instructor, "Run");
        await Expect(instructor.Locator("#class tbody td:nth-child(10)")).ToHaveTextAsync(["100", "25"]);

        var download = await instructor.RunAndWaitForDownloadAsync(() => instructor.GetByText("Export table").ClickAsync());
        await download.SaveAsAsync(In("record.csv"));
        Assert.Equal(
            [(Markup, 100), (Formula, 25)],
            Rows(In(""), "record.csv").Select(row => (row.Text("trainee"), row.Number("score")))
        );
        Assert.Contains($"\n'{Formula},", File.ReadAllText(In("record.csv")));
        var records = await instructor.Context.RunAndWaitForPageAsync(() => instructor.GetByText("Records").ClickAsync());
        await Expect(records.Locator("body")).ToContainTextAsync(Markup);
        await Expect(records.Locator("body")).ToContainTextAsync("Did nothing.");
        Assert.Equal(0, await records.Locator("img").CountAsync() + await instructor.Locator("img").CountAsync());
    }

    [Theory]
    [InlineData("Trainee 1\r\n\r\nTrainee, 2\r\n")]
    [InlineData("name\nTrainee 1\n\"Trainee, 2\"\n")]
    [InlineData("Shift;Trainee\nA;Trainee  1\nB;Trainee, 2\n")]
    [InlineData("Last name,First name\n1,Trainee\n2,\"Trainee,\"\n")]
    public void A_roster_is_read_as_people_save_it(string text) =>
        Assert.Equal(["Trainee 1", "Trainee, 2"], Roster.Read(new SourceFile("roster", text)));

    [Theory]
    [InlineData("name\n", "names nobody")]
    [InlineData("A\nB\na\n", "row 3: 'a' is in row 1 too")]
    [InlineData("name,shift\nA,1\n,2\n", "row 3: the name is empty")]
    public async Task A_bad_roster_is_refused_before_anything_is_written(string text, string cause)
    {
        var (exit, _, errors) = await Gridops("drill", DrillPath(), "--class", Write("roster.csv", text), "--out", In("class"));
        Assert.Equal((2, false), (exit, Directory.Exists(In("class"))));
        Assert.Contains(cause, errors);
    }

    private static async Task AssertKeptApart(string[] links)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(links[0]) };
        http.DefaultRequestHeaders.Add("Authorization", $"Bearer {links[1].Split('#')[1]}");
        Assert.Equal(HttpStatusCode.OK, (await http.GetAsync("/grids/1/api/state")).StatusCode);
        foreach (
            var route in new[]
            {
                "/grids/2/api/state",
                "/grids/2/api/drill",
                "/grids/2/debrief",
                "/api/class",
                "/record",
                "/record.csv",
            }
        )
            Assert.Equal(HttpStatusCode.Forbidden, (await http.GetAsync(route)).StatusCode);
        foreach (
            var route in new[] { "/grids/2/api/actions", "/grids/2/api/what-if", "/grids/1/api/instructor", "/api/instructor" }
        )
            Assert.Equal(
                HttpStatusCode.Forbidden,
                (await http.PostAsync(route, new StringContent("""{"action":"deploy"}"""))).StatusCode
            );
    }
}
