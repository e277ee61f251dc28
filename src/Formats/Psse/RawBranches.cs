using System.Numerics;
using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>The lines, switches and transformers of a RAW file, per unit of the system's base. Their shunts go to their buses.</summary>
/// <param name="leaveOut">Told what is not modelled, and of which element.</param>
internal sealed class RawBranches(RawFile raw, RawBuses buses, Action<string, string> leaveOut)
{
    // A planning case often has a flow above its rating, and must still run.
    public const double OverloadCost = 1000;

    private const double WattsPerMw = 1e6;

    private readonly List<Line> _lines = [];
    private readonly HashSet<string> _names = [];

    /// <summary>Version 34 has twelve ratings, where 33 has three.</summary>
    private int MoreRatings => raw.Version > 33 ? 9 : 0;

    public ImmutableArray<Line> Read()
    {
        raw[RawSection.Branch].ForEach(AddBranch);
        raw[RawSection.SwitchingDevice].ForEach(AddSwitch);
        var records = raw[RawSection.Transformer];
        for (var first = 0; first < records.Count;)
        {
            var count = records[first].Number(2, "K") == 0 ? 4 : 5;
            if (first + count > records.Count)
                throw records[first].Error($"this transformer needs {count} lines. Complete it.");
            AddTransformer(records[first], records[first + 1], records.GetRange(first + 2, count - 2));
            first += count;
        }

        return [.. _lines];
    }

    private static Line Rated(Line line, RawRecord record, int field)
    {
        var normal = record.Number(field, "RATEA");
        var emergency = record.Number(field + 1, "RATEB");
        if (normal <= 0)
            return line;
        return line with
        {
            LimitMw = normal,
            EmergencyMw = emergency > normal ? emergency : (Series?)null,
            OverloadCost = OverloadCost,
        };
    }

    /// <summary>A code for the units of a transformer's data. Files in the wild write 0 for the default.</summary>
    private static double Code(RawRecord head, int field, string name, int most)
    {
        var code = head.Number(field, name);
        return code >= 0 && code <= most ? Math.Max(1, code) : throw head.Error($"{name} is {code}. Give 1 to {most}.");
    }

    /// <summary>A winding's turns ratio, per unit of its bus's base voltage.</summary>
    private static double Ratio(RawRecord head, RawRecord winding, RawBus bus)
    {
        var code = Code(head, 4, "CW", 3);
        var nominalKv = winding.Number(1, "NOMV");
        var ratio = winding.Number(0, "WINDV", code == 2 ? bus.BaseKv : 1);
        if (code == 2)
            ratio /= bus.BaseKv;
        else if (code == 3 && nominalKv > 0)
            ratio *= nominalKv / bus.BaseKv;
        if (!(ratio > 0 && double.IsFinite(ratio)))
            throw winding.Error($"the ratio at bus {bus.Name} is not above 0. Check WINDV, and the bus's BASKV.");
        return ratio;
    }

    private string Name(string kind, IEnumerable<RawBus> ends, string circuit)
    {
        var name = $"{kind}{string.Join('-', ends.Select(bus => bus.Name))}-{circuit}";
        return _names.Add(name) ? name : $"{name}-{_lines.Count + 1}";
    }

    private void AddBranch(RawRecord record)
    {
        var ratings = raw.Version > 33 ? 7 : 6;
        var shunts = ratings + 3 + MoreRatings;
        var from = buses.At(record, 0);
        var to = buses.At(record, 1);
        if (record.Number(shunts + 4, "ST", 1) == 0 || !from.IsInService || !to.IsInService)
            return;
        from.Shunt += raw.BaseMva * new Complex(record.Number(shunts, "GI"), record.Number(shunts + 1, "BI"));
        to.Shunt += raw.BaseMva * new Complex(record.Number(shunts + 2, "GJ"), record.Number(shunts + 3, "BJ"));
        var line = new Line(Name("L", [from, to], record.Text(2, "1")), from.Name, to.Name, record.Number(4, "X", null))
        {
            ResistancePu = record.Number(3, "R"),
            ChargingPu = record.Number(5, "B"),
        };
        _lines.Add(Rated(line, record, ratings));
    }

    private void AddSwitch(RawRecord record)
    {
        var from = buses.At(record, 0);
        var to = buses.At(record, 1);
        if (record.Number(16, "STAT", 1) == 0 || !from.IsInService || !to.IsInService)
            return;
        var line = new Line(Name("S", [from, to], record.Text(2, "1")), from.Name, to.Name, record.Number(3, "X", 1e-4));
        _lines.Add(Rated(line, record, 4));
    }

    private void AddTransformer(RawRecord head, RawRecord impedances, List<RawRecord> windings)
    {
        var ends = windings.Select((_, winding) => buses.At(head, winding)).ToList();
        var status = head.Number(11, "STAT", 1);

        // A status of 2, 3 or 4 puts out only the second, the third or the first winding.
        bool IsIn(int winding) => status != 0 && status != (winding == 0 ? 4 : winding + 1) && ends[winding].IsInService;
        var live = Enumerable.Range(0, ends.Count).Where(IsIn).ToList();
        if (live.Count < 2)
            return;
        var name = Name("T", ends, head.Text(3, "1"));
        if (live[0] == 0)
            ends[0].Shunt += Magnetising(head, impedances, windings[0], ends[0]);
        if (windings.Any(winding => winding.Number(6 + MoreRatings, "COD") > 0))
            leaveOut("control of taps and phase shifts, which stay where they are", name);

        if (ends.Count == 2)
        {
            // The model has one tap, so the second winding's is moved across the impedance.
            var second = Ratio(head, windings[1], ends[1]);
            var line = Winding(name, ends[0], ends[1], second * second * Impedance(head, impedances, 0), windings[0]);
            _lines.Add(line with { Tap = Ratio(head, windings[0], ends[0]) / second });
            return;
        }

        var star = buses.AddStar($"{name}-star", impedances.Number(9, "VMSTAR", 1), impedances.Number(10, "ANSTAR"));
        Complex[] between = [.. Enumerable.Range(0, 3).Select(pair => Impedance(head, impedances, 3 * pair))];
        foreach (var winding in live)
        {
            var own = (between[winding] + between[(winding + 2) % 3] - between[(winding + 1) % 3]) / 2;
            var line = Winding($"{name}-w{winding + 1}", ends[winding], star, own, windings[winding]);
            _lines.Add(line with { Tap = Ratio(head, windings[winding], ends[winding]) });
        }
    }

    private static Line Winding(string name, RawBus from, RawBus to, Complex impedance, RawRecord winding)
    {
        // A star's arm can come to 0, but for rounding.
        var reactance = Math.Round(impedance.Imaginary, 12);
        var line = new Line(name, from.Name, to.Name, reactance)
        {
            ResistancePu = impedance.Real,
            ShiftDegrees = winding.Number(2, "ANG"),
        };
        return Rated(line, winding, 3);
    }

    private double WindingMva(RawRecord impedances, int field)
    {
        var mva = impedances.Number(field + 2, "SBASE", raw.BaseMva);
        return mva > 0 ? mva : throw impedances.Error("a winding's SBASE must be above 0. Give it in MVA.");
    }

    private Complex Impedance(RawRecord head, RawRecord impedances, int field)
    {
        var code = Code(head, 5, "CZ", 3);
        var resistance = impedances.Number(field, "R");
        var reactance = impedances.Number(field + 1, "X", null);
        if (code == 1)
            return new Complex(resistance, reactance);
        var mva = WindingMva(impedances, field);
        if (code == 3)
        {
            // They are the load loss in watts, and the size of the impedance.
            resistance /= WattsPerMw * mva;
            if (resistance > reactance)
                throw impedances.Error("with CZ 3, the load loss is more than the impedance allows. Check both.");
            reactance = Math.Sqrt(Math.Max(0, reactance * reactance - resistance * resistance));
        }

        return new Complex(resistance, reactance) * raw.BaseMva / mva;
    }

    private Complex Magnetising(RawRecord head, RawRecord impedances, RawRecord winding, RawBus bus)
    {
        var given = new Complex(head.Number(7, "MAG1"), head.Number(8, "MAG2"));
        if (Code(head, 6, "CM", 2) == 1)
            return raw.BaseMva * given;

        // They are the no-load loss in watts and the exciting current, at the winding's nominal voltage.
        var mw = given.Real / WattsPerMw;
        var mva = given.Imaginary * WindingMva(impedances, 0);
        var nominalKv = winding.Number(1, "NOMV");
        var voltage = nominalKv > 0 && bus.BaseKv > 0 ? bus.BaseKv / nominalKv : 1;
        return voltage * voltage * new Complex(mw, -Math.Sqrt(Math.Max(0, mva * mva - mw * mw)));
    }
}
