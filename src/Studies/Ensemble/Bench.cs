using GridOps.Grid;
using GridOps.Market;
using GridOps.Operations;
using GridOps.Telemetry;

namespace GridOps.Studies;

/// <summary>Does work from what it was sent alone, so that the result is the same wherever it is done.</summary>
internal sealed class Bench
{
    private (byte[] Packed, PowerSystem System)? _last;

    public Outcome Do(Work work, CancellationToken cancellation)
    {
        try
        {
            if (_last?.Packed.AsSpan().SequenceEqual(work.Case) != true)
                _last = (work.Case, new PowerSystem(Packed.Case(work.Case)));
            var system = _last.Value.System;
            var settings = Packed.Settings(work.Settings);
            if (work.Ticket.Kind == WorkKind.Commit)
                return new(
                    work.Ticket,
                    [],
                    Packed.Of(Simulation.CommitFirstDay(system, settings, null, cancellation).Schedule!),
                    ""
                );

            settings = settings with { Disturbances = RandomOutages.AddTo(settings.Disturbances, system, work.Seed) };
            if (work.Schedule is not null)
                return new(work.Ticket, Replay(system, settings, Packed.Schedule(work.Schedule), cancellation), null, "");
            var (hours, mwh) = Adequacy.Shortfall(system, settings.Disturbances);
            return new(work.Ticket, [hours, mwh], null, "");
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            // One run that fails must not end, or stall, all the others.
            return new(work.Ticket, [], null, error.Message);
        }
    }

    private static double[] Replay(PowerSystem system, RunSettings settings, Schedule schedule, CancellationToken cancellation)
    {
        var lossHours = 0.0;
        IntervalFacts Counted(IntervalFacts facts)
        {
            if (facts.Point.Step > 0 && facts.Point.Shed.Sum() > 1e-3)
                lossHours += Horizon.PointHours;
            return facts;
        }

        var day = RunSummary
            .Of(system, settings, schedule, Simulation.Play(system, schedule, settings, cancellation).Select(Counted))
            .RealTime!;
        return
        [
            lossHours,
            day.LoadShedMwh,
            day.TotalCost,
            day.ReserveShortfallMwh + day.InfeasibleReserveMwh,
            day.ContingencyShedMwh,
        ];
    }
}
