using GridOps.Audit;
using static GridOps.Tests.Synthetic;

namespace GridOps.Tests;

/// <summary>Requirements that follow the grid, their scarcity prices, and load that is shed to keep them.</summary>
public class OperatingReserveTests : Scratch
{
    private static readonly ReserveRequirement Contingency = new("contingency", 0)
    {
        LoadShare = 0.03,
        GenerationShare = 0.03,
        LargestLossShare = 1,
        IsTotal = true,
        Offline = true,
    };

    private static readonly ReserveRequirement Spinning = new("spinning", 0)
    {
        LoadShare = 0.015,
        GenerationShare = 0.015,
        LargestLossShare = 0.5,
        CountsToward = "contingency",
    };

    /// <summary>A row of many small machines, at $30.</summary>
    private static Unit Fleet(double mw) =>
        Unit("fleet", 0, mw, 30) with
        {
            Reserves = ["spinning", "contingency"],
            SingleLossShare = 0.01,
            Status = 1,
        };

    private static Case WithNuclear(params double[] load) =>
        OneBus(load, Unit("nuclear", 100, 100, 5) with { Status = 1 }, Fleet(3000)) with
        {
            Reserves = [Spinning, Contingency],
        };

    /// <summary>1,000 MW of load, which requires 60 MW of reserve, with CAISO's scarcity prices.</summary>
    private static Case Scarce(double capacity, double shedBelow = 0, params Unit[] others) =>
        OneBus([1000, 1000, 1000], [Fleet(capacity), .. others]) with
        {
            Reserves =
            [
                Spinning with
                {
                    ShortfallCost = 100,
                    ShedBelowShare = shedBelow,
                },
                Contingency with
                {
                    Curve = [new(7, 500), new(21, 600)],
                    ShortfallCost = 700,
                },
            ],
            LoadShedCost = 2000,
        };

    private static double[] Rounded(IEnumerable<double> values) => [.. values.Select(value => Math.Round(value, 2))];

    [Theory]
    [InlineData(true, 0)]
    [InlineData(false, 3)]
    public void Only_a_shortage_of_reserve_that_is_not_regulation_raises_an_alert(bool isRegulation, int level)
    {
        // 10 of the 40 MW are held, and nothing is left to start. G stands for many machines, so its loss asks for no more.
        var service = new ReserveRequirement("up", 40) { Regulation = isRegulation, ShortfallCost = 100 };
        var source = OneBus([90], Unit("G", 0, 100, 30) with { Reserves = ["up"], SingleLossShare = 0 }) with
        {
            Reserves = [service],
        };
        Assert.Equal(level, source.Operate()[^1].Alert);
    }

    [Theory]
    [InlineData(1000, 100)]
    [InlineData(2500, 150)]
    public void The_requirement_is_the_larger_of_the_largest_loss_and_six_percent_of_load(double load, double required)
    {
        var source = WithNuclear(load, load);
        var schedules = Enum.GetValues<Formulation>().Select(formulation => source.Commit(formulation).Periods[1]);
        foreach (var point in schedules.Append(source.Operate()[6].Point))
        {
            Assert.Equal([required / 2, required], Rounded(point.Required));
            Assert.Equal(required, point.ReserveUp.Sum(), 1e-6);
        }
    }

    [Fact]
    public async Task The_requirement_drops_once_the_largest_unit_has_tripped()
    {
        var run = await Audited("run", Folder(WithNuclear(1000, 1000)), "--trip", "nuclear@00:30");
        var required = Rows(run, "service_prices.csv")
            .Where(row => row.Text("market") == "real-time" && row.Text("reserve") == "contingency")
            .Select(row => row.Number("required_mw"));
        Assert.Equal([.. Enumerable.Repeat(100.0, 5), .. Enumerable.Repeat(60.0, 19)], required);
    }

    [Theory]
    [InlineData(5, 500)]
    [InlineData(25, 60)]
    public void A_large_unit_is_backed_down_where_covering_it_costs_more_than_it_saves(double reservePrice, double output)
    {
        // Each MW saves $20. Up to 60 MW it is covered by what the load requires anyway.
        var source = WithNuclear(1000) with
        {
            Units = [Unit("large", 0, 500, 10), Fleet(3000) with { ReserveUpCost = reservePrice }],
        };
        Assert.Equal([output], source.Commit().Outputs(0));
    }

    [Fact]
    public void A_unit_does_not_cover_its_own_loss()
    {
        var only = Fleet(1000) with { SingleLossShare = 1 };
        var source = OneBus([100], only) with
        {
            Reserves = [Spinning with { ShortfallCost = 10 }, Contingency with { ShortfallCost = 50 }],
        };
        Assert.Equal(100, source.Commit().Periods[1].ReserveShortfall(source), 1e-6);
    }

    [Theory]
    [InlineData(1055, 5, 500, 500)]
    [InlineData(1045, 15, 600, 600)]
    [InlineData(1035, 25, 700, 700)]
    [InlineData(1020, 40, 800, 700)]
    public void Scarcity_prices_add_up_into_the_price_of_energy(double capacity, double missing, double spinning, double total)
    {
        var source = Scarce(capacity);
        foreach (var point in new[] { source.Commit().Periods[1], source.Operate()[6].Point })
        {
            Assert.Equal([spinning, total], Rounded(point.ServicePrice));
            Assert.Equal([30 + spinning], Rounded(point.Price));
            Assert.Equal(missing, point.ReserveShortfall(source), 1e-6);
            Assert.Equal([0], point.Shed);
        }
    }

    [Fact]
    public void Idle_units_count_toward_the_total_but_are_not_spinning()
    {
        var idle = Unit("idle", 40, 50, 900, noLoad: 50_000) with
        {
            InitialHours = -5,
            QuickStart10Mw = 50,
            Reserves = ["contingency"],
        };
        var period = Scarce(1020, 0, idle).Commit().Periods[1];
        Assert.Equal([100, 0], Rounded(period.ServicePrice));
        Assert.Equal(10, period.Total(ShortfallKind.ReserveShortfall), 1e-3);
    }

    [Theory]
    [InlineData(1, 10)]
    [InlineData(0.8, 4)]
    public async Task Load_is_shed_to_keep_the_minimum_of_spinning_reserve(double share, double shed)
    {
        // 20 MW are free, and the minimum is that share of 30.
        var run = await Audited("run", Folder(Scarce(1020, share)));
        var last = Rows(run, "system.csv")[^1];
        Assert.Equal(shed, last.Number("load_shed_mw"), 1e-3);
        Assert.Equal(20 + shed, last.Number("reserve_up_mw"), 1e-3);
        Assert.Equal(3, last.Number("alert_level"));
        Assert.Equal(2000, Rows(run, "prices.csv")[^1].Number("price"));
    }

    [Fact]
    public void Reserve_that_load_is_shed_for_is_worth_that_load_less_the_fuel_saved() =>
        Assert.Equal([2000 - 30, 700], Rounded(Scarce(1020, 1).Operate()[6].Point.ServicePrice));

    [Fact]
    public async Task Load_that_is_shed_behind_a_line_enters_the_other_prices_at_its_value()
    {
        // Two thirds of what A sends to C take the line between them, and one third of what B would send.
        var source = Triangle([1000], Fleet(3000));
        source = Scarce(3000, 1) with
        {
            Buses = source.Buses,
            Lines = source.Lines.SetItem(2, source.Lines[2] with { LimitMw = 600 }),
            DayAheadShedding = true,
        };
        var run = await Audited("run", Folder(source));
        Assert.Equal(100, Rows(run, "system.csv")[^1].Number("load_shed_mw"), 1e-3);
        Assert.Equal(
            [30, (30 + 2000) / 2, 2000],
            Rounded(Rows(run, "prices.csv").TakeLast(3).Select(row => row.Number("price")))
        );
    }

    [Fact]
    public void A_minimum_that_shedding_cannot_restore_sheds_nothing_and_leaves_the_prices_alone()
    {
        var source = Scarce(2000, shedBelow: 1);
        var point = (source with { Units = [Fleet(2000) with { Reserves = [], Offers = [new("spinning", 0, MaxMw: 10)] }] })
            .Operate()[6]
            .Point;
        Assert.Equal([0], point.Shed);
        Assert.Equal([30], Rounded(point.Price));
        Assert.Equal([800, 700], Rounded(point.ServicePrice));
    }

    [Fact]
    public void Reserve_that_a_trip_has_used_need_not_be_back_for_105_minutes()
    {
        // The fleet has 45 MW free before the trip and 20 after it, against a minimum of 30.
        var points = Scarce(1020, 1, Unit("small", 25, 25, 5)).Operate("small@00:30");
        Assert.All(points[8..27], facts => Assert.Equal([0], facts.Point.Shed));
        Assert.All(points[27..], facts => Assert.Equal([10], Rounded(facts.Point.Shed)));
    }

    [Fact]
    public async Task A_battery_keeps_its_reserve_while_load_is_shed_for_it()
    {
        // Its 5 MWh sustain 10 MW of reserve, which spares as much load in every interval.
        var battery = new Storage("battery", "A", 0, 10, 5)
        {
            InitialMwh = 5,
            EndMinMwh = 5,
            SustainHours = 0.5,
            Reserves = ["spinning"],
        };
        var run = await Audited("run", Folder(Scarce(1010, 1) with { Storage = [battery] }));
        Assert.Equal(10, Rows(run, "system.csv")[12].Number("load_shed_mw"), 1e-2);
    }

    [Fact]
    public async Task The_Lagrangian_bound_counts_a_total_once()
    {
        var source = WithNuclear(1000) with
        {
            Units = [Unit("nuclear", 100, 100, 5) with { Status = 1 }, Fleet(3000) with { ReserveUpCost = 8 }],
        };
        var run = await Audited("commit", Folder(source), "--method", "lagrangian");
        const double Cost = 100 * 5 + 900 * 30 + 100 * 8;
        Assert.Equal(Cost, Figure(run, "day_ahead.total_cost"), 1e-3);
        Assert.InRange(Figure(run, "day_ahead.bound"), 0.98 * Cost, Cost + 1e-3);
    }

    [Theory]
    [InlineData("case/reserves.csv", ",0.03,0.03,", ",0.04,0.03,", Check.Reserves, "reserve held or reported short")]
    [InlineData("case/units.csv", ",0.01,", ",0.1,", Check.Reserves, "reserve held or reported short")]
    [InlineData("service_prices.csv", "contingency,700,60,", "contingency,700,50,", Check.Reserves, "required_mw")]
    [InlineData("service_prices.csv", "spinning,800,", "spinning,700,", Check.Prices, "given its scarcity")]
    [InlineData("prices.csv", "A,2000,2000,", "A,830,830,", Check.Prices, "while load is shed")]
    public async Task The_audit_fails_a_spoiled_run(string file, string old, string replacement, Check check, string finding)
    {
        var run = await Audited("run", Folder(Scarce(1020, 1)), "--plant", "ideal");
        Replace(Path.Combine(run, file), old, replacement);
        Assert.Contains(Auditor.Check(run).Violations(check), violation => violation.Contains(finding));
    }

    [Fact]
    public void A_share_written_as_a_percentage_is_refused_at_its_row()
    {
        var folder = Folder(WithNuclear(1000));
        Assert.StartsWith("format: 2", File.ReadAllText(Path.Combine(folder, "case.yaml")));
        Replace(Path.Combine(folder, "reserves.csv"), ",0.03,0.03,", ",3,0.03,");
        var error = Assert.Throws<InputException>(() => CaseFolder.Read(folder));
        Assert.Contains("reserves.csv, row 3 (contingency): load_share is 3", error.Message);
    }
}
