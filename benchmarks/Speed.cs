using System.Diagnostics;
using GridOps.Formats;
using GridOps.Grid;
using GridOps.Market;
using GridOps.Operations;

namespace GridOps.Benchmarks;

/// <summary>The default dispatch beside the written-out one, on the same solver and settings, in one process.</summary>
internal static class Speed
{
    public static PowerSystem Rts24 { get; } = new(CaseLoader.Load("rts24"));

    public static Schedule Schedule => field ??= DayAhead.Commit(Rts24).RequireSchedule();

    public static void Dispatch()
    {
        static (double, string) Day(SolveMethod method)
        {
            var (schedule, clock) = (Schedule, Stopwatch.StartNew());
            var cost = Simulation
                .Play(Rts24, schedule, new() { Dispatch = new() { Method = method } })
                .Sum(facts => facts.Costs.Commitment + facts.Costs.Dispatch + facts.Costs.Reserve);
            return (clock.Elapsed.TotalSeconds, $"${cost:N0}");
        }

        Print("rts24 rolling day, 288 dispatches of 12 intervals", Day(SolveMethod.Generation), Day(SolveMethod.Extensive));
    }

    private static void Print(string work, (double Seconds, string Result) quick, (double Seconds, string Result) baseline) =>
        Console.WriteLine(
            $"{work}: {quick.Seconds:0.0} s ({quick.Result}) against {baseline.Seconds:0.0} s written out ({baseline.Result}), {baseline.Seconds / quick.Seconds:0.0} times faster"
        );
}
