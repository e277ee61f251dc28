using GridOps.Grid;
using GridOps.Operations;

namespace GridOps.Telemetry;

/// <summary>Frequency and control error, from the plant's four-second steps.</summary>
internal static class TraceCharts
{
    private const int MostSamples = 6000;

    public static Chart[] Of(PowerSystem system, IEnumerable<IntervalFacts> intervals)
    {
        var (nominal, samples, stepped) = (system.Case.Dynamics.FrequencyHz, new List<PlantSample>(), false);
        foreach (var facts in intervals.Skip(1))
        {
            stepped |= !facts.Trace.IsEmpty;
            samples.AddRange(facts.Trace.IsEmpty ? [new(300 * facts.Point.Step, nominal, nominal, 0, 0, false)] : facts.Trace);
            if (samples.Count > 4 * MostSamples)
                samples = Extremes(samples, facts.Point.Step * 300, nominal);
        }

        if (!stepped)
            return [];
        if (samples.Count > MostSamples)
            samples = Extremes(samples, samples[^1].Seconds, nominal);
        var minutes = samples.Select(sample => Math.Round(sample.Seconds / 60.0, 3)).ToList();
        Trace[] others = samples.Exists(sample => sample.LowestHz < Math.Min(nominal, sample.FrequencyHz) - 1e-3)
            ? [Trace.Of("Lowest island, or relay", "dash", samples, sample => sample.LowestHz, Trace.Red)]
            : [];
        return
        [
            new(
                "Frequency",
                "Where governors, load damping and the interconnection settle in each four-second step. A dark island has none.",
                "Hz",
                "lines",
                minutes,
                [
                    Trace.Of(
                        "Main island",
                        "line",
                        samples,
                        sample => sample.FrequencyHz > 0 ? sample.FrequencyHz : nominal - system.Case.Dynamics.CollapseHz,
                        Trace.Blue
                    ),
                    .. others,
                ]
            ),
            new(
                "Area control error",
                "The main island's generation less its load, before the frequency makes it up.",
                "MW",
                "lines",
                minutes,
                [Trace.Of("Area control error", "line", samples, sample => sample.ControlErrorMw, Trace.Blue)]
            ),
        ];
    }

    /// <summary>The lowest and the highest sample of each stretch of time, so that no dip is lost.</summary>
    private static List<PlantSample> Extremes(List<PlantSample> samples, int seconds, double nominal) =>
        [
            .. samples
                .GroupBy(sample => (long)sample.Seconds * (MostSamples / 2) / seconds)
                .SelectMany(stretch =>
                    new[]
                    {
                        stretch.MinBy(sample => Math.Min(sample.LowestHz, nominal) + 1e-9 * sample.ControlErrorMw),
                        stretch.MaxBy(sample => sample.ControlErrorMw),
                    }
                        .Distinct()
                        .OrderBy(sample => sample.Seconds)
                ),
        ];
}
