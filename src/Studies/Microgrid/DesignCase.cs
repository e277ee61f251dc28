using GridOps.Grid;
using GridOps.Market;
using GridOps.Telemetry;
using NodaTime;

namespace GridOps.Studies;

/// <summary>Turns a design into a case: its electric side, isolated, on the day of its highest electric load.</summary>
internal static class DesignCase
{
    private const double MwPerKw = 0.001,
        StartMinutes = 5;

    // Isolated plants share load all but isochronously. With a large grid's 5%, relays would shed before the reserve was used.
    private const double Droop = 0.005;

    // Far more than a day of a microgrid needs. They only bound the search where there is no schedule.
    private static readonly CommitmentOptions Trial = new() { Gap = 0.5, TimeLimitSeconds = 20 };

    /// <summary>
    /// The first form that has a secure schedule. Full batteries and power that moves within the hour ride through best; the
    /// design's own levels and energy blocks are closest to what it proved.
    /// </summary>
    public static Case Runnable(Design design)
    {
        var (full, own) = (Of(design, full: true), Of(design, full: false));
        return new[] { full, own, full with { EnergyBlocks = true }, own with { EnergyBlocks = true } }.FirstOrDefault(source =>
            DayAhead.Commit(new PowerSystem(source), Trial) is Solved
        ) ?? own;
    }

    /// <param name="full">Whether batteries begin and end the day at their highest level in the design.</param>
    public static Case Of(Design design, bool full = false)
    {
        var (site, feeder) = (design.Site, new Feeder(design.Site));
        var day = site.Days.MaxBy(each => each.PeakKw(Carrier.Electric))!;
        var hours = design.Hours.Where(hour => ReferenceEquals(hour.Day, day)).ToList();
        Series Hourly(Func<DesignHour, double> kw) => Series.OfBlocks([.. hours.Select(hour => Mw(kw(hour)))]);
        IEnumerable<(int Index, Installation Built, T Technology)> All<T>(Func<T, bool> test)
            where T : Technology =>
            design
                .Installed.Index()
                .Where(each => each.Item.Technology is T it && test(it))
                .Select(each => (each.Index, each.Item, (T)each.Item.Technology));

        // The market cannot buy curtailment a day ahead, so a design that counts on it keeps its own commitment.
        var curtails = hours.Any(hour => hour.CurtailedKw > 0.01);
        var dearest = All<Engine>(_ => true).Select(each => 1000 * each.Technology.CostPerKwh).Append(100).Max();
        var loaded = site.Nodes.Index().Where(node => day.LoadKw[(int)Carrier.Electric][node.Index].Any(kw => kw > 0)).ToList();
        var source = new Case(
            $"{site.Name}, as designed",
            new Horizon(new LocalDate(Horizon.Undated.Year, day.Month, 15), DateTimeZone.Utc, SiteDay.Hours)
        )
        {
            BaseMva = 1,
            PeakMw = Mw(day.PeakKw(Carrier.Electric)),
            ReserveDeploymentMinutes = 5 * (int)Math.Ceiling(site.RampSeconds / 300),
            ContingencyShedCost = Math.Ceiling(10 * dearest),
            LoadShedCost = Math.Ceiling(50 * dearest),
            InfeasibleReserveCost = Math.Ceiling(200 * dearest),
            Dynamics = new() { InterconnectionMwPerHz = 0 },
            Buses =
            [
                .. site.Nodes.Select(
                    (node, i) =>
                        new Bus(node.Name, loaded.Contains((i, node)) ? 1 : 0)
                        {
                            LoadZone = ZoneOf(node),
                            Slack = i == 0,
                            ReactiveShare = Math.Round(node.KvarPerKw, 6),
                            MinVoltagePu = site.MinVoltagePu,
                            MaxVoltagePu = site.MaxVoltagePu,
                        }
                ),
            ],
            Lines =
            [
                .. site.Lines.Select(line => new Line(line.Name, line.From, line.To, feeder.PerUnit(line).Reactance)
                {
                    ResistancePu = feeder.PerUnit(line).Resistance,
                    LimitMw = Mw(line.LimitKva),
                }),
            ],
            Units =
            [
                .. All<Engine>(_ => true)
                    .SelectMany(each =>
                        Enumerable
                            .Range(0, (int)each.Built.Size)
                            .Select(unit =>
                            {
                                List<double> status =
                                [
                                    .. hours.Select(hour => unit < hour.Running[each.Index].UnitKw.Length ? 1 : Unit.Free),
                                ];
                                return UnitOf(each.Built, unit) with
                                {
                                    Contingency = design.Secure && !curtails,
                                    Status = curtails ? Series.OfBlocks(status) : Unit.Free,
                                    InitialHours = status[0] == 1 ? 24 : -24,
                                    VoltagePu = site.ReferenceVoltagePu,
                                };
                            })
                    ),
            ],
            Renewables =
            [
                .. All<Converter>(array => array.Kind == ConverterKind.Photovoltaic)
                    .Select(each => new Renewable(
                        each.Built.Name,
                        each.Built.Node.Name,
                        Mw(each.Built.Size),
                        Hourly(hour => each.Built.Size * day.Sun[hour.Hour])
                    )
                    {
                        Fuel = Renewable.Solar,
                        EnergyCost = 1000 * each.Technology.CostPerKwh,
                    }),
            ],
            Storage =
            [
                .. All<Store>(store => store.Carrier == Carrier.Electric)
                    .Select(each =>
                        BatteryOf(
                            each.Built,
                            hours.Skip(full ? 0 : SiteDay.Hours - 1).Max(hour => hour.Running[each.Index].LevelKwh)
                        ) with
                        {
                            SustainHours = site.HoldSeconds / 3600,
                        }
                    ),
            ],

            // A chiller bids above the engines and below an outage's cost, so it gives way to security, as it does in the design.
            FlexibleLoads =
            [
                .. All<Converter>(chiller => chiller.Kind == ConverterKind.ElectricChiller)
                    .Select(each => new FlexibleLoad(
                        each.Built.Name,
                        each.Built.Node.Name,
                        Hourly(hour => hour.Running[each.Index].Kw / each.Technology.Efficiency),
                        Math.Ceiling(2 * dearest)
                    )),
            ],
            Assumptions =
            [
                $"This is the {day.Name} day of a design, without its heating and cooling. Engines start in {StartMinutes} minutes.",
                FormattableString.Invariant($"Engines and batteries have a droop of {100 * Droop}%."),
                $"Any battery begins and ends the day at its {(full ? "highest" : "midnight")} level in the design.",
                .. curtails
                    ?
                    [
                        "The design counts on curtailing load after an outage on this day, so its commitment is kept and no outage is secured.",
                    ]
                    : Array.Empty<string>(),
                .. site.Assumptions,
            ],
        };
        return loaded.Aggregate(source, (whole, node) =>
            whole.WithLoad(ZoneOf(node.Item), Hourly(hour => day.Load(Carrier.Electric, node.Index, hour.Hour)))
        );
    }

    private static double Mw(double kw) => Math.Round(MwPerKw * kw, 9);

    /// <summary>A zone of the reserved name would be read from load.csv.</summary>
    private static string ZoneOf(SiteNode node) => node.Name == Bus.SystemZone ? $"{node.Name} node" : node.Name;

    private static Unit UnitOf(Installation built, int unit)
    {
        var engine = (Engine)built.Technology;
        var ramp = Mw(60 * engine.RampPerMinute * engine.UnitKw);
        return new(
            built.UnitName(unit),
            built.Node.Name,
            Mw(engine.MinKw),
            Mw(engine.UnitKw),
            new PolynomialCost(0, Math.Round(1000 * engine.CostPerKwh, 4))
        )
        {
            Fuel = engine.Name,
            RampUp = ramp,
            RampDown = ramp,
            StartDelayMinutes = StartMinutes,
            Droop = Droop,
            Co2TonnesPerMwh = Math.Round(1000 * engine.Co2TonnesPerKwh, 6),
        };
    }

    private static Storage BatteryOf(Installation built, double levelKwh)
    {
        var (store, size) = ((Store)built.Technology, built.Size);
        var level = Math.Clamp(Mw(levelKwh), Mw(store.MinLevel * size), Mw(store.MaxLevel * size));
        return new(
            built.Name,
            built.Node.Name,
            Mw(store.ChargePerHour * size / store.ChargeEfficiency),
            Mw(store.DischargePerHour * size * store.DischargeEfficiency),
            Mw(store.MaxLevel * size)
        )
        {
            MinMwh = Mw(store.MinLevel * size),
            InitialMwh = level,
            RunsAtStart = true,
            EndMinMwh = level,
            ChargeEfficiency = store.ChargeEfficiency,
            DischargeEfficiency = store.DischargeEfficiency,
            LossPerHour = store.LossPerHour,
            Droop = Droop,
        };
    }
}
