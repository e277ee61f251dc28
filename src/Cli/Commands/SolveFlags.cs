using System.CommandLine;
using GridOps.Market;
using GridOps.Optimization;

namespace GridOps.Cli;

/// <summary>How the commitment is solved.</summary>
internal sealed class SolveFlags
{
    private readonly Option<Formulation?> _formulation = Flags.Choice<Formulation>("--formulation", "The day-ahead model [default: pw, or en for a format of energy blocks]");
    private readonly Option<SolveMethod?> _method = Flags.Choice<SolveMethod>("--method", "Add outages as they are found to bind, write them all out, or relax the system [default: generation]");
    private readonly Option<SolverKind?> _solver = Flags.Choice<SolverKind>("--solver", "The commitment's solver [default: highs]");
    private readonly Option<double?> _gap = Flags.Parsed<double>(
        "--gap", "G", "The relative gap to stop at [default: 1e-4 for up to 20 units, 0.5% above]", "a share below 1, such as 0.01 or 1%", text =>
            double.TryParse(text.TrimEnd('%'), System.Globalization.NumberStyles.Float, null, out var value) && value / (text.EndsWith('%') ? 100 : 1) is >= 0 and < 1 and var gap ? gap : null);

    private readonly Option<double?> _timeLimit = Flags.Number("--time-limit", "S", "Seconds after which the best secure schedule is kept", 0.001, 1e7);

    private readonly Option<bool> _ac = new("--ac") { Description = "Check each hour with an AC power flow, and commit again until it is clean" };

    public SolveFlags(Command command, bool oneFormulation = true)
    {
        if (oneFormulation) command.Add(_formulation);
        command.With(_method, _solver, _gap, _timeLimit, _ac);
    }

    public CommitmentOptions Read(ParseResult parsed) => new()
    {
        Formulation = parsed.GetValue(_formulation),
        Method = parsed.GetValue(_method) ?? default,
        Solver = parsed.GetValue(_solver) ?? default,
        Ac = parsed.GetValue(_ac),
        Gap = parsed.GetValue(_gap),
        TimeLimitSeconds = parsed.GetValue(_timeLimit) ?? double.PositiveInfinity,
    };
}
