using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>A node, and the share of a zone's loads that it takes.</summary>
internal sealed record NodeRow(SiteNode Node, string Zone = "", double? Share = null);

/// <summary>The columns of a site folder's tables.</summary>
internal static class SiteTables
{
    public static CaseTable<NodeRow> Nodes { get; } =
        new CaseTable<NodeRow>("nodes.csv", "node", n => n.Node.Name, name => new NodeRow(new SiteNode(name)))
            .Optional()
            .Text("load_zone", n => n.Zone, (n, v) => n with { Zone = v })
            .Number("load_share", n => n.Share, (n, v) => n with { Share = v })
            .Number("power_factor", n => n.Node.PowerFactor, (n, v) => n with { Node = n.Node with { PowerFactor = v } })
            .Number(
                "curtailment_cost",
                n => n.Node.CurtailmentCost,
                (n, v) => n with { Node = n.Node with { CurtailmentCost = v } }
            );

    public static CaseTable<SiteLine> Lines { get; } =
        new CaseTable<SiteLine>("lines.csv", "line", l => l.Name, name => new SiteLine(name, "", "", 0, 0))
            .Text("from_node", l => l.From, (l, v) => l with { From = v })
            .Text("to_node", l => l.To, (l, v) => l with { To = v })
            .Number("resistance_ohm", l => l.ResistanceOhm, (l, v) => l with { ResistanceOhm = v })
            .Number("reactance_ohm", l => l.ReactanceOhm, (l, v) => l with { ReactanceOhm = v })
            .Number("limit_kva", l => l.LimitKva, (l, v) => l with { LimitKva = v }, unbounded: true);

    public static CaseTable<Pipe> Pipes { get; } =
        new CaseTable<Pipe>("pipes.csv", "pipe", p => p.Name, name => new Pipe(name, "", "", 0, 0))
            .Text("from_node", p => p.From, (p, v) => p with { From = v })
            .Text("to_node", p => p.To, (p, v) => p with { To = v })
            .Number("limit_kw", p => p.LimitKw, (p, v) => p with { LimitKw = v }, unbounded: true)
            .Number("loss", p => p.Loss, (p, v) => p with { Loss = v });

    public static CaseTable<Engine> Engines { get; } =
        Hosted("engines.csv", "cost_per_kw", name => new Engine(name, 0))
            .Number("size_kw", e => e.UnitKw, (e, v) => e with { UnitKw = v })
            .Number("min_load", e => e.MinLoad, (e, v) => e with { MinLoad = v })
            .Fuelled()
            .Optional()
            .Running()
            .Number("ramp_per_min", e => e.RampPerMinute, (e, v) => e with { RampPerMinute = v }, unbounded: true)
            .Number("heat_recovery", e => e.HeatRecovery, (e, v) => e with { HeatRecovery = v })
            .Sized("max_units");

    public static CaseTable<Converter> Converters { get; } =
        Hosted("converters.csv", "cost_per_kw", name => new Converter(name, default))
            .Choice("kind", c => c.Kind, (c, v) => c with { Kind = v })
            .Optional()
            .Fuelled()
            .Running()
            .Sized("max_kw");

    public static CaseTable<Store> Stores { get; } =
        Hosted("storage.csv", "cost_per_kwh", name => new Store(name, default))
            .Choice("carrier", s => s.Carrier, (s, v) => s with { Carrier = v })
            .Number("charge_efficiency", s => s.ChargeEfficiency, (s, v) => s with { ChargeEfficiency = v })
            .Number("discharge_efficiency", s => s.DischargeEfficiency, (s, v) => s with { DischargeEfficiency = v })
            .Number("charge_per_h", s => s.ChargePerHour, (s, v) => s with { ChargePerHour = v })
            .Number("discharge_per_h", s => s.DischargePerHour, (s, v) => s with { DischargePerHour = v })
            .Optional()
            .Number("min_level", s => s.MinLevel, (s, v) => s with { MinLevel = v })
            .Number("max_level", s => s.MaxLevel, (s, v) => s with { MaxLevel = v })
            .Number("loss_per_h", s => s.LossPerHour, (s, v) => s with { LossPerHour = v })
            .Sized("max_kwh");

    private static CaseTable<T> Hosted<T>(string file, string cost, Func<string, T> create)
        where T : Technology =>
        new CaseTable<T>(file, "technology", t => t.Name, create)
            .Text(
                "nodes",
                t => string.Join('|', t.Nodes),
                (t, v) => (T)((Technology)t with { Nodes = [.. v.Split('|', StringSplitOptions.TrimEntries)] })
            )
            .Number(cost, t => t.SizeCost, (t, v) => (T)((Technology)t with { SizeCost = v }))
            .Number("life_years", t => t.LifeYears, (t, v) => (T)((Technology)t with { LifeYears = v }));

    private static CaseTable<T> Sized<T>(this CaseTable<T> table, string most)
        where T : Technology =>
        table
            .Number("fixed_cost", t => t.FixedCost, (t, v) => (T)((Technology)t with { FixedCost = v }))
            .Number(
                most,
                t => t.MaxSize,
                (t, v) => (T)((Technology)t with { MaxSize = double.IsPositiveInfinity(v) ? null : v }),
                true
            );

    private static CaseTable<T> Fuelled<T>(this CaseTable<T> table)
        where T : Producer =>
        table
            .Number("efficiency", p => p.Efficiency, (p, v) => (T)((Producer)p with { Efficiency = v }))
            .Number("fuel_cost_per_kwh", p => p.FuelCost, (p, v) => (T)((Producer)p with { FuelCost = v }))
            .Number("fuel_co2_kg_per_kwh", p => p.FuelCo2, (p, v) => (T)((Producer)p with { FuelCo2 = v }));

    private static CaseTable<T> Running<T>(this CaseTable<T> table)
        where T : Producer =>
        table.Number("running_cost_per_kwh", p => p.RunningCost, (p, v) => (T)((Producer)p with { RunningCost = v }));
}
