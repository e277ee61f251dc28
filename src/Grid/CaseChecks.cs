namespace GridOps.Grid;

/// <summary>What a case must satisfy, whatever file it came from. Fields are named as the case folder's columns.</summary>
internal static class CaseChecks
{
    private const int MaxBuses = 100_000;
    private const int MaxResources = 20_000;
    private const double MaxHours = 24 * 14;
    private const int MaxDays = 366;

    public static void Check(Case source)
    {
        var whole = new Subject(null, source.Name);
        var horizon = source.Horizon;
        whole.Require(
            horizon.PeriodMinutes > 0 && horizon.PeriodMinutes % 5 == 0 && 60 % horizon.PeriodMinutes == 0,
            $"a step of {horizon.PeriodMinutes} minutes is not supported. Use 5, 10, 15, 20, 30 or 60."
        );
        whole.Require(horizon.Days is > 0 and <= MaxDays, $"days is {horizon.Days}. Give from 1 to {MaxDays}.");
        whole.Require(
            horizon.Periods > 0 && horizon.Hours <= MaxHours + 24 * (horizon.Days - 1),
            $"the horizon is {horizon.Hours} hours. Give from one step to {MaxHours} hours from the start of the last day."
        );
        CheckDynamics(whole, source.Dynamics);
        whole.Require(
            source.ReserveDeploymentMinutes is > 0 and <= 60 && source.ReserveDeploymentMinutes % 5 == 0,
            $"reserve_deployment_minutes is {source.ReserveDeploymentMinutes}. Give a multiple of 5, up to 60."
        );
        whole.Require(
            source.LoadShedCost > 0 && source.ContingencyShedCost > 0 && source.InfeasibleReserveCost > 0,
            "load_shed_cost, contingency_shed_cost and infeasible_reserve_cost must be above 0."
        );
        whole.Require(
            new[] { source.LoadDeviation, source.WindDeviation }.All(share => share is { Lowest: >= 0, Highest: <= 1 }),
            "load_deviation and wind_deviation are shares from 0 to 1. Write 10% as 0.1."
        );
        whole.NotNegative(("carbon_price", source.CarbonPrice));
        Resource[] resources = [.. source.AllResources()];
        whole.Require(
            source.Buses.Length is > 0 and <= MaxBuses,
            $"there are {source.Buses.Length} buses. Give from 1 to {MaxBuses}."
        );
        whole.Require(
            resources.Length is > 0 and <= MaxResources,
            $"there are {resources.Length} units. Give from 1 to {MaxResources}."
        );

        var (buses, reserves, equipment) = (new HashSet<string>(), new HashSet<string>(), new HashSet<string>());
        foreach (var bus in source.Buses)
        {
            Subject
                .Named(bus, bus.Name, buses)
                .Require(
                    bus.LoadShare == 0 || source.Loads.ContainsKey(bus.LoadZone),
                    $"its load zone '{bus.LoadZone}' has no load. Give that zone's load, or correct load_zone."
                );
        }

        foreach (var reserve in source.Reserves)
            Subject.Named(reserve, reserve.Name, reserves).NotNegative(("mw", reserve.Mw), ("minutes", reserve.Minutes ?? 0));
        CheckServices(source);
        RuleChecks.CheckRequirements(source);
        RuleChecks.CheckFuels(source);
        foreach (var line in source.Lines)
        {
            var subject = Subject.Named(line, line.Name, equipment).Between(line.From, line.To, buses);
            subject.NotNegative(
                ("limit_mw", line.LimitMw),
                ("emergency_mw", line.EmergencyMw ?? 0),
                ("overload_cost", line.OverloadCost ?? 0)
            );
            subject.Fails(line.Reliability);
            subject.Require(line.Tap > 0, $"tap is {line.Tap}. Give a ratio above 0; a line has 1.");
            subject.Require(double.IsFinite(line.ReactancePu), "reactance_pu must be a finite number.");
        }

        foreach (var link in source.Links)
            Subject
                .Named(link, link.Name, equipment)
                .Between(link.From, link.To, buses)
                .Ordered(("min_mw", link.MinMw), ("max_mw", link.MaxMw));
        RuleChecks.CheckInterfaces(source, equipment);
        foreach (var resource in resources)
        {
            var subject = Subject.Named(resource, resource.Name, equipment);
            subject.At("bus", resource.Bus, buses);
            subject.Require(resource.Droop >= 1e-3, $"droop is {resource.Droop}. Write 5% as 0.05, or inf for no governor.");
            subject.NotNegative(("reserve_up_cost", resource.ReserveUpCost), ("reserve_down_cost", resource.ReserveDownCost));
            subject.Ordered(("min_mvar", resource.ReactiveRange.Least), ("max_mvar", resource.ReactiveRange.Most));
            subject.Require(
                resource.Offers.IsEmpty || resource is Unit or Storage or Hydro,
                "only thermal units, storage and hydro offer services. Remove its offers."
            );
            foreach (var offer in resource.Offers)
                subject.NotNegative(
                    ("an offer's price", offer.Price),
                    ("an offer's quadratic", offer.Quadratic),
                    ("an offer's max_mw", offer.MaxMw)
                );
            foreach (var name in resource.Reserves.Concat(resource.Offers.Select(offer => offer.Reserve)))
                subject.Require(
                    reserves.Contains(name),
                    $"it serves the reserve '{name}', which the case does not define. Add it, or correct the name."
                );
            CheckResource(subject, resource);
        }
    }

    private static void CheckServices(Case source)
    {
        foreach (var service in source.Reserves)
        {
            var subject = new Subject(service, service.Name);
            subject.Require(
                service.CountsToward is null
                    || source.Reserves.Any(lower => lower.Name == service.CountsToward && lower.Upward == service.Upward),
                $"counts_toward is '{service.CountsToward}', which is no reserve of the same direction. Correct the name."
            );
            subject.Require(
                service
                    .Curve.Prepend(new(0, 0))
                    .Zip(service.Curve)
                    .All(steps => steps.Second.ShortMw > steps.First.ShortMw && steps.Second.Price >= steps.First.Price),
                "its demand curve must cost more, or the same, the more MW are short. Correct reserve_curves.csv."
            );
        }

        foreach (var (index, service) in source.Reserves.Index())
            new Subject(service, service.Name).Require(
                !source.Substituted(index).Contains(index),
                "counts_toward leads back to it. End the chain at the lowest quality."
            );
        foreach (var quota in source.Quotas)
        {
            var subject = new Subject(quota, quota.Name);
            subject.NotNegative(("per_day", quota.PerDay));
            foreach (var name in quota.Units)
                subject.Require(
                    source.Units.Any(unit => unit.Name == name || unit.Fuel == name),
                    $"'{name}' is no unit or fuel. Correct the name."
                );
            subject.Require(
                source.Units.Any(unit => quota.UseOf(source, unit).PerMwh > 0),
                $"none of its units has a {(quota.IsCo2 ? "co2_t_per_mwh" : "heat_rate")}. Add that column to units.csv."
            );
        }
    }

    private static void CheckDynamics(Subject whole, Dynamics dynamics)
    {
        whole.NotNegative(("interconnection_mw_per_hz", dynamics.InterconnectionMwPerHz), ("load_damping", dynamics.LoadDamping));
        whole.Require(
            dynamics is { FrequencyHz: > 0, RestorationPerMinute: > 0, OverFrequencyHz: > 0, CollapseHz: > 0 },
            "frequency_hz, restoration_per_minute, over_frequency_hz and collapse_hz must be above 0."
        );
        whole.Require(
            dynamics.UnderFrequency.All(stage =>
                stage.BelowHz > 0 && stage.BelowHz < dynamics.CollapseHz && stage.Share is > 0 and <= 1
            ),
            "a stage of under_frequency is out of range. Give below_hz as the fall from nominal, short of collapse_hz, and a share up to 1."
        );
    }

    private static void CheckResource(Subject subject, Resource resource)
    {
        switch (resource)
        {
            case Unit unit:
                CheckUnit(subject, unit);
                CheckCosts(subject, unit);
                break;
            case Renewable renewable:
                subject.NotNegative(("capacity_mw", renewable.CapacityMw));
                subject.Ordered(("min_mw", renewable.MinMw), ("available_mw", renewable.AvailableMw));
                break;
            case OfferedResource offered:
                OfferChecks.Check(subject, offered);
                break;
            case EmergencyResource emergency:
                OfferChecks.Check(subject, emergency);
                break;
            case FlexibleLoad load:
                subject.NotNegative(("demand_mw", load.DemandMw));
                break;
            case Storage store:
                subject.NotNegative(
                    ("min_charge_mw", store.MinChargeMw),
                    ("min_discharge_mw", store.MinDischargeMw),
                    ("min_mwh", store.MinMwh),
                    ("initial_mwh", store.InitialMwh),
                    ("loss_per_h", store.LossPerHour),
                    ("sustain_h", store.SustainHours)
                );
                subject.Ordered(("min_charge_mw", store.MinChargeMw), ("charge_mw", store.ChargeMw));
                subject.Ordered(("min_discharge_mw", store.MinDischargeMw), ("discharge_mw", store.DischargeMw));
                subject.Ordered(("min_mwh", store.MinMwh), ("max_mwh", store.MaxMwh));
                subject.Ordered(("initial_mwh", store.InitialMwh), ("max_mwh", store.MaxMwh.Highest));
                subject.Ordered(("end_min_mwh", store.EndMinMwh), ("max_mwh", store.MaxMwh.Highest));
                subject.Ordered(("end_min_mwh", store.EndMinMwh), ("end_max_mwh", store.EndMaxMwh));
                subject.Require(store.LossPerHour.Highest < 1, "loss_per_h is a share of the level. Give less than 1.");
                subject.Require(
                    new[] { store.ChargeEfficiency, store.DischargeEfficiency }.All(share =>
                        share.Lowest > 0 && share.Highest <= 1
                    ),
                    "an efficiency is outside 0 to 1. Write 90% as 0.9."
                );
                break;
        }
    }

    private static void CheckUnit(Subject subject, Unit unit)
    {
        subject.Ordered(("min_mw", unit.MinMw), ("max_mw", unit.MaxMw));
        subject.Fails(unit.Reliability);
        subject.NotNegative(
            ("start_delay_min", unit.StartDelayMinutes ?? 0),
            ("reserve_ramp_mw_per_min", unit.ReserveRamp ?? 0),
            ("quick_start_10_mw", unit.QuickStart10Mw),
            ("quick_start_30_mw", unit.QuickStart30Mw),
            ("heat_rate", unit.HeatRate),
            ("no_load_mmbtu_per_h", unit.NoLoadMmbtuPerHour),
            ("startup_mmbtu", unit.StartupMmbtu)
        );
        subject.Within("single_loss_share", unit.SingleLossShare, 0, 1);
        subject.Require(
            double.IsFinite(unit.MaxMw.Highest) && double.IsFinite(unit.MinMw.Lowest),
            "min_mw and max_mw must be finite."
        );
        subject.NotNegative(
            ("min_up_h", unit.MinUpHours),
            ("min_down_h", unit.MinDownHours),
            ("ramp_mw_per_h", unit.RampUp),
            ("ramp_down_mw_per_h", unit.RampDown),
            ("startup_h", unit.StartupHours),
            ("shutdown_h", unit.ShutdownHours),
            ("nonspin_max_mw", unit.NonSpinMaxMw),
            ("nonspin_cost", unit.NonSpinCost)
        );
        subject.Require(
            unit.StartupHours <= MaxHours && unit.ShutdownHours <= MaxHours,
            $"startup_h and shutdown_h are at most {MaxHours}."
        );
        subject.Ordered(("min_mw", unit.MinMw), ("startup_mw", unit.StartupMw));
        subject.Ordered(("min_mw", unit.MinMw), ("shutdown_mw", unit.ShutdownMw));
        subject.Require(
            unit.InitialHours != 0,
            "initial_h is 0. Give the hours on as a positive number, or the hours off as a negative one."
        );
        subject.Require(
            unit.Status.Means.All(status => status is 0 or 1 or Unit.Free),
            "status must be 1 (on), 0 (off) or -1 (free)."
        );
        if (unit.NonSpinMaxMw > 0)
        {
            subject.Require(
                unit.FastStart,
                "a slow-start unit cannot give non-spinning reserve. Set nonspin_max_mw to 0, or fast_start to yes."
            );
            subject.Ordered(("min_mw", unit.MinMw), ("nonspin_max_mw", unit.NonSpinMaxMw));
            subject.Ordered(("nonspin_max_mw", unit.NonSpinMaxMw), ("max_mw", unit.MaxMw.Highest));
        }

        if (unit.InitialMw is not { } initial)
            return;
        var (least, most) = unit.InitiallyOn ? (unit.MinMw.Mean(0), unit.MaxMw.Mean(0)) : (0, 0);
        subject.Require(
            initial >= least - 1e-6 && initial <= most + 1e-6,
            $"initial_mw {initial} is outside {least} to {most}, its range while {(unit.InitiallyOn ? "on" : "off")}. Correct it, or initial_h."
        );
    }

    private static void CheckCosts(Subject subject, Unit unit)
    {
        foreach (var (hot, cold) in unit.StartupCosts.Zip(unit.StartupCosts.Skip(1)))
        {
            subject.Require(
                cold.HoursOff > hot.HoursOff && cold.Cost >= hot.Cost,
                $"a start after {cold.HoursOff} h costs {cold.Cost}, and one after {hot.HoursOff} h {hot.Cost}. List starts from hot to cold, never cheaper."
            );
        }

        var periods = Math.Max(unit.MinMw.Means.Length, unit.MaxMw.Means.Length);
        if (unit.Cost is PiecewiseCost curve)
        {
            subject.Require(!curve.Points.IsEmpty, "its cost curve has no points. Give at least one.");
            foreach (var (low, high) in curve.Points.Zip(curve.Points.Skip(1)))
                subject.Ordered(("the cost point at", low.Mw), ("the next one at", high.Mw));
            periods = Math.Max(periods, curve.Points.Max(point => Math.Max(point.Mw.Means.Length, point.Cost.Means.Length)));
        }

        for (var period = 0; period < periods; period++)
        {
            var segments = unit.Cost.Segments(unit.MinMw.Mean(period), unit.MaxMw.Mean(period), period, 1e-4);
            subject.Require(
                segments.All(segment => Math.Abs(segment.Price) < 1e15),
                "its marginal cost is too large to work with. Check its cost curve."
            );
            foreach (var (low, high) in segments.Zip(segments.Skip(1)))
            {
                // Published curves are rounded, which bends a straight line by a few cents.
                var bend = (low.Price - high.Price) * Math.Min(low.Mw, high.Mw);
                subject.Require(
                    unit.Cost is not PolynomialCost { Quadratic: < 0 } && bend <= 0.05,
                    $"its cost curve is non-convex: the marginal cost falls from {low.Price:0.###} to {high.Price:0.###} $/MWh. Only convex curves are modelled; make it rise."
                );
            }
        }
    }
}
