using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>The 118-bus input of Li and Shahidehpour 2005 (their Case 3), as a folder of its tables in CSV.</summary>
internal sealed class IitReader(string folder)
{
    // The column of each service, its price in the paper, its minutes, and the one that it stands in for.
    private static readonly (string Column, double Price, ReserveRequirement Service)[] Services =
    [
        (
            "Regulation Down (MW)",
            3.5,
            new("regulation-down", 0)
            {
                Upward = false,
                Minutes = 10,
                Regulation = true,
            }
        ),
        (
            "Regulation Up (MW)",
            1,
            new("regulation-up", 0)
            {
                Minutes = 10,
                Regulation = true,
                CountsToward = "spinning",
            }
        ),
        ("Spinning Reserve (MW)", 2, new("spinning", 0) { Minutes = 10, CountsToward = "non-spinning" }),
        (
            "Non-spinning Reserve (MW)",
            3,
            new("non-spinning", 0)
            {
                Minutes = 10,
                Offline = true,
                CountsToward = "operating",
            }
        ),
        ("Operating Reserve (MW)", 4, new("operating", 0) { Minutes = 30, Offline = true }),
    ];

    public static bool Holds(string folder) => Folders.Find(folder, "hourly_load_reserves.csv") is not null;

    public Case Read()
    {
        var hours = SeriesBook.InOrder(Open("hourly_load_reserves.csv", "H"), "H", 1)[1..];
        var loads = Open("bus_loads.csv", "Bus No").Rows.ToLookup(row => row.Text("Bus No"));
        var taps = Open("transformers.csv", "Tap Initial")
            .Rows.ToLookup(row => (row.Text("From Bus"), row.Text("ToBus")), row => row.Number("Tap Initial"));
        Series Hourly(string column) => Series.OfBlocks([.. hours.Select(row => row.Number(column))]);
        double Share(string bus, string column) =>
            loads[bus].Sum(row => row.Number(column)) / loads.Sum(rows => rows.Sum(row => row.Number("Pd (MW)")));

        return new Case("IIT 118-bus", new Horizon(Horizon.Undated, Recording.Pacific, hours.Count))
        {
            Buses =
            [
                .. Open("buses.csv", "Bus No")
                    .Rows.Select(row => new Bus(row.Text("Bus No"), Share(row.Text("Bus No"), "Pd (MW)"))
                    {
                        ReactiveShare = Share(row.Text("Bus No"), "Qd (MVAR)"),
                        MinVoltagePu = row.Number("Voltage-Min (pu)"),
                        MaxVoltagePu = row.Number("Voltage-Max (pu)"),
                    }),
            ],
            Lines =
            [
                .. Open("lines.csv", "Line No")
                    .Rows.Select(row => new Line(
                        $"L{row.Text("Line No")}",
                        row.Text("From Bus"),
                        row.Text("To Bus"),
                        row.Number("X (pu)")
                    )
                    {
                        ResistancePu = row.Number("R (pu)"),
                        ChargingPu = row.Number("B (pu)"),
                        LimitMw = row.Number("Flow Limit (MW)"),
                        Tap = taps[(row.Text("From Bus"), row.Text("To Bus"))].FirstOrDefault(1),
                    }),
            ],
            Units = [.. Open("generators.csv", "U").Rows.Select(ReadUnit)],
            Reserves = [.. Services.Select(service => service.Service with { Mw = Hourly(service.Column) })],
            EnergyBlocks = true,
            PreventiveLines = true,
            Assumptions =
            [
                Imports.UndatedAssumption,
                Imports.StepAssumption,
                "The offers of the five services are those of Case 3 of Li and Shahidehpour (2005).",
                "The data have no reserve ramps: a unit gives 1% of its capacity a minute, and at most 2% of it as regulation each way.",
                "The data have no quick-start capacities: a unit with a minimum down time of one hour gives half of its capacity in 10 minutes, and all in 30.",
                "The data have no voltage setpoints: each unit holds the middle of its bus's range.",
            ],
        }
            .WithLoad(Bus.SystemZone, Hourly("Real Load(MW)"))
            .WithPeak();
    }

    private static Unit ReadUnit(TableRow row)
    {
        var (fuel, most, quick) = (row.Number("FuelPrice($/MBtu)"), row.Number("Pmax (MW)"), row.Number("MinOff(h)") <= 1);
        var cost = new PolynomialCost(
            fuel * row.Number("a(MBtu)"),
            fuel * row.Number("b(MBtu/MW)"),
            fuel * row.Number("c(MBtu/MW2)")
        );
        return new Unit($"G{row.Text("U")}", row.Text("Bus No"), row.Number("Pmin (MW)"), most, cost)
        {
            MinUpHours = row.Number("MinOn(h)"),
            MinDownHours = row.Number("MinOff(h)"),
            InitialHours = row.Number("Ini.State(h)"),
            RampUp = row.Number("Ramp(MW/h)"),
            RampDown = row.Number("Ramp(MW/h)"),
            StartupCosts = [new(0, fuel * row.Number("StartUp(MBtu)"))],
            HeatRate = cost.At(most, 1) / fuel / most,
            MinMvar = row.Number("Qmin(MVAR)"),
            MaxMvar = row.Number("Qmax(MVAR)"),
            ReserveRamp = most / 100,
            QuickStart10Mw = quick ? most / 2 : 0,
            QuickStart30Mw = quick ? most : 0,
            Offers =
            [
                .. Services.Select(service => new ReserveOffer(
                    service.Service.Name,
                    service.Price,
                    0.01,
                    service.Service.Regulation ? most / 50 : double.PositiveInfinity
                )),
            ],
        };
    }

    private Table Open(string name, string key) =>
        Table.Read(
            SourceFile.Read(
                Folders.Find(folder, name)
                    ?? throw new InputException($"{folder}: {name} is missing. The IIT 118-bus folder needs it.")
            ),
            key
        );
}
