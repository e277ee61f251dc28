using GridOps.Grid;
using GridOps.Market;

namespace GridOps.Operations;

/// <summary>Measures disturbances as time goes by. The console's clocks and the tables read the same log, so they agree.</summary>
internal sealed class DisturbanceLog
{
    private readonly List<DisturbanceMeasures> _all = [];
    private bool _isOpen;
    private double _lastAce;
    private int _seconds = int.MinValue;

    public IReadOnlyList<DisturbanceMeasures> All => _all;

    /// <summary>Takes in whatever of a finished interval it has not seen.</summary>
    public void Follow(IntervalFacts facts)
    {
        var stepped = !facts.Trace.IsEmpty;
        var samples = stepped ? facts.Trace : [SampleAtRest(facts.Point)];
        foreach (var sample in samples.Where(sample => sample.Seconds > _seconds))
        {
            var earlier = Open(sample, facts.Events, facts.Losses, isOfFirstRelease: facts.Reserve is null);
            var isAtPoint = sample.Seconds % Horizon.PointSeconds == 0;
            var restored = isAtPoint && facts.ReserveDeficit <= DisturbanceMeasures.RestoredDeficit;
            Measure(sample, earlier, stepped, restored, facts.Alert);
        }
    }

    /// <summary>Takes in the last step of a plant that has not yet arrived.</summary>
    public void Follow(DynamicPlant plant, bool isOfFirstRelease)
    {
        var earlier = Open(plant.Trace[^1], plant.Events, plant.Losses, isOfFirstRelease);
        Measure(plant.Trace[^1], earlier, stepped: true, restored: false, alert: 0);
    }

    private static bool IsInitiating(GridEvent happened) =>
        happened.IsDisturbance
        && happened.Kind != GridEvent.Return
        && happened.Cause is Causes.Scripted or Causes.Random or Causes.FailedStart or Causes.Instructor;

    /// <summary>Stands for a whole interval that was not stepped through, and so has no frequency.</summary>
    private static PlantSample SampleAtRest(OperatingPoint point) =>
        new(
            Horizon.PointSeconds * point.Step,
            0,
            0,
            point.ControlError,
            point.Shed.Sum(),
            point.Total(ShortfallKind.Overload) > 0
        );

    /// <summary>Adds what has struck since the last sample, and returns how many came before.</summary>
    private int Open(PlantSample sample, IEnumerable<GridEvent> events, IReadOnlyList<ResourceLoss> losses, bool isOfFirstRelease)
    {
        var earlier = _all.Count;
        var struck = events.Where(happened =>
            happened.Seconds > _seconds && happened.Seconds <= sample.Seconds && IsInitiating(happened)
        );
        foreach (var strike in struck.GroupBy(happened => happened.Seconds))
        {
            var loss = isOfFirstRelease ? null : losses.FirstOrDefault(each => each.Seconds == strike.Key);
            _all.Add(new DisturbanceMeasures(strike.Key, [.. strike]) { Loss = loss, IsOfFirstRelease = isOfFirstRelease });
            _isOpen = true;
        }

        _seconds = sample.Seconds;
        return earlier;
    }

    private void Measure(PlantSample sample, int earlier, bool stepped, bool restored, int alert)
    {
        var ace = sample.ControlErrorMw;
        var hasVoltage = !stepped || sample.FrequencyHz > 0;
        var crossedZero = _lastAce * ace < 0;
        _lastAce = ace;
        for (var i = _all.Count - 1; i >= 0; i--)
        {
            var measures = _all[i];
            var isEarlier = i < earlier;

            // Restoration needs the same of all, so whatever is older has ended too.
            if (
                isEarlier
                && measures is { RestorationMinutes: not null, Loss: null or { AceBeforeMw: >= -DynamicPlant.RecoveredMw } }
            )
                break;
            var isBack = measures.Loss is { } loss
                ? ace >= Math.Min(0, loss.AceBeforeMw) - DynamicPlant.RecoveredMw
                : Math.Abs(ace) <= DynamicPlant.RecoveredMw;
            _all[i] = measures.Timed(sample.Seconds, (isBack && hasVoltage) || (isEarlier && crossedZero), restored);
        }

        if (!_isOpen)
            return;
        _all[^1] = _all[^1].Counting(sample, stepped, alert);
        _isOpen = _all[^1].RestorationMinutes is null || sample.Overloaded || sample.ShedMw > 0;
    }
}
