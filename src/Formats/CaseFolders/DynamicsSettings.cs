using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>The keys of case.yaml that describe how the grid answers an imbalance.</summary>
internal static class DynamicsSettings
{
    private static readonly (string Key, Func<Dynamics, double> Get, Func<Dynamics, double, Dynamics> Set)[] Numbers =
    [
        ("frequency_hz", d => d.FrequencyHz, (d, v) => d with { FrequencyHz = v }),
        ("interconnection_mw_per_hz", d => d.InterconnectionMwPerHz, (d, v) => d with { InterconnectionMwPerHz = v }),
        ("load_damping", d => d.LoadDamping, (d, v) => d with { LoadDamping = v }),
        ("restoration_per_minute", d => d.RestorationPerMinute, (d, v) => d with { RestorationPerMinute = v }),
        ("over_frequency_hz", d => d.OverFrequencyHz, (d, v) => d with { OverFrequencyHz = v }),
        ("collapse_hz", d => d.CollapseHz, (d, v) => d with { CollapseHz = v }),
    ];

    public static Dynamics Read(YamlMap yaml)
    {
        var dynamics = Numbers.Aggregate(new Dynamics(), (read, number) =>
            yaml.Number(number.Key) is { } value ? number.Set(read, value) : read
        );
        RelayStage Stage(YamlMap stage)
        {
            var (below, share) = (stage.Number("below_hz"), stage.Number("share"));
            stage.RefuseUnknownKeys();
            return new RelayStage(below ?? 0, share ?? 0);
        }

        return yaml.Has("under_frequency")
            ? dynamics with
            {
                UnderFrequency = [.. yaml.Maps("under_frequency").Select(Stage).OrderBy(stage => stage.BelowHz)],
            }
            : dynamics;
    }

    /// <summary>Only what differs from the defaults.</summary>
    public static IEnumerable<FormattableString> Write(Dynamics dynamics)
    {
        var usual = new Dynamics();
        foreach (var (key, get, _) in Numbers.Where(number => number.Get(dynamics) != number.Get(usual)))
            yield return $"{key}: {get(dynamics)}";
        if (dynamics.UnderFrequency.SequenceEqual(usual.UnderFrequency))
            yield break;
        yield return $"under_frequency:";
        foreach (var stage in dynamics.UnderFrequency)
            yield return $"  - {{below_hz: {stage.BelowHz}, share: {stage.Share}}}";
    }
}
