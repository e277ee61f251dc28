namespace GridOps.Grid;

/// <summary>
/// A stream of random numbers for one subject, so that adding an element changes no other's draws. It is SplitMix64, written
/// out because <see cref="Random"/> does not promise the same numbers in later runtimes.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Chance(int seed, string subject)
{
    private ulong _state = subject.Aggregate(
        0xCBF29CE484222325 ^ Mix((ulong)seed),
        (hash, letter) => (hash ^ letter) * 0x100000001B3
    );

    /// <summary>Above 0 and below 1.</summary>
    public double Uniform() => ((Mix(_state += 0x9E3779B97F4A7C15) >> 11) + 0.5) / (1UL << 53);

    public double Exponential(double mean) => -mean * Math.Log(Uniform());

    public double Normal() => Math.Sqrt(-2 * Math.Log(Uniform())) * Math.Cos(2 * Math.PI * Uniform());

    private static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }
}
