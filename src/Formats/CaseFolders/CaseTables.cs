using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>The columns of a case folder's tables. docs/formats/case-folder.md describes them.</summary>
internal static partial class CaseTables
{
    public static CaseTable<Bus> Buses { get; } =
        new CaseTable<Bus>("buses.csv", "bus", b => b.Name, name => new Bus(name))
            .Number("load_share", b => b.LoadShare, (b, v) => b with { LoadShare = v })
            .Optional()
            .Text("load_zone", b => b.LoadZone, (b, v) => b with { LoadZone = v })
            .Number("fixed_load_mw", b => b.FixedLoadMw, (b, v) => b with { FixedLoadMw = v })
            .Flag("slack", b => b.Slack, (b, v) => b with { Slack = v })
            .Number("reactive_share", b => b.ReactiveShare, (b, v) => b with { ReactiveShare = v })
            .Number("shunt_mw", b => b.ShuntMw, (b, v) => b with { ShuntMw = v })
            .Number("shunt_mvar", b => b.ShuntMvar, (b, v) => b with { ShuntMvar = v })
            .Number("min_voltage_pu", b => b.MinVoltagePu, (b, v) => b with { MinVoltagePu = v })
            .Number("max_voltage_pu", b => b.MaxVoltagePu, (b, v) => b with { MaxVoltagePu = v })
            .Number("start_voltage_pu", b => b.StartVoltagePu, (b, v) => b with { StartVoltagePu = v })
            .Number("start_angle_deg", b => b.StartAngleDegrees, (b, v) => b with { StartAngleDegrees = v })
            .Number("latitude", b => b.Latitude, (b, v) => b with { Latitude = v })
            .Number("longitude", b => b.Longitude, (b, v) => b with { Longitude = v });

    public static CaseTable<Line> Lines { get; } =
        new CaseTable<Line>("lines.csv", "line", l => l.Name, name => new Line(name, "", "", 0))
            .Text("from_bus", l => l.From, (l, v) => l with { From = v })
            .Text("to_bus", l => l.To, (l, v) => l with { To = v })
            .Number("reactance_pu", l => l.ReactancePu, (l, v) => l with { ReactancePu = v })
            .Varying("limit_mw", l => l.LimitMw, (l, v) => l with { LimitMw = v }, unbounded: true)
            .Flag("contingency", l => l.Contingency, (l, v) => l with { Contingency = v })
            .Optional()
            .Varying("emergency_mw", l => l.EmergencyMw, (l, v) => l with { EmergencyMw = v }, unbounded: true)
            .Number("resistance_pu", l => l.ResistancePu, (l, v) => l with { ResistancePu = v })
            .Number("charging_pu", l => l.ChargingPu, (l, v) => l with { ChargingPu = v })
            .Number("tap", l => l.Tap, (l, v) => l with { Tap = v })
            .Number("shift_deg", l => l.ShiftDegrees, (l, v) => l with { ShiftDegrees = v })
            .Varying("overload_cost", l => l.OverloadCost, (l, v) => l with { OverloadCost = v })
            .Flag("in_service", l => l.InService, (l, v) => l with { InService = v })
            .Rates(l => l.Reliability, (l, v) => l with { Reliability = v });

    public static CaseTable<Link> Links { get; } =
        new CaseTable<Link>("links.csv", "link", l => l.Name, name => new Link(name, "", "", 0, 0))
            .Text("from_bus", l => l.From, (l, v) => l with { From = v })
            .Text("to_bus", l => l.To, (l, v) => l with { To = v })
            .Number("min_mw", l => l.MinMw, (l, v) => l with { MinMw = v })
            .Number("max_mw", l => l.MaxMw, (l, v) => l with { MaxMw = v })
            .Optional()
            .Number("setpoint_mw", l => l.SetpointMw, (l, v) => l with { SetpointMw = v });

    public static CaseTable<Unit> Units { get; } =
        AtBus("units.csv", "unit", name => new Unit(name, "", 0, 0, new PolynomialCost(0, 0)))
            .Varying("max_mw", u => u.MaxMw, (u, v) => u with { MaxMw = v })
            .Varying("min_mw", u => u.MinMw, (u, v) => u with { MinMw = v })
            .Number("min_up_h", u => u.MinUpHours, (u, v) => u with { MinUpHours = v })
            .Number("min_down_h", u => u.MinDownHours, (u, v) => u with { MinDownHours = v })
            .Number("ramp_mw_per_h", u => u.RampUp, (u, v) => u with { RampUp = v, RampDown = v }, unbounded: true)
            .Flag("fast_start", u => u.FastStart, (u, v) => u with { FastStart = v })
            .Number("startup_h", u => u.StartupHours, (u, v) => u with { StartupHours = v })
            .Number("shutdown_h", u => u.ShutdownHours, (u, v) => u with { ShutdownHours = v })
            .Number("startup_mw", u => u.StartupMw, (u, v) => u with { StartupMw = v, ShutdownMw = v }, unbounded: true)
            .Number("nonspin_max_mw", u => u.NonSpinMaxMw, (u, v) => u with { NonSpinMaxMw = v })
            .Number("no_load_cost", u => Polynomial(u).Constant, (u, v) => u with { Cost = Polynomial(u) with { Constant = v } })
            .Number("energy_cost", u => Polynomial(u).Linear, (u, v) => u with { Cost = Polynomial(u) with { Linear = v } })
            .Number(
                "startup_cost",
                u => u.StartupCostAfter(double.PositiveInfinity),
                (u, v) => u with { StartupCosts = [new(0, v)] }
            )
            .Number("shutdown_cost", u => u.ShutdownCost, (u, v) => u with { ShutdownCost = v })
            .ReserveCosts()
            .Number("nonspin_cost", u => u.NonSpinCost, (u, v) => u with { NonSpinCost = v })
            .Number("initial_h", u => u.InitialHours, (u, v) => u with { InitialHours = v })
            .Flag("contingency", u => u.Contingency, (u, v) => u with { Contingency = v })
            .Optional()
            .Number("initial_mw", u => u.InitialMw, (u, v) => u with { InitialMw = v })
            .Number(
                "ramp_down_mw_per_h",
                u => u.RampDown == u.RampUp ? null : u.RampDown,
                (u, v) => u with { RampDown = v },
                unbounded: true
            )
            .Number(
                "shutdown_mw",
                u => u.ShutdownMw == u.StartupMw ? null : u.ShutdownMw,
                (u, v) => u with { ShutdownMw = v },
                unbounded: true
            )
            .Number(
                "quadratic_cost",
                u => Polynomial(u).Quadratic,
                (u, v) => u with { Cost = Polynomial(u) with { Quadratic = v } }
            )
            .Varying("status", u => u.Status, (u, v) => u with { Status = v })
            .Number("setpoint_mw", u => u.SetpointMw, (u, v) => u with { SetpointMw = v })
            .Number("co2_t_per_mwh", u => u.Co2TonnesPerMwh, (u, v) => u with { Co2TonnesPerMwh = v })
            .Number("heat_rate", u => u.HeatRate, (u, v) => u with { HeatRate = v })
            .Number("no_load_mmbtu_per_h", u => u.NoLoadMmbtuPerHour, (u, v) => u with { NoLoadMmbtuPerHour = v })
            .Number("startup_mmbtu", u => u.StartupMmbtu, (u, v) => u with { StartupMmbtu = v })
            .Number("single_loss_share", u => u.SingleLossShare, (u, v) => u with { SingleLossShare = v })
            .Number("reserve_ramp_mw_per_min", u => u.ReserveRamp, (u, v) => u with { ReserveRamp = v })
            .Number("quick_start_10_mw", u => u.QuickStart10Mw, (u, v) => u with { QuickStart10Mw = v })
            .Number("quick_start_30_mw", u => u.QuickStart30Mw, (u, v) => u with { QuickStart30Mw = v })
            .Number("start_delay_min", u => u.StartDelayMinutes, (u, v) => u with { StartDelayMinutes = v })
            .Flag("start_underway", u => u.StartUnderway, (u, v) => u with { StartUnderway = v })
            .Rates(u => u.Reliability, (u, v) => u with { Reliability = v })
            .Labels();

    public static CaseTable<Renewable> Renewables { get; } =
        AtBus("renewables.csv", "unit", name => new Renewable(name, "", 0, 0))
            .Number("capacity_mw", r => r.CapacityMw, (r, v) => r with { CapacityMw = v })
            .Varying("available_mw", r => r.AvailableMw, (r, v) => r with { AvailableMw = v })
            .Optional()
            .Varying("min_mw", r => r.MinMw, (r, v) => r with { MinMw = v })
            .Varying("energy_cost", r => r.EnergyCost, (r, v) => r with { EnergyCost = v })
            .Machine()
            .Text("fuel", r => r.Fuel, (r, v) => r with { Fuel = v });

    public static CaseTable<FlexibleLoad> FlexibleLoads { get; } =
        AtBus("flexible_loads.csv", "load", name => new FlexibleLoad(name, "", 0, 0))
            .Varying("demand_mw", f => f.DemandMw, (f, v) => f with { DemandMw = v })
            .Varying("bid", f => f.Bid, (f, v) => f with { Bid = v });

    public static CaseTable<Storage> Storage { get; } =
        AtBus("storage.csv", "unit", name => new Storage(name, "", 0, 0, 0))
            .Varying("charge_mw", s => s.ChargeMw, (s, v) => s with { ChargeMw = v })
            .Varying("discharge_mw", s => s.DischargeMw, (s, v) => s with { DischargeMw = v })
            .Varying("max_mwh", s => s.MaxMwh, (s, v) => s with { MaxMwh = v })
            .Number("initial_mwh", s => s.InitialMwh, (s, v) => s with { InitialMwh = v })
            .Optional()
            .Varying("min_mwh", s => s.MinMwh, (s, v) => s with { MinMwh = v })
            .Number("end_min_mwh", s => s.EndMinMwh, (s, v) => s with { EndMinMwh = v })
            .Number("end_max_mwh", s => s.EndMaxMwh, (s, v) => s with { EndMaxMwh = v }, unbounded: true)
            .Varying("min_charge_mw", s => s.MinChargeMw, (s, v) => s with { MinChargeMw = v })
            .Varying("min_discharge_mw", s => s.MinDischargeMw, (s, v) => s with { MinDischargeMw = v })
            .Varying("charge_efficiency", s => s.ChargeEfficiency, (s, v) => s with { ChargeEfficiency = v })
            .Varying("discharge_efficiency", s => s.DischargeEfficiency, (s, v) => s with { DischargeEfficiency = v })
            .Varying("loss_per_h", s => s.LossPerHour, (s, v) => s with { LossPerHour = v })
            .Varying("charge_cost", s => s.ChargeCost, (s, v) => s with { ChargeCost = v })
            .Varying("discharge_cost", s => s.DischargeCost, (s, v) => s with { DischargeCost = v })
            .Flag("runs_at_start", s => s.RunsAtStart, (s, v) => s with { RunsAtStart = v })
            .Number("sustain_h", s => s.SustainHours, (s, v) => s with { SustainHours = v })
            .ReserveCosts()
            .Labels();

    public static CaseTable<ReserveRequirement> Reserves { get; } =
        new CaseTable<ReserveRequirement>("reserves.csv", "reserve", r => r.Name, name => new ReserveRequirement(name, 0))
            .Varying("required_mw", r => r.Mw, (r, v) => r with { Mw = v })
            .Optional()
            .Flag("upward", r => r.Upward, (r, v) => r with { Upward = v })
            .Number("minutes", r => r.Minutes, (r, v) => r with { Minutes = v })
            .Number("shortfall_cost", r => r.ShortfallCost, (r, v) => r with { ShortfallCost = v })
            .Flag("day_ahead_only", r => r.DayAheadOnly, (r, v) => r with { DayAheadOnly = v })
            .Text("counts_toward", r => r.CountsToward ?? "", (r, v) => r with { CountsToward = v })
            .Flag("offline", r => r.Offline, (r, v) => r with { Offline = v })
            .Flag("regulation", r => r.Regulation, (r, v) => r with { Regulation = v })
            .Number("load_share", r => r.LoadShare, (r, v) => r with { LoadShare = v })
            .Number("generation_share", r => r.GenerationShare, (r, v) => r with { GenerationShare = v })
            .Number("largest_loss_share", r => r.LargestLossShare, (r, v) => r with { LargestLossShare = v })
            .Flag("total", r => r.IsTotal, (r, v) => r with { IsTotal = v })
            .Number("shed_below_share", r => r.ShedBelowShare, (r, v) => r with { ShedBelowShare = v })
            .Flag("flexible_ramp", r => r.IsFlexibleRamp, (r, v) => r with { IsFlexibleRamp = v })
            .Flag("follows_net_load", r => r.FollowsNetLoad, (r, v) => r with { FollowsNetLoad = v });

    public static CaseTable<Quota> Quotas { get; } =
        new CaseTable<Quota>("quotas.csv", "quota", q => q.Name, name => new Quota(name, 0))
            .Number("per_day", q => q.PerDay, (q, v) => q with { PerDay = v })
            .Flag("co2", q => q.IsCo2, (q, v) => q with { IsCo2 = v })
            .Optional()
            .Text("units", q => string.Join('|', q.Units), (q, v) => q with { Units = NamesIn(v) });

    private static PolynomialCost Polynomial(Unit unit) => unit.Cost as PolynomialCost ?? new PolynomialCost(0, 0);

    private static CaseTable<T> AtBus<T>(string file, string key, Func<string, T> create)
        where T : Resource =>
        new CaseTable<T>(file, key, r => r.Name, create).Text("bus", r => r.Bus, (r, v) => (T)((Resource)r with { Bus = v }));

    private static CaseTable<T> ReserveCosts<T>(this CaseTable<T> table)
        where T : Resource =>
        table
            .Number("reserve_up_cost", r => r.ReserveUpCost, (r, v) => (T)((Resource)r with { ReserveUpCost = v }))
            .Number("reserve_down_cost", r => r.ReserveDownCost, (r, v) => (T)((Resource)r with { ReserveDownCost = v }));

    private static CaseTable<T> Rates<T>(this CaseTable<T> table, Func<T, Reliability> get, Func<T, Reliability, T> set)
        where T : notnull =>
        table
            .Number("mttf_h", e => get(e).MttfHours, (e, v) => set(e, get(e) with { MttfHours = v }), unbounded: true)
            .Number("mttr_h", e => get(e).MttrHours, (e, v) => set(e, get(e) with { MttrHours = v }));

    private static CaseTable<T> Machine<T>(this CaseTable<T> table)
        where T : Resource =>
        table
            .Number("droop", r => r.Droop, (r, v) => (T)((Resource)r with { Droop = v }), unbounded: true)
            .Number("min_mvar", r => r.MinMvar, (r, v) => (T)((Resource)r with { MinMvar = v }), unbounded: true)
            .Number("max_mvar", r => r.MaxMvar, (r, v) => (T)((Resource)r with { MaxMvar = v }), unbounded: true)
            .Number("voltage_pu", r => r.VoltagePu, (r, v) => (T)((Resource)r with { VoltagePu = v }));

    private static CaseTable<T> Labels<T>(this CaseTable<T> table)
        where T : Resource =>
        table
            .Machine()
            .Text("fuel", r => r.Fuel, (r, v) => (T)((Resource)r with { Fuel = v }))
            .Text("reserves", r => string.Join('|', r.Reserves), (r, v) => (T)((Resource)r with { Reserves = NamesIn(v) }));
}
