using static GridOps.Tests.Synthetic;

namespace GridOps.Tests;

public class InjectorTests : Scratch
{
    private static readonly Case Source = Triangle(
        [100, 100, 200, 200],
        Unit("cheap", 10, 120, 10),
        Unit("dear", 0, 90, 50) with
        {
            Bus = "C",
        },
        Unit("late", 20, 100, 30, noLoad: 500) with
        {
            InitialHours = -9,
            Status = Series.OfBlocks([0, 0, 1, 1]),
        }
    ) with
    {
        Renewables = [new Renewable("farm", "B", 20, 20) { Fuel = "wind" }],
    };

    private static double Output(string run, string time, string unit) =>
        Math.Round(
            Rows(run, "dispatch.csv")
                .Single(row => row.Text("time").Contains($"T{time}") && row.Text("unit") == unit)
                .Number("output_mw"),
            3
        );

    [Fact]
    public async Task A_file_and_flags_give_the_same_events_and_each_has_its_effect()
    {
        var file = Write(
            "events.yaml",
            """
            events:
              - {at: "00:10", derate: cheap, to_mw: 50, for: 10m}
              - at: 0:30
                lose: wind
                share: 75%
                for: 10 min
              - {at: "00:50", load_step: 15, bus: B, for: 10m}
              - {at: "01:10", trip: "bus:B"}
              - {at: "01:20", return: "bus:B"}
              - {at: "01:00", fail_start: late, for: 30m}
            """
        );
        var (fromFile, fromFlags) = (
            await Audited("run", Folder(Source), "--events", file),
            await Audited(
                "run",
                In("case"),
                "--derate",
                "cheap=50@00:10+10m",
                "--lose",
                "wind=0.75@00:30+10m",
                "--load-step",
                "B=15@00:50+10m",
                "--trip",
                "bus:B@01:10",
                "--return",
                "B@01:20",
                "--fail-start",
                "late@01:00+30m"
            )
        );
        Assert.Equal(
            File.ReadAllText(Path.Combine(fromFile, "dispatch.csv")),
            File.ReadAllText(Path.Combine(fromFlags, "dispatch.csv"))
        );

        Assert.Equal(
            [50, 80, 95, 95],
            new[] { "00:15", "00:25", "00:35", "00:55" }.Select(time => Output(fromFile, time, "cheap"))
        );
        Assert.Equal((0, 0), (Output(fromFile, "01:15", "farm"), Output(fromFile, "02:15", "late")));
        Assert.True(Output(fromFile, "03:00", "late") >= 20);
        Assert.Equal(
            ["derate", "weather", "load-step", "trip", "trip"],
            Rows(fromFile, "disturbances.csv").Select(row => row.Text("kind"))
        );
    }

    [Theory]
    [InlineData("- {at: '01:00', trip: chep}", "line 1: trip: the case has no unit or line 'chep'. The nearest are cheap")]
    [InlineData("- {at: '01:00', trp: cheap}", "'trp' is not a setting. The nearest are trip")]
    [InlineData("- {trip: cheap}", "at: it is missing")]
    [InlineData("- {at: '01:00', derate: cheap, to_mw: 5}", "at least its minimum of 10")]
    [InlineData("- {at: '01:00', trip: cheap, for: 90}", "not a length of time")]
    [InlineData("- {at: '01:00', return: cheap}", "not out at that time")]
    [InlineData("- {at: '01:00', lose: solar}", "has no solar")]
    [InlineData("- {at: '01:00', lose: wind, share: 80}", "80% or 0.8")]
    public async Task A_bad_event_names_its_place_and_the_remedy(string yaml, string message)
    {
        var (exit, _, errors) = await Gridops("run", Folder(Source), "--events", Write("events.yaml", yaml), "--out", In("out"));
        Assert.Equal(2, exit);
        Assert.Contains(message, errors);
    }
}
