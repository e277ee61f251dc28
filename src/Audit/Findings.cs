namespace GridOps.Audit;

public enum Check
{
    Balance,
    Limits,
    Ramps,
    MinimumTimes,
    Flows,
    Reserves,
    Security,

    /// <summary>Whether the tables and the summary agree with each other.</summary>
    Totals,

    /// <summary>Whether the costs are those of the outputs and reserves.</summary>
    Costs,

    /// <summary>Whether prices, congestion rent and payments agree with the flows.</summary>
    Prices,
}

/// <summary>What an audit tested, and what it found wrong.</summary>
public sealed class Findings
{
    /// <summary>MW or MWh: far above solver noise and rounding, far below anything that matters.</summary>
    internal const double Tolerance = 0.01;

    private readonly Dictionary<Check, List<string>> _violations = Enum.GetValues<Check>()
        .ToDictionary(check => check, _ => new List<string>());
    private readonly long[] _tested = new long[Enum.GetValues<Check>().Length];

    public bool Passed => _violations.Values.All(list => list.Count == 0);

    public static string NameOf(Check check) =>
        check switch
        {
            Check.MinimumTimes => "minimum times",
            Check.Security => "N-1 security",
            _ => check.ToString().ToLowerInvariant(),
        };

    public IReadOnlyList<string> Violations(Check check) => _violations[check];

    public long Tested(Check check) => _tested[(int)check];

    internal void Require(Check check, bool holds, State state, string element, string what)
    {
        _tested[(int)check]++;
        if (!holds)
            _violations[check].Add($"{state.Label}, {element}: {what}.");
    }

    internal void AtMost(Check check, double value, double limit, State state, string element, string what) =>
        Require(
            check,
            value <= limit + Tolerance,
            state,
            element,
            value <= limit + Tolerance ? "" : $"{what} is {value:0.###}, above {limit:0.###}"
        );

    internal void Within(Check check, double value, double least, double most, State state, string element, string what)
    {
        var holds = value >= least - Tolerance && value <= most + Tolerance;
        Require(
            check,
            holds,
            state,
            element,
            holds ? ""
                : least == most ? $"{what} is {value:0.###}, not {most:0.###}"
                : $"{what} is {value:0.###}, outside {least:0.###} to {most:0.###}"
        );
    }
}
