using System.CommandLine;
using GridOps.Grid;
using GridOps.Market;
using GridOps.Optimization;
using GridOps.Simulator;

namespace GridOps.Cli;

/// <summary>How the commitment is solved.</summary>
internal sealed class SolveFlags
{
    private readonly Option<Formulation?> _formulation = Flags.Choice<Formulation>(
        "--formulation",
        "The day-ahead model [default: pw, or en for a format of energy blocks]"
    );
    private readonly Option<SolveMethod?> _method = Flags.Choice<SolveMethod>(
        "--method",
        "Add outages as they are found to bind, write them all out, relax the system, or use the heuristic of Hao et al. [default: generation]"
    );
    private readonly Option<SolverKind?> _solver = Flags.Choice<SolverKind>(
        "--solver",
        "The commitment's solver [default: highs]"
    );
    private readonly Option<double?> _gap = Flags.Share(
        "--gap",
        "G",
        "The relative MIP gap to prove [default: 1e-4 for up to 20 units and 0.5% above, within a budget of work]"
    );
    private readonly Option<double?> _timeLimit = RangedFlags.Number(
        "--time-limit",
        "S",
        "Seconds after which the best secure schedule is kept",
        OptionRange.TimeLimitSeconds
    );

    private readonly Option<bool> _ac = new("--ac")
    {
        Description = "Check each hour with an AC power flow, and commit again until it is clean",
    };

    private readonly Option<bool> _intraHour = new("--intra-hour-secure")
    {
        Description = "The scheduled reserves secure every five-minute point of the forecast",
    };
    private readonly Option<double?> _margin = RangedFlags.Number(
        "--margin",
        "MW",
        "With --intra-hour-secure, any load this near the forecast is secure",
        OptionRange.MarginMw
    );
    private readonly Option<double?> _loadBudget = RangedFlags.Number(
        "--load-budget",
        "B",
        "Commit robustly: in each hour this many buses' loads may be high",
        OptionRange.Budget
    );
    private readonly Option<double?> _windBudget = RangedFlags.Number(
        "--wind-budget",
        "B",
        "Commit robustly: in each hour this many wind and solar plants may be low",
        OptionRange.Budget
    );

    public SolveFlags(Command command, bool oneFormulation = true)
    {
        if (oneFormulation)
            command.With(_formulation, _intraHour, _margin);
        command.With(_method, _solver, _gap, _timeLimit, _ac, _loadBudget, _windBudget);
    }

    public bool IsSeeded(ParseResult parsed) => parsed.GetValue(_method) == SolveMethod.HbmoBfa;

    public CommitmentOptions Read(ParseResult parsed, PowerSystem system, int seed, Terminal terminal)
    {
        var options = Read(parsed) with { Seed = seed };
        var setup = new CommitmentSetup(options)
        {
            LoadDeviationGiven = parsed.GetResult("--load-deviation") is not null,
            WindDeviationGiven = parsed.GetResult("--wind-deviation") is not null,
        };
        setup.Explain(system.Case, terminal.Note, terminal.Warn);
        return options;
    }

    private CommitmentOptions Read(ParseResult parsed) =>
        new()
        {
            IntraHourSecure = parsed.GetValue(_intraHour),
            MarginMw = parsed.GetValue(_margin) ?? 0,
            LoadBudget = parsed.GetValue(_loadBudget) ?? 0,
            WindBudget = parsed.GetValue(_windBudget) ?? 0,
            Formulation = parsed.GetValue(_formulation),
            Method = parsed.GetValue(_method) ?? default,
            Solver = parsed.GetValue(_solver) ?? default,
            Ac = parsed.GetValue(_ac),
            Gap = parsed.GetValue(_gap),
            TimeLimitSeconds = parsed.GetValue(_timeLimit) ?? double.PositiveInfinity,
        };
}
