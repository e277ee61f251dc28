namespace GridOps.Benchmarks;

/// <summary>Audited runs away from the cases of the speed table.</summary>
internal static class Variety
{
    private const string Data = Measured.Data;
    private static readonly string[] Dates = ["2020-01-15", "2020-04-20", "2020-10-05"],
        Peaks = ["2200", "2350", "2600"],
        Recordings = ["20190510", "20191103", "20200814"];

    public static void DatesAndPeaks()
    {
        foreach (var date in Dates)
            Print($"run {Data}/rts-gmlc --date {date} --horizon 36 --gap 1%");
        foreach (var peak in Peaks)
            Print($"commit rts24 --peak {peak}");
        foreach (var day in Recordings)
            Print($"commit rts24 --load {Data}/caiso/long/demand-{day}.csv");
    }

    public static void TimeLimits()
    {
        Print("commit rts24-solar --time-limit 3");
        Print("commit rts24-solar --solver scip --time-limit 5");
        Print($"commit {Data}/cases/ieee118 --gap 0 --time-limit 20");
        Print($"commit {Data}/pglib-uc/rts_gmlc/2020-01-27.json --gap 0 --time-limit 15");
        Print($"commit {Data}/rts-gmlc --date 2020-07-10 --contingencies lines --gap 0 --time-limit 10");
        Print($"commit {Data}/unitcommitment-jl/days/case1354pegase-2017-02-01.json.gz --gap 0 --time-limit 20");
    }

    public static void Lagrangian()
    {
        foreach (var source in new[] { "iit-118", "pglib-uc/ca/2014-09-01_reserves_3.json", "pglib-uc/ferc/2015-01-01_hw.json" })
        {
            var relaxed = Print($"commit {Data}/{source} --gap 1% --method lagrangian");
            Print($"commit {Data}/{source} --gap 1%", 3 * relaxed.Seconds + 10);
        }

        var whole = new Grid.PowerSystem(Formats.CaseLoader.Load(PublicData.Find("iit-118")));
        var bare = new Grid.PowerSystem(
            whole.Case with
            {
                Reserves = [],
                Units = [.. whole.Case.Units.Select(unit => unit with { Offers = [] })],
            }
        );
        static double Best(Grid.PowerSystem system) =>
            Enumerable
                .Range(0, 3)
                .Min(_ =>
                    Market.DayAhead.Commit(system, new() { Method = Market.SolveMethod.Lagrangian }).RequireSchedule().Seconds
                );
        Console.WriteLine(
            $"iit-118 by the Lagrangian method, best of 3: {Best(whole):0.00} s with five services, {Best(bare):0.00} s without"
        );
    }

    public static void Uncertainty()
    {
        foreach (var day in Recordings.Skip(1).Prepend("20190416"))
        {
            Print($"commit rts24 --load {Data}/caiso/long/demand-{day}.csv");
            Print($"commit rts24 --load {Data}/caiso/long/demand-{day}.csv --intra-hour-secure");
        }

        foreach (
            var source in new[]
            {
                "six-bus-storage --peak 256 --load-budget 3 --wind-budget 1",
                "rts24-solar --load-budget 2 --wind-budget 1 --gap 1%",
            }
        )
        {
            Print($"commit {source}");
            Print($"commit {source} --method hbmo-bfa --time-limit 120");
        }
    }

    private static Measured Print(string arguments, double limit = double.PositiveInfinity)
    {
        var run = Measured.Of(arguments, limit);
        Console.WriteLine(
            $"| `{arguments.Replace($"{Data}/", "", StringComparison.Ordinal)}` | {run.CommitmentSeconds:0.0} s | {run} |"
        );
        return run;
    }
}
