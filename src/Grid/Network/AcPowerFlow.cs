using System.Numerics;
using CSparse;
using CSparse.Double;
using CSparse.Double.Factorization;
using CSparse.Storage;

namespace GridOps.Grid;

/// <summary>What an AC power flow is given for one bus. Power is in MW and Mvar.</summary>
/// <param name="Injection">Generation less load, without shunts and without the reactive power that holds the voltage.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record AcBus(Complex Injection)
{
    /// <summary>The voltage that its machines hold, or null where it has none.</summary>
    public double? VoltagePu { get; init; }

    public double MinMvar { get; init; } = double.NegativeInfinity;

    public double MaxMvar { get; init; } = double.PositiveInfinity;

    /// <summary>Its part in making up its island's losses and imbalance. The bus with the most has angle 0.</summary>
    public double SlackWeight { get; init; }
}

/// <summary>A sparse Newton-Raphson power flow in polar form, with reactive limits and a slack that may be shared.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class AcPowerFlow
{
    private const int MostIterations = 30,
        MostSwitches = 30;
    private const double Tolerance = 1e-9;

    private readonly PowerSystem _system;
    private readonly IReadOnlyList<AcBus> _given;
    private readonly DcNetwork _network;
    private readonly Dictionary<int, Complex>[] _admittance;
    private readonly double[] _magnitude;
    private readonly double[] _angle;
    private readonly double[] _weight;
    private readonly int[] _reference;
    private readonly double[] _slack;

    // The Mvar at which a bus's machines stand once they can no longer hold its voltage.
    private readonly double?[] _limited;
    private SparseLU? _jacobian;

    public AcPowerFlow(PowerSystem system, DcNetwork network, IReadOnlyList<AcBus> buses, bool reactiveLimits = true)
    {
        (_system, _network, _given, _limited) = (system, network, buses, new double?[buses.Count]);
        var islands = Enumerable.Range(0, buses.Count).ToLookup(bus => network.Topology.IslandOf[bus]);
        var totals = islands.ToDictionary(island => island.Key, island => island.Sum(bus => buses[bus].SlackWeight));
        _reference = [.. islands.OrderBy(island => island.Key).Select(island => island.MaxBy(bus => buses[bus].SlackWeight))];
        _weight =
        [
            .. buses.Select(
                (bus, i) =>
                    totals[IslandOf(i)] > 0 ? bus.SlackWeight / totals[IslandOf(i)]
                    : IsReference(i) ? 1
                    : 0
            ),
        ];
        (_slack, _angle, _magnitude) = (
            new double[_reference.Length],
            new double[buses.Count],
            [.. buses.Select(bus => bus.VoltagePu ?? 1)]
        );
        _admittance =
        [
            .. system.Case.Buses.Select(
                (bus, i) => new Dictionary<int, Complex> { [i] = new Complex(bus.ShuntMw, bus.ShuntMvar) / Base }
            ),
        ];
        foreach (var (line, (from, to)) in system.LineEnds.Index().Where(line => !network.LinesOut.Contains(line.Index)))
        {
            var (ff, ft, tf, tt) = Branch(line);
            foreach (var (row, column, value) in new[] { (from, from, ff), (from, to, ft), (to, from, tf), (to, to, tt) })
                _admittance[row][column] = _admittance[row].GetValueOrDefault(column) + value;
        }

        var balanced = buses.Select((bus, i) => bus.Injection.Real - system.Case.Buses[i].ShuntMw).ToArray();
        var surplus = islands.ToDictionary(island => island.Key, island => island.Sum(bus => balanced[bus]));
        for (var bus = 0; bus < balanced.Length; bus++)
            balanced[bus] -= _weight[bus] * surplus[IslandOf(bus)];
        Converged = AcStarts.For(system, network, balanced).Any(start => SolveFrom(start, reactiveLimits));
    }

    /// <summary>Nothing else means anything where this is false.</summary>
    public bool Converged { get; }

    public double LossesMw => Enumerable.Range(0, _system.LineEnds.Length).Select(Flow).Sum(flow => (flow.From + flow.To).Real);

    private double Base => _system.Case.BaseMva;

    public Complex Voltage(int bus) => Complex.FromPolarCoordinates(_magnitude[bus], _angle[bus]);

    /// <summary>What a bus's machines add to its given injection: their share of the slack, and the reactive power for its voltage.</summary>
    public Complex Added(int bus) => Base * Power(bus) - _given[bus].Injection;

    public bool HoldsVoltage(int bus) =>
        (_given[bus].VoltagePu is not null && _limited[bus] is null) || IsReference(bus) && _given[bus].VoltagePu is null;

    /// <summary>MVA into the line at each end.</summary>
    public (Complex From, Complex To) Flow(int line)
    {
        if (_network.LinesOut.Contains(line))
            return default;
        var ((ff, ft, tf, tt), from, to) = (
            Branch(line),
            Voltage(_system.LineEnds[line].From),
            Voltage(_system.LineEnds[line].To)
        );
        return (Base * from * Complex.Conjugate(ff * from + ft * to), Base * to * Complex.Conjugate(tf * from + tt * to));
    }

    /// <summary>How a bus's voltage rises, in per unit, for each MW (real part) and Mvar (imaginary part) injected at each bus.</summary>
    public Complex[] Sensitivities(int bus)
    {
        var (unit, row) = (new double[2 * _angle.Length], new double[2 * _angle.Length]);
        unit[2 * bus + 1] = 1;
        _jacobian!.SolveTranspose(unit, row);
        return [.. _angle.Select((_, other) => new Complex(row[2 * other], HoldsVoltage(other) ? 0 : row[2 * other + 1]) / Base)];
    }

    private bool SolveFrom(AcStart start, bool reactiveLimits)
    {
        Array.Clear(_limited);
        Array.Clear(_slack);
        for (var bus = 0; bus < _angle.Length; bus++)
        {
            _angle[bus] = start.Angles[bus] - start.Angles[_reference[IslandOf(bus)]];
            _magnitude[bus] = _given[bus].VoltagePu ?? start.Magnitudes[bus];
        }

        for (var round = 0; round <= MostSwitches && Iterate(); round++)
        {
            if (!reactiveLimits || !SwitchBuses(mayReturn: round < MostSwitches / 2))
                return true;
        }

        return false;
    }

    private int IslandOf(int bus) => _network.Topology.IslandOf[bus];

    private bool IsReference(int bus) => _reference[IslandOf(bus)] == bus;

    private Complex Power(int bus) =>
        Voltage(bus)
        * Complex.Conjugate(
            _admittance[bus].Aggregate(Complex.Zero, (current, entry) => current + entry.Value * Voltage(entry.Key))
        );

    private (Complex Ff, Complex Ft, Complex Tf, Complex Tt) Branch(int index)
    {
        var line = _system.Case.Lines[index];
        var series = 1 / new Complex(line.ResistancePu, line is { ResistancePu: 0, ReactancePu: 0 } ? 1e-5 : line.ReactancePu);
        var (own, ratio) = (
            series + new Complex(0, line.ChargingPu / 2),
            Complex.FromPolarCoordinates(line.Tap, double.DegreesToRadians(line.ShiftDegrees))
        );
        return (own / (line.Tap * line.Tap), -series / Complex.Conjugate(ratio), -series / ratio, own);
    }

    /// <summary>Each bus has two unknowns: its angle (at a reference, its island's slack), and its magnitude.</summary>
    private bool Iterate()
    {
        var (count, mismatch, step) = (_angle.Length, new double[2 * _angle.Length], new double[2 * _angle.Length]);
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            var entries = new CoordinateStorage<double>(2 * count, 2 * count, 20 * count);
            for (var bus = 0; bus < count; bus++)
            {
                var (power, holds) = (Power(bus), HoldsVoltage(bus));
                var missing =
                    (_given[bus].Injection + new Complex(0, _limited[bus] ?? 0)) / Base
                    + _weight[bus] * _slack[IslandOf(bus)]
                    - power;
                (mismatch[2 * bus], mismatch[2 * bus + 1]) = (
                    missing.Real,
                    holds ? (_given[bus].VoltagePu ?? 1) - _magnitude[bus] : missing.Imaginary
                );
                entries.At(2 * bus, 2 * _reference[IslandOf(bus)], -_weight[bus]);
                if (holds)
                    entries.At(2 * bus + 1, 2 * bus + 1, 1);
                foreach (var (other, admittance) in _admittance[bus])
                {
                    var part = Voltage(bus) * Complex.Conjugate(admittance * Voltage(other));
                    var (byAngle, byMagnitude) = (
                        Complex.ImaginaryOne * ((other == bus ? power : 0) - part),
                        (part + (other == bus ? power : 0)) / _magnitude[other]
                    );
                    foreach (
                        var (column, slope) in new[]
                        {
                            (2 * other, IsReference(other) ? 0 : byAngle),
                            (2 * other + 1, byMagnitude),
                        }
                    )
                    {
                        entries.At(2 * bus, column, slope.Real);
                        if (!holds)
                            entries.At(2 * bus + 1, column, slope.Imaginary);
                    }
                }
            }

            if (!mismatch.All(double.IsFinite) || (_jacobian = Factorisation.Of(entries)) is null)
                return false;
            if (mismatch.All(value => Math.Abs(value) < Tolerance))
                return true;
            _jacobian.Solve(mismatch, step);
            for (var bus = 0; bus < count; bus++)
            {
                if (IsReference(bus))
                    _slack[IslandOf(bus)] += step[2 * bus];
                else
                    _angle[bus] += step[2 * bus];
                if ((_magnitude[bus] += step[2 * bus + 1]) < 0.2)
                    return false;
            }
        }

        return false;
    }

    /// <summary>A bus past a reactive limit stops holding its voltage, and holds it again once the voltage has come back.</summary>
    private bool SwitchBuses(bool mayReturn)
    {
        var before = _limited.ToArray();
        foreach (var (i, bus) in _given.Index().Where(bus => bus.Item.VoltagePu is not null))
        {
            var mvar = Added(i).Imaginary;
            _limited[i] = before[i] is not { } limit
                ? mvar > bus.MaxMvar + 1e-6
                    ? bus.MaxMvar
                    : mvar < bus.MinMvar - 1e-6
                        ? bus.MinMvar
                        : null
                : mayReturn
                && bus.MinMvar < bus.MaxMvar
                && (limit == bus.MaxMvar ? _magnitude[i] > bus.VoltagePu : _magnitude[i] < bus.VoltagePu)
                    ? null
                    : limit;
        }

        return !before.SequenceEqual(_limited);
    }
}

internal static class Factorisation
{
    /// <summary>LU rather than Cholesky, since series capacitors have negative reactance. Null where the matrix is singular.</summary>
    public static SparseLU? Of(CoordinateStorage<double> entries)
    {
        try
        {
            return SparseLU.Create(SparseMatrix.OfIndexed(entries), ColumnOrdering.MinimumDegreeAtPlusA, 0.1);
        }
        catch (Exception error) when (error.Message.Contains("pivot", StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }
    }
}
