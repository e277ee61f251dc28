using System.Numerics;
using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>A bus of a RAW file, which gathers the loads and shunts that later sections put on it. Both are in MW and Mvar.</summary>
internal sealed class RawBus(Bus bus, double type, double baseKv)
{
    public Bus Bus => bus;

    public string Name => bus.Name;

    public double BaseKv => baseKv;

    public bool IsInService => type != 4;

    public bool IsSwing => type == 3;

    public bool HoldsVoltage => type != 1;

    public Complex Load { get; set; }

    /// <summary>At a voltage of 1. Conductance takes power, and a capacitor's susceptance gives it.</summary>
    public Complex Shunt { get; set; }
}

/// <summary>The buses of a RAW file, by the numbers that other records call them by.</summary>
internal sealed class RawBuses
{
    private readonly OrderedDictionary<string, RawBus> _buses = [];

    public RawBuses(IEnumerable<RawRecord> records)
    {
        foreach (var record in records)
        {
            var bus = new Bus($"{record.Number(0, "I", null)}")
            {
                StartVoltagePu = record.Number(7, "VM", 1),
                StartAngleDegrees = record.Number(8, "VA"),
                MaxVoltagePu = record.Number(9, "NVHI", 1.1),
                MinVoltagePu = record.Number(10, "NVLO", 0.9),
            };
            if (!_buses.TryAdd(bus.Name, new RawBus(bus, record.Number(3, "IDE", 1), record.Number(2, "BASKV"))))
                throw record.Error($"bus {bus.Name} is there twice. Keep one.");
        }
    }

    public IEnumerable<RawBus> InService => _buses.Values.Where(bus => bus.IsInService);

    /// <summary>The bus that a field names. A minus sign there only marks the metered end.</summary>
    public RawBus At(RawRecord record, int field)
    {
        var number = Math.Abs(record.Number(field, "The bus number", null));
        return _buses.GetValueOrDefault($"{number}")
            ?? throw record.Error($"there is no bus {number}. Add it, or correct the number.");
    }

    /// <summary>Adds the star point of a three-winding transformer.</summary>
    public RawBus AddStar(string name, double voltagePu, double angleDegrees)
    {
        // It is no real bus, so its voltage has no real limits.
        var bus = new Bus(name)
        {
            StartVoltagePu = voltagePu,
            StartAngleDegrees = angleDegrees,
            MinVoltagePu = 0.5,
            MaxVoltagePu = 1.5,
        };
        return _buses[name] = new RawBus(bus, type: 1, baseKv: 0);
    }
}
