using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>
/// UnitCommitment.jl's first format, and 0.3 and 0.4. Its costs, penalties and ramps are for one time step, and are turned into
/// hourly rates here.
/// </summary>
internal sealed class UnitCommitmentJlReader(SourceFile file, JsonMap root, Action<string> warn)
{
    private const string FirstFormatReserve = "r1";

    // The two requirements that stand for each flexiramp reserve.
    private readonly Dictionary<string, string[]> _rampProducts = [];

    private int _periods;
    private double _stepsPerHour;
    private bool _firstFormat;

    public Case Read()
    {
        var parameters = root.Map("Parameters") ?? throw root.Error("'Parameters' is missing. Add it.");
        var source = ReadParameters(parameters);
        var (generators, buses) = (root.Maps("Generators").ToLookup(IsProfiled), root.Maps("Buses"));
        var (lostLines, lostUnits) = ReadContingencies();
        source = source with
        {
            Buses = [.. buses.Select(bus => new Bus(bus.Name, 1) { LoadZone = bus.Name })],
            Loads = source.Loads.AddRange(buses.Select(bus => KeyValuePair.Create(bus.Name, bus.Series("Load (MW)", _periods)))),
            Reserves = ReadReserves(parameters, source.Horizon.PeriodMinutes),
            Lines =
            [
                .. root.Maps("Transmission lines")
                    .Select(line => ReadLine(line) with { Contingency = lostLines.Remove(line.Name) }),
            ],
            Units = Imports.WithinRange(
                generators[false].Select(unit => ReadUnit(unit) with { Contingency = lostUnits.Remove(unit.Name) }),
                file,
                warn
            ),
            Renewables = [.. generators[true].Select(ReadProfiled)],
            Storage = [.. root.Maps("Storage units").Select(ReadStore)],
            FlexibleLoads =
            [
                .. root.Maps("Price-sensitive loads")
                    .Select(load => new FlexibleLoad(
                        load.Name,
                        load.Text("Bus"),
                        load.Series("Demand (MW)", _periods),
                        Hourly(load.Series("Revenue ($/MW)", _periods))
                    )),
            ],
        };
        if (lostLines.Concat(lostUnits).FirstOrDefault() is { } unknown)
            throw root.Error("Contingencies", $"'{unknown}' is no line or thermal unit of the case. Correct the name.");
        if (source.Reserves.IsEmpty && _firstFormat)
            source = source with { Units = [.. source.Units.Select(unit => unit with { Reserves = [] })] };
        if (source.Storage.Length > 0)
            warn(
                $"{file.Name}: storage never charges and discharges at once here, whatever 'Allow simultaneous charging and discharging' says."
            );

        // A credit, not data.
        root.Has("SOURCE");
        Imports.WarnOfUnused(root, file, warn);
        return source.WithPeak();
    }

    private static bool IsProfiled(JsonMap generator) =>
        generator.OptionalText("Type")?.ToLowerInvariant() switch
        {
            null or "thermal" => false,
            "profiled" => true,
            var other => throw generator.Error("Type", $"'{other}' is not known. Write Thermal or Profiled."),
        };

    private Series Hourly(Series perStep) => perStep.Select(value => value * _stepsPerHour);

    private Series Optional(JsonMap element, string key, double otherwise) => element.OptionalSeries(key, _periods) ?? otherwise;

    private Case ReadParameters(JsonMap parameters)
    {
        var version = parameters.OptionalText("Version") ?? "0.2";
        if (version.Split('.') is not ["0", "1" or "2" or "3" or "4", ..])
            throw parameters.Error("Version", $"{version} is not known. Formats up to 0.4 are read.");
        _firstFormat = version.Split('.')[1] is "1" or "2";
        var step = parameters.OptionalNumber("Time step (min)") ?? 60;
        if (step is not (5 or 10 or 15 or 20 or 30 or 60))
            throw parameters.Error("Time step (min)", $"{step} is not supported. Use 5, 10, 15, 20, 30 or 60.");
        var minutes = parameters.OptionalNumber("Time horizon (min)")
            ?? 60 * (parameters.OptionalNumber("Time (h)") ?? parameters.Number("Time horizon (h)"));
        var source = Imports.Blocks(file, minutes / step, (int)step);
        (_periods, _stepsPerHour) = (source.Horizon.Periods, 60 / step);

        var penalty = Optional(parameters, "Power balance penalty ($/MW)", 1000);
        if (!penalty.IsConstant)
            warn(
                $"{file.Name}: 'Power balance penalty ($/MW)' varies in time, which is not modelled; its highest value is used."
            );
        return source with
        {
            ReserveDeploymentMinutes = (int)step,
            DayAheadShedding = true,
            LoadShedCost = penalty.Highest * _stepsPerHour,
        };
    }

    private ImmutableArray<ReserveRequirement> ReadReserves(JsonMap parameters, int stepMinutes)
    {
        // A negative penalty makes the requirement hard.
        double? Penalty(double? perStep) => perStep >= 0 ? perStep * _stepsPerHour : null;
        if (_firstFormat)
        {
            var cost = Penalty(parameters.OptionalSeries("Reserve shortfall penalty ($/MW)", _periods)?.Highest);
            return root.Map("Reserves")?.OptionalSeries("Spinning (MW)", _periods) is { } amount
                ? [new(FirstFormatReserve, amount) { ShortfallCost = cost }]
                : [];
        }

        ReserveRequirement[] Read(JsonMap reserve)
        {
            var type = reserve.Text("Type").ToLowerInvariant();
            if (type is not ("spinning" or "flexiramp"))
                throw reserve.Error("Type", $"'{type}' is not known. Write spinning or flexiramp.");
            var stated = new ReserveRequirement(reserve.Name, reserve.Series("Amount (MW)", _periods))
            {
                ShortfallCost = Penalty(reserve.OptionalNumber("Shortfall penalty ($/MW)")),
            };
            if (type == "spinning")
                return [stated];

            // The amount is the whole requirement, and is due both ways within one step.
            var up = stated with
            {
                Name = $"{reserve.Name}-up",
                IsFlexibleRamp = true,
                FollowsNetLoad = false,
                Minutes = stepMinutes,
            };
            var down = up with { Name = $"{reserve.Name}-down", Upward = false };
            _rampProducts[reserve.Name] = [up.Name, down.Name];
            return [up, down];
        }

        return [.. root.Maps("Reserves").SelectMany(Read)];
    }

    private (HashSet<string> Lines, HashSet<string> Units) ReadContingencies()
    {
        var (lines, units, several) = (new HashSet<string>(), new HashSet<string>(), new List<string>());
        foreach (var contingency in root.Maps("Contingencies"))
        {
            var (lostLines, lostUnits) = (contingency.Texts("Affected lines"), contingency.Texts("Affected generators"));
            if (lostLines.Count + lostUnits.Count > 1)
            {
                several.Add(contingency.Name);
                continue;
            }

            lines.UnionWith(lostLines);
            units.UnionWith(lostUnits);
        }

        if (several.Count > 0)
            warn(
                $"{file.Name}: contingencies of several elements are not modelled, so {Imports.Listed(several)} will not be secured."
            );
        return (lines, units);
    }

    private Line ReadLine(JsonMap line)
    {
        // The susceptance alone sets the flows; older files repeat it as a reactance.
        line.Has("Reactance (ohms)");
        var susceptance = line.Number("Susceptance (S)");
        return new Line(
            line.Name,
            line.Text("Source bus"),
            line.Text("Target bus"),
            susceptance != 0 ? 1 / susceptance : throw line.Error("Susceptance (S)", "it is 0. Remove the line.")
        )
        {
            LimitMw = Optional(line, "Normal flow limit (MW)", double.PositiveInfinity),
            EmergencyMw = Optional(line, "Emergency flow limit (MW)", double.PositiveInfinity),
            OverloadCost = Hourly(Optional(line, "Flow limit penalty ($/MW)", 5000)),
        };
    }

    private Unit ReadUnit(JsonMap unit)
    {
        var (outputs, costs) = (
            unit.SeriesList("Production cost curve (MW)", _periods),
            unit.SeriesList("Production cost curve ($)", _periods)
        );
        if (outputs.Count != costs.Count || outputs.Count == 0)
            throw unit.Error(
                $"its cost curve has {outputs.Count} outputs and {costs.Count} costs. Give as many of each, and at least one."
            );
        var (delays, starts) = (
            unit.Has("Startup delays (h)") ? unit.Numbers("Startup delays (h)") : [1],
            unit.Has("Startup costs ($)") ? unit.Numbers("Startup costs ($)") : [0]
        );
        if (delays.Count != starts.Count)
            throw unit.Error($"it has {delays.Count} start-up delays and {starts.Count} costs. Give as many of each.");

        var (mustRun, status) = (
            Optional(unit, "Must run?", 0),
            unit.OptionalSeries("Commitment status", _periods, blank: Unit.Free) ?? Unit.Free
        );
        double Limit(string key) => unit.OptionalNumber(key) ?? double.PositiveInfinity;
        return new Unit(
            unit.Name,
            unit.Text("Bus"),
            outputs[0],
            outputs[^1],
            new PiecewiseCost([.. outputs.Zip(costs, (mw, cost) => new CostPoint(mw, Hourly(cost)))])
        )
        {
            StartupCosts = [.. delays.Zip(starts, (delay, cost) => new StartupCost(delay, cost))],
            MinUpHours = unit.OptionalNumber("Minimum uptime (h)") ?? 1,
            MinDownHours = unit.OptionalNumber("Minimum downtime (h)") ?? 1,
            RampUp = Limit("Ramp up limit (MW)") * _stepsPerHour,
            RampDown = Limit("Ramp down limit (MW)") * _stepsPerHour,
            StartupMw = Limit("Startup limit (MW)"),
            ShutdownMw = Limit("Shutdown limit (MW)"),
            InitialHours = unit.OptionalNumber("Initial status (h)") ?? Assume(unit),
            InitialMw = unit.OptionalNumber("Initial power (MW)") ?? 0,
            Status = Series.OfBlocks([
                .. Enumerable
                    .Range(1, _periods)
                    .Select(t =>
                        mustRun.Mean(t) == 0 ? status.Mean(t)
                        : status.Mean(t) != 0 ? 1
                        : throw unit.Error($"it must run in step {t}, where its commitment status is off. Change one of them.")
                    ),
            ]),
            Reserves =
                !_firstFormat
                    ? [.. unit.Texts("Reserve eligibility").SelectMany(name => _rampProducts.GetValueOrDefault(name) ?? [name])]
                : Optional(unit, "Provides spinning reserves?", 1).Highest > 0 ? [FirstFormatReserve]
                : [],
        };
    }

    private double Assume(JsonMap unit)
    {
        warn(
            $"{file.Name}: units without 'Initial status (h)' are taken to have been off for a long time, or on if they have an initial power."
        );
        return unit.OptionalNumber("Initial power (MW)") > 0 ? 1000 : -1000;
    }

    private Renewable ReadProfiled(JsonMap plant)
    {
        var available = plant.Series("Maximum power (MW)", _periods);
        return new Renewable(plant.Name, plant.Text("Bus"), Math.Max(0, available.Highest), available)
        {
            MinMw = Optional(plant, "Minimum power (MW)", 0),
            EnergyCost = Hourly(plant.Series("Cost ($/MW)", _periods)),
        };
    }

    private Storage ReadStore(JsonMap store)
    {
        store.Has("Allow simultaneous charging and discharging");
        return new Storage(
            store.Name,
            store.Text("Bus"),
            store.Series("Maximum charge rate (MW)", _periods),
            store.Series("Maximum discharge rate (MW)", _periods),
            store.Series("Maximum level (MWh)", _periods)
        )
        {
            MinMwh = Optional(store, "Minimum level (MWh)", 0),
            InitialMwh = store.OptionalNumber("Initial level (MWh)") ?? 0,
            EndMinMwh = store.OptionalNumber("Last period minimum level (MWh)") ?? 0,
            EndMaxMwh = store.OptionalNumber("Last period maximum level (MWh)") ?? double.PositiveInfinity,
            MinChargeMw = Optional(store, "Minimum charge rate (MW)", 0),
            MinDischargeMw = Optional(store, "Minimum discharge rate (MW)", 0),
            ChargeEfficiency = Optional(store, "Charge efficiency", 1),
            DischargeEfficiency = Optional(store, "Discharge efficiency", 1),
            LossPerHour = Optional(store, "Loss factor", 0).Select(loss => 1 - Math.Pow(1 - loss, _stepsPerHour)),
            ChargeCost = Hourly(store.Series("Charge cost ($/MW)", _periods)),
            DischargeCost = Hourly(store.Series("Discharge cost ($/MW)", _periods)),
        };
    }
}
