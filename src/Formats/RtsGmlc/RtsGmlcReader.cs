using GridOps.Grid;
using NodaTime;

namespace GridOps.Formats;

/// <summary>An RTS-GMLC folder, or one of Prescient in that format, for one day of its data.</summary>
internal sealed class RtsGmlcReader
{
    private const double DefaultHours = 36;
    private const double PoundsPerTonne = 2204.62;

    private static readonly string[] WeatherTypes = ["CSP", "PV", "RTPV", "WIND", "HYDRO", "ROR", "SYNC_COND"];

    private readonly string _folder;
    private readonly Horizon _horizon;
    private readonly RtsGmlcSeries _series;
    private readonly Action<string> _warn;
    private readonly string _zoneColumn;

    /// <param name="folder">The SourceData folder.</param>
    public RtsGmlcReader(string folder, CaseSettings settings, Action<string> warn)
    {
        (_folder, _warn) = (folder, warn);

        var pointers = Open("timeseries_pointers.csv", "Simulation")!;
        var isByZone = pointers.Rows.Any(row =>
            row.Has("Category") && row.Text("Category") == "Zone" && row.Text("Parameter") == "MW Load"
        );
        _zoneColumn = isByZone ? "Zone" : "Area";
        var date = settings.Date ?? RtsGmlcSeries.FirstDay(folder, pointers) ?? new LocalDate(2020, 1, 1);
        var daysLeft = Period.DaysBetween(date, new LocalDate(date.Year + 1, 1, 1));

        // The data keep standard time all year.
        _horizon = settings.CutOfYear(date, DateTimeZoneProviders.Tzdb["Etc/GMT+8"], daysLeft, DefaultHours);
        _series = new RtsGmlcSeries(folder, pointers, _horizon, !settings.WholeYear, warn);
    }

    /// <summary>
    /// Whether it was made for Prescient, whose conventions then hold. Prescient needs simulation_objects.csv, and has no use for the
    /// categories by which RTS-GMLC's own folder, which has that file too, awards its reserves.
    /// </summary>
    public static bool IsPrescients(string folder) =>
        Folders.FindTable(folder, "simulation_objects.csv") is not null
        && Folders.FindTable(folder, "gen.csv") is { } generators
        && Table.Read(SourceFile.Read(generators), "GEN UID").Find("Category") is null;

    /// <summary>The SourceData folder at or below a folder, or null.</summary>
    public static string? Locate(string folder) =>
        new[] { "gen.csv", "SourceData/gen.csv", "RTS_Data/SourceData/gen.csv" }
            .Select(path => Path.GetDirectoryName(Folders.FindTable(folder, path)))
            .FirstOrDefault(found => found is not null);

    public Case Read()
    {
        var (buses, generators) = (Open("bus.csv", "Bus ID")!.Rows, Open("gen.csv", "GEN UID")!.Rows);
        var (products, stores) = (
            Open("reserves.csv", "Reserve Product", optional: true)?.Rows ?? [],
            Open("storage.csv", "GEN UID", optional: true)?.Rows ?? []
        );
        var areaLoad = buses
            .GroupBy(bus => bus.Text(_zoneColumn))
            .ToDictionary(area => area.Key, area => area.Sum(bus => bus.Number("MW Load")));
        var areaOf = buses.DistinctBy(bus => bus.Text("Bus ID")).ToDictionary(bus => bus.Text("Bus ID"), bus => bus.Text("Area"));
        ImmutableArray<string> Eligible(TableRow generator) =>
            [
                .. products
                    .Where(product => IsEligible(generator, areaOf.GetValueOrDefault(generator.Text("Bus ID")), product))
                    .Select(product => product.Text("Reserve Product")),
            ];
        foreach (var generator in generators)
            generator.Subject = generator.Text("GEN UID");
        var resources = generators
            .Where(generator => generator.Number("PMax MW") > 0 || generator.Text("Unit Type") == "SYNC_COND")
            .Select(generator =>
                ReadResource(generator, stores) with
                {
                    Fuel = FuelOf(generator),
                    Reserves = Eligible(generator),
                    MinMvar = generator.OptionalNumber("QMin MVAR"),
                    MaxMvar = generator.OptionalNumber("QMax MVAR"),
                    VoltagePu = generator.OptionalNumber("V Setpoint p.u."),
                }
            )
            .ToList();
        if (resources.Exists(resource => resource is Renewable { Reserves.IsEmpty: false }))
            _warn("Wind and solar are eligible for reserves in reserves.csv, but hold none here.");

        var status = Folders.FindTable(_folder, RtsGmlcInitialState.FileName);
        var isPrescients = IsPrescients(_folder);
        var source = new Case(isPrescients ? new DirectoryInfo(_folder).Name : "RTS-GMLC", _horizon)
        {
            Buses = [.. buses.Select(bus => ReadBus(bus, areaLoad[bus.Text(_zoneColumn)]))],
            Lines = [.. Open("branch.csv", "UID")!.Rows.Select(ReadLine)],
            Links =
            [
                .. (Open("dc_branch.csv", "UID", optional: true)?.Rows ?? []).Select(link => new Link(
                    link.Text("UID"),
                    link.Text("From Bus"),
                    link.Text("To Bus"),
                    -link.Number("MW Load"),
                    link.Number("MW Load")
                )),
            ],
            Units = [.. resources.OfType<Unit>().Select(unit => isPrescients ? SteppingToMinimum(unit) : unit)],
            Renewables = [.. resources.OfType<Renewable>().Select(plant => plant with { Reserves = [] })],
            Storage = [.. resources.OfType<Storage>()],
            Reserves = [.. products.Select(ReadReserve)],
            EnergyBlocks = true,
            PreventiveLines = true,
            Assumptions =
            [
                Imports.StepAssumption,
                .. status is null ? [RtsGmlcInitialState.Assumption] : Array.Empty<string>(),
                $"In its first and last hour up, a unit gives {(isPrescients ? "its minimum" : "at most its minimum plus half an hour of ramp")}.",
                "Concentrating solar gives its inflow up to its capacity, without its thermal store. Hydro follows its series.",
                "Storage ends the horizon no lower than it began, and loses equally in charging and discharging.",
                "Lost load costs $5,000/MWh, and a reserve shortfall $1,000/MWh. Reserve is free to hold.",
            ],
        };
        foreach (var (area, total) in areaLoad)
            source = source.WithLoad(area, _series.Actual(area, "MW Load") ?? total);
        var peak = Enumerable
            .Range(0, _horizon.Intervals + 1)
            .Max(point => source.Loads.Values.Sum(load => load.At(point, _horizon.PointsPerPeriod)));
        source = source with { PeakMw = peak };
        if (status is not null)
            return RtsGmlcInitialState.Read(source, SourceFile.Read(status), _warn);
        var combinedCycles = generators.Where(row => row.Text("Unit Type") == "CC").Select(row => row.Text("GEN UID"));
        return RtsGmlcInitialState.Assumed(source, [.. combinedCycles]);
    }

    /// <summary>As Prescient has it.</summary>
    private static Unit SteppingToMinimum(Unit unit) =>
        unit with
        {
            StartupMw = unit.MinMw.Highest,
            ShutdownMw = unit.MinMw.Highest,
        };

    private static string FuelOf(TableRow generator)
    {
        if (generator.Has("Category"))
            return generator.Text("Category");
        return generator.Text(generator.Has("Fuel") ? "Fuel" : "Unit Type") switch
        {
            "C" => "Coal",
            "G" or "NG" => "Gas",
            "H" => "Hydro",
            "N" => "Nuclear",
            "O" => "Oil",
            "S" => "Solar",
            "W" => "Wind",
            var other => other,
        };
    }

    /// <summary>Prescient names only the product, as Spin_Up for the system or Spin_Up_R1 for area 1, and any unit may hold it.</summary>
    private static bool IsEligible(TableRow generator, string? area, TableRow product)
    {
        const string Regions = "Eligible Regions";
        const string Kinds = "Eligible Device SubCategories";
        var areas = product.Has(Regions) ? Members(product, Regions) : product.Text("Reserve Product").Split("_R", 2)[1..];
        if (areas.Length > 0 && !areas.Contains(area))
            return false;
        var isByKind = product.Has(Kinds) && generator.Has("Category");
        return isByKind
            ? Members(product, Kinds).Contains(generator.Text("Category"))
            : !WeatherTypes.Contains(generator.Text("Unit Type"));
    }

    private static string[] Members(TableRow row, string column) =>
        row.Text(column).Trim('(', ')').Split(',', StringSplitOptions.TrimEntries);

    private Bus ReadBus(TableRow bus, double areaLoad) =>
        new(bus.Text("Bus ID"), areaLoad == 0 ? 0 : bus.Number("MW Load") / areaLoad)
        {
            LoadZone = bus.Text(_zoneColumn),
            FixedLoadMw = bus.OptionalNumber("MW Shunt G") ?? 0,
            ReactiveShare = areaLoad == 0 ? 0 : (bus.OptionalNumber("MVAR Load") ?? 0) / areaLoad,
            ShuntMvar = bus.OptionalNumber("MVAR Shunt B") ?? 0,
            Latitude = bus.OptionalNumber("lat"),
            Longitude = bus.OptionalNumber("lng"),
        };

    private static Line ReadLine(TableRow branch) =>
        new(branch.Text("UID"), branch.Text("From Bus"), branch.Text("To Bus"), branch.Number("X"))
        {
            LimitMw = branch.Number("Cont Rating") is not 0 and var rating ? rating : double.PositiveInfinity,
            ResistancePu = branch.OptionalNumber("R") ?? 0,
            ChargingPu = branch.OptionalNumber("B") ?? 0,
            EmergencyMw = branch.OptionalNumber("LTE Rating") is { } emergency and not 0 ? emergency : (Series?)null,
            Tap = branch.OptionalNumber("Tr Ratio") is > 0 and var tap ? tap : 1,
            Reliability =
                branch.OptionalNumber("Perm OutRate") is > 0 and var yearly
                && branch.OptionalNumber("Duration") is > 0 and var hours
                    ? new Reliability(8760 / yearly, hours)
                    : Reliability.OfLines,
        };

    private static Unit ReadUnit(TableRow row)
    {
        var (least, most, price, ramp) = (
            row.Number("PMin MW"),
            row.Number("PMax MW"),
            row.Number("Fuel Price $/MMBTU"),
            60 * row.Number("Ramp Rate MW/Min")
        );
        var (points, mw, heat) = (new List<CostPoint>(), 0.0, 0.0);
        for (var i = 0; row.Has($"Output_pct_{i}"); i++)
        {
            // Heat rates are in BTU/kWh: the average up to the first point, and incremental beyond it.
            var next = row.Number($"Output_pct_{i}") * most;
            (mw, heat) = (next, heat + (next - mw) * row.Number(i == 0 ? "HR_avg_0" : $"HR_incr_{i}") / 1000);
            points.Add(new CostPoint(mw, heat * price + mw * (row.OptionalNumber("VOM") ?? 0)));
        }

        var (minUp, minDown) = (row.Number("Min Up Time Hr"), row.Number("Min Down Time Hr"));
        var fixedCost = row.OptionalNumber("Non Fuel Start Cost $") ?? 0;
        var starts = new[] { "Cold", "Warm", "Hot" }
            .Where(state => row.Has($"Start Time {state} Hr") && row.Has($"Start Heat {state} MBTU"))
            .Select(state => new StartupCost(
                Math.Max(minDown, row.Number($"Start Time {state} Hr")),
                row.Number($"Start Heat {state} MBTU") * price + fixedCost
            ))
            .DefaultIfEmpty(new StartupCost(minDown, fixedCost));
        return new Unit(row.Text("GEN UID"), row.Text("Bus ID"), least, most, new PiecewiseCost([.. points]))
        {
            MinUpHours = minUp,
            MinDownHours = minDown,
            RampUp = ramp,
            RampDown = ramp,
            StartupMw = Math.Min(most, least + ramp / 2),
            ShutdownMw = Math.Min(most, least + ramp / 2),
            StartupCosts = [.. starts.DistinctBy(start => start.HoursOff).OrderBy(start => start.HoursOff)],
            StartDelayMinutes = 60 * row.OptionalNumber("Start Time Hot Hr"),
            Reliability =
                row.OptionalNumber("MTTF Hr") is > 0 and var life && row.OptionalNumber("MTTR Hr") is > 0 and var repair
                    ? new(life, repair)
                    : Reliability.OfUnits,
            ShutdownCost = row.OptionalNumber("Non Fuel Shutdown Cost $") ?? 0,
            InitialHours = row.Text("Unit Type") is "CT" or "CC" ? -Math.Max(24, minDown) : Math.Max(24, minUp),
            Co2TonnesPerMwh = mw > 0 ? (row.OptionalNumber("Emissions CO2 Lbs/MMBTU") ?? 0) * heat / mw / PoundsPerTonne : 0,
        };
    }

    private Resource ReadResource(TableRow row, IReadOnlyList<TableRow> stores)
    {
        var (name, bus, capacity, type) = (row.Text("GEN UID"), row.Text("Bus ID"), row.Number("PMax MW"), row.Text("Unit Type"));
        var head = stores.FirstOrDefault(store => store.Text("GEN UID") == name && store.Text("position") == "head");
        if (type == "STORAGE")
        {
            if (head is null)
                throw row.Error("storage.csv has no head storage for it. Add one.");
            var (oneWay, initial) = (
                Math.Sqrt(row.Number("Storage Roundtrip Efficiency") / 100),
                1000 * head.Number("Initial Volume GWh")
            );
            return new Storage(name, bus, row.Number("Pump Load MW"), capacity, 1000 * head.Number("Max Volume GWh"))
            {
                InitialMwh = initial,
                EndMinMwh = initial,
                ChargeEfficiency = oneWay,
                DischargeEfficiency = oneWay,
            };
        }

        var available = _series.Actual(name, "PMax MW")
            ?? (head is null ? null : _series.Actual(head.Text("Storage"), "Natural_Inflow", name));
        if (!WeatherTypes.Contains(type))
            return ReadUnit(row) is var unit && available is null ? unit : unit with { MaxMw = available! };
        Series Possible(Series series) => series.Select(mw => Math.Clamp(mw, 0, capacity));
        return new Renewable(name, bus, capacity, Possible(available ?? capacity))
        {
            MinMw = Possible(_series.Actual(name, "PMin MW") ?? 0),
        };
    }

    private ReserveRequirement ReadReserve(TableRow product)
    {
        var name = product.Text("Reserve Product");
        var ahead = _series.DayAhead(name, "Requirement");
        var direction = product.Has("Direction") ? product.Text("Direction") : name;
        var usualSeconds = name.Split('_')[0] switch
        {
            "Reg" => 300,
            "Flex" => 1200,
            _ => 600,
        };
        return new ReserveRequirement(
            name,
            ahead is null
                ? product.Number("Requirement (MW)")
                : Series.Of(ahead.Means, null, _series.RealTime(name, "Requirement"))
        )
        {
            Upward = !direction.Contains("Down", StringComparison.OrdinalIgnoreCase),
            Minutes = (product.OptionalNumber("Timeframe (sec)") ?? usualSeconds) / 60,
            ShortfallCost = 1000,
            DayAheadOnly = ahead is not null && !_series.IsInRealTime(name, "Requirement"),
        };
    }

    private Table? Open(string name, string key, bool optional = false) =>
        Folders.FindTable(_folder, name) is { } path ? Table.Read(SourceFile.Read(path), key)
        : optional ? null
        : throw new InputException($"{_folder}: {name} is missing. An RTS-GMLC folder needs it.");
}
