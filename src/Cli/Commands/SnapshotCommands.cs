using System.CommandLine;
using GridOps.Grid;
using GridOps.Market;
using GridOps.Telemetry;

namespace GridOps.Cli;

/// <summary>The commands that look at one period alone.</summary>
internal static class SnapshotCommands
{
    private const int MostLines = 5;

    public static Command Dispatch(Terminal terminal) =>
        Create("dispatch", "Solve one period's DC optimal power flow, with LMPs", terminal, (system, period, _) =>
        {
            var (point, cost) = EconomicDispatch.Solve(system, period);
            var unmet = ShortfallReport.Describe(point);
            if (unmet is not null)
                terminal.Progress(
                    $"The period cannot be dispatched within its limits: {unmet}. {ShortfallReport.Advice([point])}"
                );
            return new(
                point,
                new { TotalCost = cost },
                unmet is null || system.Case.DayAheadShedding ? ExitCode.Done : ExitCode.NoResult,
                [
                    ["Total cost", $"${cost:N2}/h"],
                    ["Lowest price", $"{point.Price.Min():N2} $/MWh"],
                    ["Highest price", $"{point.Price.Max():N2} $/MWh"],
                ]
            );
        });

    public static Command Flow(Terminal terminal)
    {
        var ac = new Option<bool>("--ac") { Description = "Solve the AC power flow, with losses and voltages" };
        var unlimited = new Option<bool>("--no-reactive-limits")
        {
            Description = "Let every machine hold its voltage, as MATPOWER does by default",
        };
        return Create("flow", "Solve one power flow", terminal, (system, period, parsed) =>
            {
                var point = PowerFlow.Solve(system, period);
                var advice = ShortfallReport.Advice([point]);
                if (point.Shed.Sum() > 1e-6)
                    terminal.Warn($"{point.Shed.Sum():N2} MW of load cannot be served, and is left out of the flow. {advice}");
                if (point.Surplus.Sum() > 1e-6)
                    terminal.Warn(
                        $"{point.Surplus.Sum():N2} MW of generation has nowhere to go, and is left out of the flow. {advice}"
                    );
                if (!parsed.GetValue(ac))
                    return new(
                        point,
                        new { LossesMw = 0.0 },
                        ExitCode.Done,
                        [
                            ["Losses", "0 MW (DC)"],
                            ["Lines over their limits", $"{point.Shortfalls.Length}"],
                        ]
                    );

                var flow = AcSecurity.Flow(system, point, reactiveLimits: !parsed.GetValue(unlimited), slackBus: true);
                if (!flow.Converged)
                    throw new DispatchException(
                        $"The AC power flow of hour {period * system.Horizon.PeriodHours:0.##} does not converge. Lower --peak{(parsed.GetValue(unlimited) ? "" : ", or pass --no-reactive-limits")}."
                    );

                var (violations, voltages) = (
                    AcSecurity.Violations(system, flow, period).ToList(),
                    system.Case.Buses.Select((_, bus) => flow.Voltage(bus).Magnitude).ToList()
                );
                point = point with
                {
                    Flow = [.. point.Flow.Select((_, line) => flow.Flow(line).From.Real)],
                    Shortfalls = [.. violations],
                };
                string[][] figures =
                [
                    ["Losses", $"{flow.LossesMw:N2} MW"],
                    ["Voltages", $"{voltages.Min():0.000} to {voltages.Max():0.000} pu"],
                    ["Buses and lines outside their limits", $"{violations.Count}"],
                ];
                return new(point, new { flow.LossesMw }, ExitCode.Done, figures, flow);
            })
            .With(ac, unlimited);
    }

    private static Command Create(
        string name,
        string description,
        Terminal terminal,
        Func<PowerSystem, int, ParseResult, Result> solve
    )
    {
        var command = new Command(name, description);
        var (source, output, hour) = (
            new CaseFlags(command),
            new OutputFlags(command),
            Flags.Number("--hour", "H", "The period that ends at this hour [default: the first]", 0.01, 336)
        );
        command
            .With(hour)
            .SetAction(parsed =>
            {
                var system = source.Load(parsed, terminal);
                var folder = output.Folder(parsed, source.Name(parsed), name, ResultNames.OnePeriod, source.Inputs(parsed));
                var period = system.Horizon.PeriodsIn(parsed.GetValue(hour) ?? 0.01);
                if (period > system.Horizon.Periods)
                    throw new InputException($"--hour is past the case's {system.Horizon.Hours} hours. Choose an earlier one.");
                var (point, summary, status, figures, ac) = solve(system, period, parsed);
                ResultFolder.Claim(folder, output.Force(parsed), ResultNames.OnePeriod);
                ResultFolder.Fill(folder, staging =>
                {
                    RunTables.Write(staging, system, point);
                    RunSummary.Write(staging, summary);
                    if (ac is not null)
                        AcTables.Write(staging, system, [(period, ac)]);
                });

                var interfaces = system.Case.Interfaces.Zip(system.InterfaceFlows(point.Flow, point.LinkFlow), (path, mw) =>
                    (path.Name, Mw: Math.Abs(mw), Limit: path.LimitOn(mw, period))
                );
                var lines = system
                    .Case.Lines.Zip(point.Flow, (line, mw) => (line.Name, Mw: Math.Abs(mw), Limit: line.LimitMw.Mean(period)))
                    .Concat(interfaces)
                    .OrderByDescending(line => line.Mw / line.Limit)
                    .ThenByDescending(line => line.Mw)
                    .Take(MostLines)
                    .Select(line =>
                        new[]
                        {
                            line.Name,
                            double.IsFinite(line.Limit) ? $"{line.Mw:N1} of {line.Limit:N1} MW" : $"{line.Mw:N1} MW",
                        }
                    )
                    .ToList();
                terminal.Table(
                    [$"Hour {period * system.Horizon.PeriodHours:0.##}", ""],
                    [
                        ["Load", $"{point.Demand.Sum():N1} MW"],
                        .. figures,
                        .. lines.Count > 0 ? lines.Prepend(["Most loaded lines"]) : [],
                    ]
                );
                terminal.Result($"Tables: {folder}");
                return status;
            });
        return command;
    }

    private sealed record Result(OperatingPoint Point, object Summary, int Status, string[][] Figures, AcPowerFlow? Ac = null);
}
