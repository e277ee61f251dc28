using GridOps.Telemetry;

namespace GridOps.Tests;

/// <summary>The comparison with the record, on two hours in which gas at $40 meets what 30 MW of sun leave of 100 MW.</summary>
public class BackcastTests : Scratch
{
    private string Compared(double sunMw = 30)
    {
        var gas = Synthetic.Unit("G", 0, 200, 40) with { Fuel = "natural_gas" };
        var sun = new Renewable("S", "A", 200, sunMw) { Fuel = "solar" };
        var system = new PowerSystem(Synthetic.OneBus([100, 100], gas) with { Renewables = [sun] });
        double[] Points(Func<int, double> mw) => [.. Enumerable.Range(0, 25).Select(mw)];
        var record = new ReplayRecord(
            Points(_ => 100),
            new Dictionary<string, double[]>
            {
                ["natural_gas"] = Points(point => point <= 12 ? 60 + (point % 2 == 0 ? 20 : -20) : 100),
                ["imports"] = Points(point => point <= 12 ? 5 : double.NaN),
            }
        )
        {
            Prices = [new RecordedPrice(IsDayAhead: true, "A", "<b>hub</b>", [30, 44])],
        };
        var schedule = DayAhead.Commit(system).RequireSchedule();
        var settings = Synthetic.Ideal;
        using var store = RunStore.CreateWithRecord(In("run"), system.Case, settings, record);
        store.Save(schedule);
        foreach (var facts in Simulation.Play(system, schedule, settings))
            store.Save(facts);
        RunFolder.Export(store);
        return In("run");
    }

    [Fact]
    public void Errors_are_those_of_hourly_means()
    {
        var run = Compared();

        // Gas is 70 MW against hours of 60 and 100, and the price $40 against 30 and 44.
        Assert.Equal((20, -10), (Figure(run, "backcast.natural_gas.mae"), Figure(run, "backcast.natural_gas.bias")));
        Assert.Equal((7, 3), (Figure(run, "backcast.day_ahead_price.mae"), Figure(run, "backcast.day_ahead_price_a.bias")));
        Assert.Equal((5, 1), (Figure(run, "backcast.imports.mae"), Figure(run, "backcast.imports.hours")));
        Assert.Throws<KeyNotFoundException>(() => Figure(run, "backcast.solar.mae"));
    }

    [Fact]
    public void The_fuel_mix_is_stamped_like_the_dispatch_and_is_blank_where_nothing_was_recorded()
    {
        var run = Compared();
        var lines = File.ReadAllLines(Path.Combine(run, "fuel_mix.csv"));
        Assert.Equal(
            [
                "time,fuel,simulated_mw,recorded_mw",
                "2021-06-01T00:05:00-07:00,natural_gas,70,40",
                "2021-06-01T00:05:00-07:00,imports,0,5",
                "2021-06-01T00:05:00-07:00,solar,30,",
            ],
            lines[..4]
        );
        IEnumerable<string> Times(string table) => Rows(run, table).Select(row => row.Text("time")).Distinct();
        Assert.Equal(Times("dispatch.csv"), Times("fuel_mix.csv"));
    }

    [Fact]
    public void Curtailment_is_what_is_available_less_the_output()
    {
        var report = File.ReadAllText(Path.Combine(Compared(sunMw: 130), "report.html"));
        Assert.Contains("Available less output: 60 MWh", report);
        Assert.DoesNotContain("<b>hub", report);
    }

    [Fact]
    public async Task The_comparison_is_made_again_from_the_store()
    {
        var table = Path.Combine(Compared(), "fuel_mix.csv");
        var before = File.ReadAllText(table);
        File.Delete(table);
        var (exit, output, _) = await Gridops("report", In("run"));
        Assert.Equal((0, before), (exit, File.ReadAllText(table)));
        Assert.Matches(@"Natural gas, MW +70 +80 +20 +-10", output);
    }
}
