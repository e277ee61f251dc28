using GridOps.Actors;
using GridOps.Audit;
using GridOps.Operations;
using GridOps.Telemetry;

namespace GridOps.Simulator;

/// <summary>One run of a scenario, in the user's folder or in a temporary one.</summary>
internal sealed class ScenarioRun(ScenarioPlan plan)
{
    private static readonly TimeSpan InfluxPatience = TimeSpan.FromSeconds(5);

    private readonly RunLog _log = plan.Loading.Continue(plan.Listener);

    public async Task<ScenarioResult> RunAsync(CancellationToken cancellation)
    {
        // All bad input is refused before a folder is touched.
        var settings = plan.Settings(_log);
        var influx = plan.Influx?.ToTarget(plan.Folder, plan.System.Case);
        if (plan.Folder is { } folder)
        {
            ResultFolder.Check(folder, plan.Force, ResultNames.Of(settings, plan.Loaded.Record), plan.Inputs);
            return await RunInAsync(folder, settings, influx, cancellation);
        }

        var temporary = Directory.CreateTempSubdirectory("gridops-run-");
        try
        {
            return await RunInAsync(temporary.FullName, settings, influx, cancellation);
        }
        finally
        {
            temporary.Delete(recursive: true);
        }
    }

    private async Task<ScenarioResult> RunInAsync(
        string folder,
        RunSettings settings,
        InfluxTarget? influx,
        CancellationToken cancellation
    )
    {
        ResultFolder.Claim(folder, plan.Force, ResultNames.Of(settings, plan.Loaded.Record));
        using var store = RunStore.CreateWithRecord(folder, plan.System.Case, settings, plan.Loaded.Record);
        await OperateAsync(store, influx, cancellation);
        var summary = RunFolder.Export(store);
        foreach (var change in ResultFolder.Changes(folder))
            _log.Warn(change);
        return new ScenarioResult(
            summary,
            new ResultTables(folder, store.System.Horizon.Date.ToDateOnly(), isReplay: summary.Backcast is not null)
        )
        {
            Folder = plan.Folder,
            Warnings = _log.Warnings,
            Audit = plan.Audits ? new AuditResult(Auditor.Check(folder)) : null,
        };
    }

    private async Task OperateAsync(RunStore store, InfluxTarget? influx, CancellationToken cancellation)
    {
        await using var publisher = influx is null ? null : new Publisher(store.Folder, influx, _log.Warn);
        try
        {
            await Pipeline.RunAsync(store, new WarningObserver(store.System.Horizon, _log), plan.Speed, cancellation);
        }
        finally
        {
            if (publisher is not null)
                WarnOfUnsent(await publisher.FinishAsync(InfluxPatience, cancellation));
        }
    }

    private void WarnOfUnsent(Delivery delivery)
    {
        if (delivery.Unsent == 0)
            return;
        var remedy = plan.Folder is null ? "Only a run with a folder can be sent later." : "Send them with `gridops publish`.";
        _log.Warn($"{delivery.Unsent} intervals are not in InfluxDB. {delivery.Problem} {remedy}");
    }
}
