using System.CommandLine;
using GridOps.Simulator;
using GridOps.Telemetry;

namespace GridOps.Cli;

/// <summary>All that <c>run</c> and <c>replay</c> are told beside their case, and the run that it starts.</summary>
internal sealed class RunFlags
{
    private readonly SolveFlags _solve;
    private readonly OperationFlags _operation;
    private readonly OutputFlags _output;
    private readonly InfluxFlags _influx;
    private readonly ConsoleFlags _console;
    private readonly Option<double?> _speed = RunCommand.Speed();

    public RunFlags(Command command)
    {
        _solve = new SolveFlags(command);
        _operation = new OperationFlags(command);
        _output = new OutputFlags(command);
        _influx = new InfluxFlags(command);
        command.With(_speed, TerminalLog.Flag());
        _console = new ConsoleFlags(command, forRuns: true);
    }

    /// <param name="source">The case's name, for a new folder; the seed; and the files and folders that were read.</param>
    public async Task<int> RunAsync(
        ParseResult parsed,
        LoadedCase loaded,
        (string Name, int Seed, IEnumerable<string> Inputs) source,
        Terminal terminal,
        CancellationToken cancellation
    )
    {
        var system = loaded.System;
        var commitment = loaded.Completed(_solve.Read(parsed, system, source.Seed, terminal));
        var settings = _operation.Read(parsed, system, commitment, source.Seed, terminal, loaded.Defaults);
        var watched = _console.ReadForRun(parsed, parsed.GetValue(_speed), settings);
        var inputs = source.Inputs.Concat(_operation.Inputs(parsed));
        var names = ResultNames.Of(settings, loaded.Record);
        var folder = _output.Folder(parsed, source.Name, $"{system.Horizon.Date:yyyyMMdd}", names, inputs);
        await using var stream = _influx.Read(parsed, folder, system.Case, terminal);
        using var store = RunCommand.Create(loaded, settings, folder, _output.Force(parsed), terminal);
        return await RunCommand.Execute(store, parsed, parsed.GetValue(_speed), stream, watched, terminal, cancellation);
    }
}
