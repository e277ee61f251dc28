namespace GridOps.Grid;

/// <summary>What a site must satisfy. Fields are named as the site folder's columns.</summary>
internal static class SiteChecks
{
    private const int MaxNodes = 1000,
        MaxPipes = 2000,
        MaxCandidates = 500,
        MaxUnits = 100,
        MaxDays = 366;

    public static void Check(Site site)
    {
        var whole = new Subject(null, site.Name);
        whole.Require(
            site.Nodes.Length is > 0 and <= MaxNodes,
            $"there are {site.Nodes.Length} nodes. Give from 1 to {MaxNodes}."
        );
        whole.Require(site.Pipes.Length <= MaxPipes, $"there are {site.Pipes.Length} pipes. Give at most {MaxPipes}.");
        var candidates = site.Technologies.Sum(technology => technology.Nodes.Length);
        whole.Require(
            candidates is > 0 and <= MaxCandidates,
            $"technologies may be built in {candidates} places. Give from 1 to {MaxCandidates}."
        );
        whole.Within("voltage_kv", site.VoltageKv, 0.1, 1000);
        whole.Within("min_voltage_pu", site.MinVoltagePu, 0.5, 1.5);
        whole.Within("max_voltage_pu", site.MaxVoltagePu, site.MinVoltagePu, 1.5);
        whole.Within("reference_voltage_pu", site.ReferenceVoltagePu, site.MinVoltagePu, site.MaxVoltagePu);
        whole.Within("interest_rate", site.InterestRate, 0, 0.99);
        whole.Within("ramp_seconds", site.RampSeconds, 1, 3600);
        whole.Within("hold_seconds", site.HoldSeconds, 1, 86_400);

        var (nodes, links, technologies) = (new HashSet<string>(), new HashSet<string>(), new HashSet<string>());
        foreach (var node in site.Nodes)
        {
            var subject = Subject.Named(node, node.Name, nodes);
            subject.Within("power_factor", node.PowerFactor, 0.1, 1);
            subject.Within("curtailment_cost", node.CurtailmentCost ?? 0, 0, 1e6);
        }

        foreach (var line in site.Lines)
        {
            var subject = Subject.Named(line, line.Name, links).Between(line.From, line.To, nodes, "node", "nodes");
            subject.Within("resistance_ohm", line.ResistanceOhm, 0, 1e4);
            subject.Within("reactance_ohm", line.ReactanceOhm, 0, 1e4);
            subject.Require(line.LimitKva > 0, $"limit_kva is {line.LimitKva}. Give more than 0, or inf for no limit.");
        }

        links.Clear();
        foreach (var pipe in site.Pipes)
        {
            var subject = Subject.Named(pipe, pipe.Name, links).Between(pipe.From, pipe.To, nodes, "node", "nodes");
            subject.NotNegative(("limit_kw", pipe.LimitKw));
            subject.Within("loss", pipe.Loss, 0, 0.99);
        }

        foreach (var technology in site.Technologies)
            CheckTechnology(Subject.Named(technology, technology.Name, technologies), technology, nodes);
        CheckDays(whole, site);
    }

    private static void CheckTechnology(Subject subject, Technology technology, HashSet<string> nodes)
    {
        foreach (var node in technology.Nodes)
            subject.At("node", node, nodes, "nodes");
        subject.Require(technology.Nodes.Distinct().Count() == technology.Nodes.Length, "nodes names one twice. Keep one.");
        subject.Within("fixed_cost", technology.FixedCost, 0, 1e9);
        subject.Within(technology is Store ? "cost_per_kwh" : "cost_per_kw", technology.SizeCost, 0, 1e6);
        subject.Within("life_years", technology.LifeYears, 0.1, 200);
        if (technology is Producer producer)
        {
            subject.Within("efficiency", producer.Efficiency, 0.01, producer is Engine ? 1 : 20);
            subject.Within("fuel_cost_per_kwh", producer.FuelCost, 0, 100);
            subject.Within("fuel_co2_kg_per_kwh", producer.FuelCo2, 0, 10);
            subject.Within("running_cost_per_kwh", producer.RunningCost, 0, 100);
        }

        switch (technology)
        {
            case Engine engine:
                subject.Within("size_kw", engine.UnitKw, 0.1, 1e6);
                subject.Within("min_load", engine.MinLoad, 0, 1);
                subject.Require(
                    engine.RampPerMinute is >= 0 and <= 10 or double.PositiveInfinity,
                    $"ramp_per_min is {engine.RampPerMinute}. Give a share of the size from 0 to 10, as 0.5 for 50%, or inf."
                );
                subject.Within("heat_recovery", engine.HeatRecovery, 0, 10);
                subject.Within("max_units", engine.MaxSize ?? 0, 0, MaxUnits);
                subject.Require((engine.MaxSize ?? 0) % 1 == 0, $"max_units is {engine.MaxSize}. Give a whole number.");
                break;
            case Store store:
                subject.Within("max_kwh", store.MaxSize ?? 0, 0, 1e8);
                subject.Within("charge_efficiency", store.ChargeEfficiency, 0.01, 1);
                subject.Within("discharge_efficiency", store.DischargeEfficiency, 0.01, 1);
                subject.Within("charge_per_h", store.ChargePerHour, 0.001, 10);
                subject.Within("discharge_per_h", store.DischargePerHour, 0.001, 10);
                subject.Within("min_level", store.MinLevel, 0, 1);
                subject.Within("max_level", store.MaxLevel, store.MinLevel, 1);
                subject.Within("loss_per_h", store.LossPerHour, 0, 0.99);
                break;
            case Converter converter:
                subject.Within("max_kw", converter.MaxSize ?? 0, 0, 1e8);
                subject.Require(
                    converter.Kind != ConverterKind.Boiler || converter.Efficiency <= 1.2,
                    $"efficiency is {converter.Efficiency}. Give a boiler's as a share, such as 0.85."
                );
                break;
        }
    }

    private static void CheckDays(Subject whole, Site site)
    {
        whole.Require(site.Days.Length is > 0 and <= MaxDays, $"there are {site.Days.Length} days. Give from 1 to {MaxDays}.");
        foreach (var day in site.Days)
        {
            whole.Require(
                day.Month >= 1 && day.Months >= 1 && day.Month + day.Months <= 13,
                "a day's month is not from 1 to 12."
            );
            whole.Require(day.Count is >= 0 and <= MaxDays, $"{day.Name} stands for {day.Count} days. Give from 0 to {MaxDays}.");
            whole.Require(
                day.Sun.Length == SiteDay.Hours
                    && day.LoadKw.Length == Enum.GetValues<Carrier>().Length
                    && day.LoadKw.All(loads => loads.Length == site.Nodes.Length && loads.All(kw => kw.Length == SiteDay.Hours)),
                $"{day.Name} needs 24 hours of sun, and of load for each carrier and node."
            );
            whole.Require(
                day.LoadKw.SelectMany(loads => loads).All(hours => hours.All(kw => kw is >= 0 and <= 1e8))
                    && day.Sun.All(share => share is >= 0 and <= 1.5),
                $"{day.Name} has a load that is not from 0 to 1e8 kW, or sun that is not a share of an array's size."
            );
        }
    }
}
