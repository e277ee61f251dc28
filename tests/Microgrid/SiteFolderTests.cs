namespace GridOps.Tests;

/// <summary>A site's files, as users give them.</summary>
public class SiteFolderTests : Scratch
{
    private const string Lines = "line,from_node,to_node,resistance_ohm,reactance_ohm,limit_kva\nab,A,B,0.1,0.1,900\n";

    private readonly List<string> _warnings = [];

    public SiteFolderTests()
    {
        Write("site/site.yaml", "name: synthetic\nvoltage_kv: 4.16\nyear: 2019\n");
        Write("site/nodes.csv", "node\nA\nB\nC\n");
        Write("site/lines.csv", Lines + "bc,B,C,0.1,0.1,900\n");
        Write(
            "site/engines.csv",
            "technology,nodes,size_kw,cost_per_kw,life_years,min_load,efficiency,fuel_cost_per_kwh,fuel_co2_kg_per_kwh\ndiesel,A|B|C,100,1000,10,0.3,0.4,0.1,0.2\n"
        );
        Loads("hour", hour => $"{hour + 1}");
    }

    /// <summary>Weekends are lower, and the 17th of each month has a spike at 18:00.</summary>
    private static double Kw(DateTime time) =>
        (time.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday ? 60 : 100)
        + time.Hour
        + (time is { Day: 17, Hour: 18 } ? 200 + time.Month : 0);

    private static DateTime Start(int hour) => new DateTime(2019, 1, 1).AddHours(hour);

    private void Loads(string column, Func<int, string> stamp) =>
        Write(
            "site/loads.csv",
            $"{column},C:electric_kw,B:heating_kw\n"
                + string.Join(
                    '\n',
                    Enumerable.Range(0, 8760).Select(hour => $"{stamp(hour)},{Kw(Start(hour))},{Start(hour).Day}")
                )
        );

    private Site Load() => SiteFolder.Load(In("site"), _warnings.Add).Site;

    [Theory]
    [InlineData("hour")]
    [InlineData("starts")]
    [InlineData("ends")]
    public void A_year_of_hours_becomes_36_days_with_its_energy_and_its_peaks(string stamps)
    {
        if (stamps != "hour")
            Loads("time", hour => $"{Start(stamps == "ends" ? hour + 1 : hour):yyyy-MM-dd HH:mm}");
        var days = Load().Days;
        Assert.Equal((36, 365), (days.Length, days.Sum(day => day.Count)));
        Assert.Empty(_warnings);
        foreach (var month in Enumerable.Range(0, 8760).Select(Start).GroupBy(time => time.Month))
        {
            var own = days.Where(day => day.Month == month.Key).ToDictionary(day => day.Type);
            double Energy(Carrier carrier) =>
                own.Values.Sum(day => day.Count * Enumerable.Range(0, 24).Sum(hour => day.TotalKw(carrier, hour)));
            Assert.Equal(month.Sum(Kw), Energy(Carrier.Electric), 1e-6);
            Assert.Equal(month.Sum(time => time.Day), Energy(Carrier.Heating), 1e-6);
            Assert.Equal(month.Max(Kw), own[DayType.Peak].Load(Carrier.Electric, 2, 18));
            Assert.Equal(month.Max(time => time.Day), own[DayType.Peak].PeakKw(Carrier.Heating));
            Assert.Equal(63, own[DayType.Weekend].Load(Carrier.Electric, 2, 3), 1e-9);
        }
    }

    [Fact]
    public void Fewer_steps_keep_the_years_energy_and_its_peak()
    {
        var days = TypicalDays.Of(Load().Days, months: 12);
        var year = Enumerable.Range(0, 8760).Select(hour => Kw(Start(hour))).ToList();
        Assert.Equal(3, days.Length);
        Assert.Equal(year.Sum(), days.Sum(day => day.Count * day.LoadKw[0][2].Sum()), 1e-6);
        Assert.Equal(year.Max(), days.Max(day => day.PeakKw(Carrier.Electric)));
    }

    [Fact]
    public void A_node_that_peaks_apart_from_the_site_is_warned_of()
    {
        var rows = Enumerable.Range(0, 8760).Select(hour => $"{hour},{Kw(Start(hour))},{(hour == 50 ? 90 : 30)}");
        Write("site/loads.csv", "hour,C:electric_kw,B:electric_kw\n" + string.Join('\n', rows));
        Load();
        Assert.Contains("node B reaches 90 kW", Assert.Single(_warnings));
    }

    [Fact]
    public void A_list_of_nodes_is_not_taken_for_the_delimiter()
    {
        Write("site/nodes.csv", "node\n" + string.Join('\n', "ABCDEFGHIJKL".ToCharArray()));
        Write("site/lines.csv", Lines + string.Join('\n', "CDEFGHIJKL".Select(node => $"{node},A,{node},0.1,0.1,900")));
        Replace(In("site/engines.csv"), "A|B|C", "A|B|C|D|E|F|G|H|I|J|K|L");
        Assert.Equal(12, Load().Technologies[0].Nodes.Length);
    }

    [Theory]
    [InlineData(
        "lines.csv",
        "bc,B,C",
        "ca,C,A,0.1,0.1,900\nbc,B,C",
        "lines.csv, row 4 (bc): the feeder is meshed: lines ab, ca, bc form a loop"
    )]
    [InlineData(
        "lines.csv",
        "bc,B,C,0.1,0.1,900",
        "",
        "nodes.csv, row 4 (C): the feeder is disconnected: no line leads from node A to C"
    )]
    [InlineData("engines.csv", "A|B|C", "A|D", "engines.csv, row 2 (diesel)")]
    [InlineData("engines.csv", ",0.4,", ",40,", "engines.csv, row 2 (diesel): efficiency")]
    [InlineData("loads.csv", "C:electric_kw", "C:electric_mw", "loads.csv: row 1, column C:electric_mw")]
    [InlineData("loads.csv", "\n30,", "\n29,", "loads.csv, row 31, column hour: it is there twice")]
    [InlineData("loads.csv", "C:electric_kw", "C:heating_kw", "has no electric load")]
    [InlineData("site.yaml", "voltage_kv: 4.16", "", "voltage_kv")]
    public async Task A_faulty_site_is_refused_with_its_place(string file, string old, string replacement, string message)
    {
        Replace(In($"site/{file}"), old, replacement);
        var (exit, _, errors) = await Gridops("design", In("site"), "--out", In("out"));
        Assert.Equal(2, exit);
        Assert.Contains(message, errors);
        Assert.False(Directory.Exists(In("out")));
    }
}
