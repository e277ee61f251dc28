using GridOps.Telemetry;

namespace GridOps.Tests;

/// <summary>Each shipped drill is won by its briefing's advice, and not by what a trainee might try in its place.</summary>
public class BriefingTests : Scratch
{
    // TIME ACTION TARGET=AMOUNT, as a trainee who has read the briefing and watches the console would order it.
    private static readonly Dictionary<string, string> Advice = new()
    {
        ["largest-unit"] = "09:07 agc on; 09:07 start G7; 09:08 start G1; 09:08 start G3; 09:10 declare =1",
        ["line-overload"] = "13:12 setpoint G10=260; 13:12 setpoint G11=260; 13:12 agc on",
        ["evening-ramp"] = "17:13 agc on",
        ["island"] = "10:07 agc on; 10:19 close L11; 10:20 restore",
        ["heat-wave"] =
            "15:31 agc on; 15:43 start G7; 15:43 start G1; 15:44 declare =1; 16:01 declare =3; 16:18 shed =170; 16:46 restore; "
            + "17:16 declare =1",
        ["caiso-nuclear"] = "19:07 agc on; 19:16 schedule Northwest=300",
        ["caiso-heat"] =
            "17:01 agc on; 17:11 schedule Northwest=3600; 18:00 declare =1; 18:05 call Demand response SP15; "
            + "18:05 call Demand response NP15; 18:05 call Emergency purchase; 18:06 declare =2; 19:07 declare =3; 19:07 shed =600",
    };

    public static TheoryData<string> Shipped => [.. DrillFile.BuiltInNames];

    private static ConsoleCommand Parse(string step)
    {
        var words = step.Split(' ', 3);
        var rest = (words.ElementAtOrDefault(2) ?? "").Split('=');
        return new(words[1], rest[0])
        {
            Amount = rest.ElementAtOrDefault(1),
            Seconds = (int)TimeSpan.Parse(words[0]).TotalSeconds,
        };
    }

    [Theory]
    [MemberData(nameof(Shipped))]
    public async Task The_briefings_advice_scores_90_and_no_short_cut_comes_within_20(string name)
    {
        var advice = Advice[name].Split("; ").Select(Parse).ToList();
        await using (var drill = await LiveDrill.StartAsync(name, In("run")))
        {
            foreach (var order in advice)
            {
                await drill.StepToAsync(order.Seconds);
                var (status, body) = await drill.SendAsync(
                    Role.Operator,
                    "api/actions",
                    new
                    {
                        action = order.Verb,
                        target = order.Target,
                        amount = order.Amount ?? "",
                    }
                );
                Assert.True(status == 200, body);
            }

            await drill.FinishAsync();
        }

        var score = Figure(In("run"), "drill.score");
        Assert.InRange(score, 90, 100);
        Assert.InRange(Figure(In("run"), "drill.doing_nothing_score"), 0, score - 20);
        Assert.InRange(Figure(In("run"), "drill.automatic_score"), Figure(In("run"), "drill.doing_nothing_score") + 50, 100);
        AssertPasses(In("run"));

        // The short cuts are given every other advantage: the advice is followed after them.
        using var store = RunStore.Open(In("run"));
        var played = DrillRecord.Restore(store);
        foreach (
            var first in new ConsoleCommand[]
            {
                new("declare") { Amount = "3" },
                new("shed") { Amount = "100" },
            }
        )
            Assert.InRange(Scorecard.Of(played.Again().Play([first, .. advice], int.MaxValue)).Score, 0, score - 20);
    }
}
