using GridOps.Grid;
using NodaTime;

namespace GridOps.Formats;

internal sealed class CaseFolderReader(string folder, Func<string, SourceFile?> openOwn, Action<string> warn)
{
    private readonly Dictionary<object, TableRow> _places = new(ReferenceEqualityComparer.Instance);
    private string? _parent;

    public Case Read()
    {
        var file = Require(CaseFolder.Settings);
        var yaml = YamlMap.Read(file);
        yaml.RefuseLaterFormat(CaseFolder.Version, "case");
        _parent = yaml.Text("extends");
        if (_parent is not null && !CaseFolder.BuiltInNames.Contains(_parent))
            throw yaml.Error(
                "extends",
                $"'{_parent}' is not a built-in case. Choose from {string.Join(", ", CaseFolder.BuiltInNames)}."
            );
        var source = ReadSettings(yaml);
        var book = SeriesBook.Read(Open, source.Horizon.PeriodMinutes);
        Series Setting(string key, Series usual) =>
            (yaml.Number(key), book.Take(Bus.SystemZone, key)) is var (stated, hourly) && hourly is not null ? hourly
            : stated is { } share ? share
            : usual;
        source = source with
        {
            Buses = CaseTables.Buses.Read(Require(CaseTables.Buses.File), book, _places, warn),
            Lines = Read(CaseTables.Lines, book),
            Links = Read(CaseTables.Links, book),
            Interfaces = Read(CaseTables.Interfaces, book),
            Fuels = Read(CaseTables.Fuels, book),
            Units = WithCostTables(CaseTables.Units.Read(Require(CaseTables.Units.File), book, _places, warn), book),
            Renewables = Read(CaseTables.Renewables, book),
            Storage = Read(CaseTables.Storage, book),
            FlexibleLoads = Read(CaseTables.FlexibleLoads, book),
            Hydro = Read(CaseTables.Hydro, book),
            Interties = Read(CaseTables.Interties, book),
            EmergencyResources = Read(CaseTables.EmergencyResources, book),
            CarbonPrice = Setting(CaseFolder.CarbonPrice, source.CarbonPrice),
            Reserves = Read(CaseTables.Reserves, book),
            Quotas = Read(CaseTables.Quotas, book),
            LoadDeviation = Setting(CaseFolder.LoadDeviation, source.LoadDeviation),
            WindDeviation = Setting(CaseFolder.WindDeviation, source.WindDeviation),
        };
        source = WithServices(source);
        source = WithOfferCurves(source, book);
        if (source.Buses.Length > 1 && Open(CaseTables.Lines.File) is null)
            Require(CaseTables.Lines.File);
        source = WithLoads(source, book, yaml);
        yaml.RefuseUnknownKeys();
        book.CheckAllTaken(source.Horizon);
        try
        {
            _ = new PowerSystem(source);
        }
        catch (CaseException error)
        {
            throw error.Element is { } element && _places.TryGetValue(element, out var row)
                ? row.Error(error.Cause)
                : file.Error(error.Cause);
        }

        CheckShares(source);
        return source;
    }

    private static Case ReadSettings(YamlMap yaml)
    {
        var zone = yaml.Text("time_zone") is { } id
            ? DateTimeZoneProviders.Tzdb.GetZoneOrNull(id)
                ?? throw yaml.Error(
                    "time_zone",
                    $"'{id}' is not known. The nearest are {Names.Nearest(id, DateTimeZoneProviders.Tzdb.Ids)}."
                )
            : Recording.Pacific;
        var date = yaml.Text("date") is { } text
            ? Stamp.ParseDate(text)
                ?? throw yaml.Error("date", $"'{text}' is not a date, or could be two. Write it as 2019-04-16.")
            : Horizon.Undated;
        var step = yaml.Whole("step_minutes") ?? 60;
        if (step <= 0)
            throw yaml.Error("step_minutes", "it must be above 0. Use 5, 10, 15, 20, 30 or 60.");
        var source = new Case(
            yaml.Text("name") ?? "Unnamed case",
            new Horizon(date, zone, 0, step) { Days = yaml.Whole("days") ?? 1 }
        );
        return source with
        {
            PeakMw = yaml.Number("peak_mw") is { } peak and >= 0
                ? peak
                : throw yaml.Error("peak_mw", "it is missing or negative. Give the peak load in MW."),
            BaseMva = yaml.Number("base_mva") ?? source.BaseMva,
            ReserveDeploymentMinutes = yaml.Whole("reserve_deployment_minutes") ?? source.ReserveDeploymentMinutes,
            LoadShedCost = yaml.Number("load_shed_cost") ?? source.LoadShedCost,
            ContingencyShedCost = yaml.Number("contingency_shed_cost") ?? source.ContingencyShedCost,
            InfeasibleReserveCost = yaml.Number("infeasible_reserve_cost") ?? source.InfeasibleReserveCost,
            DayAheadShedding = yaml.Flag("day_ahead_shedding") ?? false,
            PreventiveLines = yaml.Flag("preventive_lines") ?? false,
            EnergyBlocks = yaml.Flag("energy_blocks") ?? false,
            Dynamics = DynamicsSettings.Read(yaml),
            Assumptions = [.. yaml.Texts("assumptions")],
        };
    }

    private SourceFile? Open(string name) => openOwn(name) ?? Inherited(_parent, name);

    private static SourceFile? Inherited(string? parent, string name) =>
        parent is null
            ? null
            : CaseFolder.BuiltInFile(parent, name)
                ?? Inherited(YamlMap.Read(CaseFolder.BuiltInFile(parent, CaseFolder.Settings)!).Text("extends"), name);

    private SourceFile Require(string name) =>
        Open(name)
        ?? throw new InputException(
            $"{folder}: {name} is missing. A case folder needs it; copy one from `gridops convert rts24`."
        );

    private ImmutableArray<T> Read<T>(CaseTable<T> table, SeriesBook book)
        where T : notnull => table.Read(Open(table.File), book, _places, warn);

    private Case WithLoads(Case source, SeriesBook book, YamlMap yaml)
    {
        var (periods, zones) = (
            book.Periods,
            source.Buses.Where(bus => bus.LoadShare != 0).Select(bus => bus.LoadZone).Distinct().ToList()
        );
        Series? stated = null;
        if (zones.Contains(Bus.SystemZone))
        {
            var table = Table.Read(Require(CaseFolder.Load), "hour");
            var rows = SeriesBook.InOrder(table, "hour", source.Horizon.PeriodHours);
            double[] Column(string name) =>
                [
                    .. rows.Select(row =>
                        row.Number(name) is var share && Math.Abs(share) <= 10
                            ? share * source.PeakMw
                            : throw row.Error(name, $"{share} is not per unit of peak_mw. Divide the column by the peak.")
                    ),
                ];
            stated = Series.Of(Column("energy"), table.Find("power") is null ? null : Column("power"));
            foreach (var column in table.UnusedColumns)
                warn(
                    $"{table.File.Name}: the column '{TableRow.Excerpt(column)}' is not read. Its columns are hour, energy and power."
                );
            periods = rows.Count - 1;
        }

        foreach (var zone in zones)
        {
            if (book.Take(zone, "load_mw", zone == Bus.SystemZone ? stated : null) is { } load)
                source = source.WithLoad(zone, load);
        }

        if (yaml.Number("hours") is { } hours)
        {
            if (source.Horizon.PeriodsIn(hours) > periods)
                throw yaml.Error("hours", $"the tables stop before hour {hours}. Lower it, or add rows.");
            periods = source.Horizon.PeriodsIn(hours);
        }

        return source with
        {
            Horizon = source.Horizon with { Periods = periods ?? source.Horizon.PeriodsIn(24) },
        };
    }

    /// <summary>Shares that do not add up would change the load unseen.</summary>
    private void CheckShares(Case source)
    {
        foreach (var zone in source.Buses.Where(bus => bus.LoadShare != 0).GroupBy(bus => bus.LoadZone))
        {
            var total = zone.Sum(bus => bus.LoadShare);
            var cause = $"column load_share adds up to {total:0.####} in zone '{zone.Key}', not 1";
            if (Math.Abs(total - 1) > 0.02)
                throw Require(CaseTables.Buses.File).Error($"{cause}. Give each bus its share of the load.");
            if (Math.Abs(total - 1) > 1e-4)
                warn($"{CaseTables.Buses.File}: {cause}, so the buses carry that much of its load.");
        }
    }

    /// <summary>The rows of a table that adds to elements of another, by the element that they name.</summary>
    private ILookup<string, TableRow> RowsOf(string name, string key, List<string> known, string? owners = null)
    {
        var rows = Open(name) is { } file ? Table.Read(file, key).Rows : [];
        return rows.FirstOrDefault(row => !known.Contains(row.Text(key))) is { } stray
            ? throw stray.Error(
                key,
                $"'{stray.Text(key)}' is not in {owners ?? $"{key}s.csv"}. The nearest are {Names.Nearest(stray.Text(key), known)}."
            )
            : rows.ToLookup(row => row.Text(key));
    }

    /// <summary>An element that further tables have added to, which keeps the row that it was read from.</summary>
    private T Placed<T>(T read, T whole)
        where T : notnull
    {
        _places[whole] = _places[read];
        return whole;
    }

    private Case WithOfferCurves(Case source, SeriesBook book)
    {
        var names = source.AllResources().OfType<OfferedResource>().Select(resource => resource.Name).ToList();
        var owners = $"{CaseTables.Interties.File} or {CaseTables.Hydro.File}";
        var rows = RowsOf(CaseFolder.OfferCurves, OfferCurves.Key, names, owners);
        ImmutableArray<OfferBlock> Blocks(string name) => OfferCurves.Blocks(name, rows[name], book);
        return source with
        {
            Hydro = [.. source.Hydro.Select(plant => Placed(plant, plant with { Blocks = Blocks(plant.Name) }))],
            Interties = [.. source.Interties.Select(tie => Placed(tie, tie with { Blocks = Blocks(tie.Name) }))],
        };
    }

    private Case WithServices(Case source)
    {
        var offers = RowsOf(
            CaseFolder.Offers,
            "unit",
            [.. source.Units.Concat<Resource>(source.Storage).Concat(source.Hydro).Select(resource => resource.Name)]
        );
        var curves = RowsOf(CaseFolder.ReserveCurves, "reserve", [.. source.Reserves.Select(service => service.Name)]);
        ImmutableArray<ReserveOffer> Offers(Resource resource) =>
            [
                .. offers[resource.Name]
                    .GroupBy(row => row.Text("reserve"))
                    .Select(rows =>
                        rows.Count() > 1
                            ? throw rows.Last()
                                .Error($"{resource.Name} offers {rows.Key} twice. Keep one offer, which may be quadratic.")
                            : new ReserveOffer(
                                rows.Key,
                                rows.First().Number("price"),
                                rows.First().OptionalNumber("quadratic") ?? 0,
                                rows.First().Has("max_mw")
                                    ? rows.First().Number("max_mw", unbounded: true)
                                    : double.PositiveInfinity
                            )
                    ),
            ];
        return source with
        {
            Units = [.. source.Units.Select(unit => Placed(unit, unit with { Offers = Offers(unit) }))],
            Storage = [.. source.Storage.Select(store => Placed(store, store with { Offers = Offers(store) }))],
            Hydro = [.. source.Hydro.Select(plant => Placed(plant, plant with { Offers = Offers(plant) }))],
            Reserves =
            [
                .. source.Reserves.Select(service =>
                    Placed(
                        service,
                        service with
                        {
                            Curve =
                            [
                                .. curves[service.Name]
                                    .Select(row => new ScarcityStep(row.Number("short_mw"), row.Number("price")))
                                    .OrderBy(step => step.ShortMw),
                            ],
                        }
                    )
                ),
            ],
        };
    }

    private ImmutableArray<Unit> WithCostTables(ImmutableArray<Unit> units, SeriesBook book)
    {
        var names = units.Select(unit => unit.Name).ToList();
        var (curves, starts) = (RowsOf(CaseFolder.CostCurves, "unit", names), RowsOf(CaseFolder.StartupCosts, "unit", names));
        return
        [
            .. units.Select(unit =>
            {
                var points = curves[unit.Name]
                    .OrderBy(row => row.Number("mw"))
                    .Select(
                        (row, i) =>
                            new CostPoint(
                                book.Take(unit.Name, $"point{i + 1}_mw") ?? row.Number("mw"),
                                book.Take(unit.Name, $"point{i + 1}_cost") ?? row.Number("cost")
                            )
                    )
                    .ToImmutableArray();
                var categories = starts[unit.Name]
                    .Select(row => new StartupCost(row.Number("hours_off"), row.Number("cost")))
                    .OrderBy(start => start.HoursOff)
                    .ToImmutableArray();
                var whole = unit with
                {
                    Cost = points.IsEmpty ? unit.Cost : new PiecewiseCost(points),
                    StartupCosts = categories.IsEmpty ? unit.StartupCosts : categories,
                };
                _places[whole] = _places[unit];
                return whole;
            }),
        ];
    }
}
