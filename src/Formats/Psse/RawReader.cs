using System.Numerics;
using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>A PSS/E RAW file as a case. It has no costs, so its units get a placeholder.</summary>
internal sealed class RawReader
{
    private const double PlaceholderCost = 30;

    private static readonly (RawSection Section, string Name)[] Unmodelled =
    [
        (RawSection.VoltageSourceConverter, "VSC DC lines"),
        (RawSection.ImpedanceCorrection, "impedance correction tables"),
        (RawSection.MultiTerminalDc, "multi-terminal DC lines"),
        (RawSection.Facts, "FACTS devices"),
        (RawSection.Gne, "GNE devices"),
        (RawSection.InductionMachine, "induction machines"),
        (RawSection.Substation, "substations' nodes and switches"),
    ];

    private readonly SourceFile _file;
    private readonly Action<string> _warn;
    private readonly RawFile _raw;
    private readonly RawBuses _buses;
    private readonly List<(string What, string Element)> _leftOut = [];

    public RawReader(SourceFile file, Action<string> warn)
    {
        _file = file;
        _warn = warn;
        _raw = new RawFile(file);
        _buses = new RawBuses(_raw[RawSection.Bus]);
    }

    public Case Read()
    {
        _raw[RawSection.Load].ForEach(AddLoad);
        _raw[RawSection.FixedShunt].ForEach(AddFixedShunt);
        _raw[RawSection.SwitchedShunt].ForEach(AddSwitchedShunt);
        var lines = new RawBranches(_raw, _buses, LeaveOut).Read();
        var units = _raw[RawSection.Generator].Select(ReadMachine).OfType<Unit>().ToImmutableArray();
        var links = _raw[RawSection.TwoTerminalDc].Chunk(3).Select(ReadLink).OfType<Link>().ToImmutableArray();
        WarnOfLeftOut();

        var costs =
            $"The file has no costs. Every unit has a placeholder of ${PlaceholderCost}/MWh, so costs and prices mean nothing until energy_cost is filled in.";
        _warn($"{_file.Name}: {costs} `gridops convert` writes the tables for that.");
        var total = _buses.InService.Sum(bus => bus.Load.Real);
        var withUnits = units.Select(unit => unit.Bus).ToHashSet();
        var source = Imports.Blocks(_file, 24, 60);
        return source.WithLoad(Bus.SystemZone, Math.Max(0, total)).WithPeak() with
        {
            BaseMva = _raw.BaseMva,
            Buses = [.. _buses.InService.Select(bus => Finished(bus, total, withUnits.Contains(bus.Name)))],
            Lines = lines,
            Links = links,
            Units = units,
            DayAheadShedding = true,
            Dynamics = _raw.FrequencyHz > 0 ? source.Dynamics with { FrequencyHz = _raw.FrequencyHz } : source.Dynamics,
            Assumptions =
            [
                .. source.Assumptions,
                costs,
                "Ramp rates, minimum times and start-up costs are placeholders too: there are none, and every unit in service starts on.",
                "The format has one load level, which holds all day unless --load replaces it.",
                $"A flow may exceed its rating at a placeholder of ${RawBranches.OverloadCost:N0}/MWh.",
            ],
        };
    }

    private static Bus Finished(RawBus bus, double total, bool hasUnit) =>
        bus.Bus with
        {
            LoadShare = total > 0 ? bus.Load.Real / total : 0,
            ReactiveShare = total > 0 ? bus.Load.Imaginary / total : 0,
            FixedLoadMw = bus.Shunt.Real + (total > 0 ? 0 : bus.Load.Real),
            ShuntMw = bus.Shunt.Real,
            ShuntMvar = bus.Shunt.Imaginary,
            Slack = bus.IsSwing && hasUnit,
        };

    private void LeaveOut(string what, string element) => _leftOut.Add((what, element));

    private void WarnOfLeftOut()
    {
        foreach (var kind in _leftOut.GroupBy(each => each.What, each => TableRow.Excerpt(each.Element)))
            _warn($"{_file.Name}: not modelled: {kind.Key} ({Imports.Listed([.. kind.Distinct()])}).");
        foreach (var (section, name) in Unmodelled.Where(each => _raw[each.Section].Count > 0))
            _warn($"{_file.Name}: not modelled, and left out: {name}, from '{TableRow.Excerpt(_raw[section][0].Text(0))}' on.");
    }

    private void AddLoad(RawRecord record)
    {
        var bus = _buses.At(record, 0);
        if (record.Number(2, "STATUS", 1) == 0)
            return;
        var byCurrent = new Complex(record.Number(7, "IP"), record.Number(8, "IQ"));
        if (byCurrent != 0)
            LeaveOut("constant-current load, which is taken as constant power", $"bus {bus.Name}");
        bus.Load += new Complex(record.Number(5, "PL"), record.Number(6, "QL")) + byCurrent;
        bus.Shunt += new Complex(record.Number(9, "YP"), record.Number(10, "YQ"));
        if (_raw.Version > 33 && record.Number(16, "DGENM") == 1)
            bus.Load -= new Complex(record.Number(14, "DGENP"), record.Number(15, "DGENQ"));
    }

    private void AddFixedShunt(RawRecord record)
    {
        if (record.Number(2, "STATUS", 1) != 0)
            _buses.At(record, 0).Shunt += new Complex(record.Number(3, "GL"), record.Number(4, "BL"));
    }

    private void AddSwitchedShunt(RawRecord record)
    {
        // Version 35 adds an identifier after the bus, and a node after the regulated bus.
        var added = _raw.Version == 35 ? 1 : 0;
        var bus = _buses.At(record, 0);
        if (record.Number(3 + added, "STAT", 1) == 0)
            return;
        bus.Shunt += new Complex(0, record.Number(9 + 2 * added, "BINIT"));
        if (record.Number(1 + added, "MODSW", 1) != 0)
            LeaveOut("switching of shunts, which stay at BINIT", $"bus {bus.Name}");
    }

    private Unit? ReadMachine(RawRecord record)
    {
        // Version 35 adds a node after the regulated bus.
        var added = _raw.Version == 35 ? 1 : 0;
        var bus = _buses.At(record, 0);
        if (record.Number(14 + added, "STAT", 1) == 0 || !bus.IsInService)
            return null;
        var name = $"G{bus.Name}-{record.Text(1, "1")}";
        var mw = record.Number(2, "PG");
        var mvar = record.Number(3, "QG");
        var most = Math.Clamp(record.Number(16 + added, "PT", 9999), 0, 1e7);
        var least = Math.Clamp(record.Number(17 + added, "PB"), 0, most);
        if (mw < 0)
            LeaveOut("negative output, except in a power flow", name);
        double? voltage = record.Number(6, "VS", 1);
        if (record.Number(7, "IREG") != 0 && _buses.At(record, 7) != bus)
        {
            LeaveOut("control of a remote bus; the machine holds its own at the file's voltage", name);
            voltage = bus.Bus.StartVoltagePu;
        }

        return new Unit(name, bus.Name, least, most, new PolynomialCost(0, PlaceholderCost))
        {
            SetpointMw = mw,
            MaxMvar = bus.HoldsVoltage ? record.Number(4, "QT", 9999) : mvar,
            MinMvar = bus.HoldsVoltage ? record.Number(5, "QB", -9999) : mvar,
            VoltagePu = bus.HoldsVoltage ? voltage : null,
        };
    }

    private Link? ReadLink(RawRecord[] records)
    {
        if (records is not [var head, var rectifier, var inverter])
            throw records[0].Error("a two-terminal DC line needs three lines. Complete it.");
        var from = _buses.At(rectifier, 0);
        var to = _buses.At(inverter, 0);
        var mode = head.Number(1, "MDC");
        if (mode == 0 || !from.IsInService || !to.IsInService)
            return null;

        // Mode 2 sets amperes.
        var setting = Math.Abs(head.Number(3, "SETVL", null));
        var mw = mode == 2 ? setting * head.Number(4, "VSCHD", null) / 1000 : setting;
        var name = head.Text(0, $"DC{from.Name}-{to.Name}");
        LeaveOut("losses and reactive power of DC lines, which may carry from 0 to their scheduled MW", name);
        return new Link(name, from.Name, to.Name, 0, mw) { SetpointMw = mw };
    }
}
