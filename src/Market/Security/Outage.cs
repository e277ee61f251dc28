using GridOps.Grid;

namespace GridOps.Market;

/// <summary>The loss of one unit or one line. The other number is -1.</summary>
internal readonly record struct Outage(int Unit, int Line)
{
    private const int Absent = -1;

    // Lines are coded from 0 up, the intact grid is -1, and units are coded from here down.
    private const int FirstUnitCode = -2;

    /// <summary>The intact grid.</summary>
    public static Outage None { get; } = new(Absent, Absent);

    public bool IsUnit => Unit >= 0;

    /// <summary>A number of its own, by which its rows are labelled.</summary>
    public int Code => IsUnit ? FirstUnitCode - Unit : Line;

    public static Outage OfUnit(int unit) => new(unit, Absent);

    public static Outage OfLine(int line) => new(Absent, line);

    /// <summary>Whether any outage of the case is answered by deploying reserve.</summary>
    public static bool AnyCorrective(Case source) =>
        source.Units.Any(unit => unit.Contingency) || (!source.PreventiveLines && source.Lines.Any(line => line.Contingency));

    public string NameIn(Case source) => IsUnit ? source.Units[Unit].Name : source.Lines[Line].Name;

    /// <summary>A bus of the island that it disturbs.</summary>
    public int BusIn(PowerSystem system) => IsUnit ? system.ResourceBus[Unit] : system.LineEnds[Line].From;

    /// <summary>The line is radial, so that the two sides must each balance: the same as a limit of 0 on the intact line.</summary>
    public bool Splits(DcNetwork network) => Line >= 0 && network.Topology.IsRadial(Line);

    /// <summary>
    /// Turns flows of the intact grid into those without the line, by its line outage distribution factors (LODFs).
    /// </summary>
    public double[] Redistribute(DcNetwork network, double[] flows)
    {
        if (Line < 0)
            return flows;
        var factors = network.OutageFactors(Line).ToArray();
        var lost = flows[Line];
        for (var line = 0; line < flows.Length; line++)
            factors[line] = flows[line] + factors[line] * lost;
        return factors;
    }

    /// <summary>A line's power transfer distribution factors (PTDFs) once this outage has come.</summary>
    public double[] ShiftFactors(DcNetwork network, int monitored)
    {
        var factors = network.ShiftFactors(monitored).ToArray();
        if (Line < 0)
            return factors;
        var lodf = network.OutageFactors(Line)[monitored];
        var lost = network.ShiftFactors(Line);
        for (var bus = 0; bus < factors.Length; bus++)
            factors[bus] += lodf * lost[bus];
        return factors;
    }
}

/// <summary>One line's limit in one state of the grid. Interfaces are numbered after the lines.</summary>
internal readonly record struct Limit(Outage Outage, int Line)
{
    /// <summary>In place of a line: the outage's state alone, in which the reserve must suffice.</summary>
    public const int NoLine = -1;

    public string NameIn(Case source) =>
        Line < source.Lines.Length ? source.Lines[Line].Name : source.Interfaces[Line - source.Lines.Length].Name;
}
