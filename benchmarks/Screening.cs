using System.Diagnostics;
using GridOps.Formats;
using GridOps.Grid;
using GridOps.Market;

namespace GridOps.Benchmarks;

/// <summary>Every line outage at the optimal power flow of case1354_pegase. Both sides read the same outage factors, computed before.</summary>
internal static class Screening
{
    private const double Tolerance = 1e-4;

    public static (Measured Tiled, Measured Scalar) Compare()
    {
        var system = new PowerSystem(CaseLoader.Load(PublicData.Find("pglib-opf/pglib_opf_case1354_pegase.m")));
        var (network, flows) = (system.Network, EconomicDispatch.Solve(system).Point.Flow.ToArray());
        var ratings = system.Case.Lines.Select(line => line.Rating(1, afterOutage: true)).ToArray();
        var outages = Enumerable.Range(0, flows.Length).Where(line => !network.Topology.IsRadial(line)).ToArray();
        List<OutageOverload> Tiled() => network.Screening.Overloads(flows, ratings, outages, Tolerance);
        List<OutageOverload> Plain() => Scalar(network, flows, ratings, outages);
        return Tiled().SequenceEqual(Plain())
            ? (Median(Tiled), Median(Plain))
            : throw new InvalidOperationException("The two screenings differ.");
    }

    private static List<OutageOverload> Scalar(DcNetwork network, double[] flows, double[] ratings, int[] outages)
    {
        var worst = new OutageOverload[flows.Length];
        foreach (var outage in outages)
        {
            var factors = network.OutageFactors(outage);
            var lost = flows[outage];
            for (var line = 0; line < flows.Length; line++)
            {
                var excess = Math.Abs(flows[line] + factors[line] * lost) - ratings[line];
                if (excess > Tolerance && excess > worst[line].Excess)
                    worst[line] = new OutageOverload(line, outage, excess);
            }
        }

        return [.. worst.Where(overload => overload.Excess > 0)];
    }

    private static Measured Median(Func<List<OutageOverload>> screen) =>
        new(
            Enumerable
                .Range(0, 2001)
                .Select(_ =>
                {
                    var began = Stopwatch.GetTimestamp();
                    screen();
                    return Stopwatch.GetElapsedTime(began).TotalSeconds;
                })
                .Order()
                .ElementAt(1000)
        );
}
