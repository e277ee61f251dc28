namespace GridOps.Tests;

/// <summary>The built-in case's schedules, solved once for all tests.</summary>
internal static class Rts24
{
    public static PowerSystem System { get; } = new(CaseLoader.Load("rts24"));

    private static readonly Dictionary<Formulation, Lazy<Schedule>> Schedules = Enum.GetValues<Formulation>()
        .ToDictionary(
            formulation => formulation,
            formulation => new Lazy<Schedule>(() =>
                Assert.IsType<Solved>(DayAhead.Commit(System, new() { Formulation = formulation })).Schedule
            )
        );

    public static Schedule Schedule(Formulation formulation = Formulation.PW) => Schedules[formulation].Value;

    public static RunSettings Tripping(params string[] trips) =>
        new() { Recommit = RecommitMode.Off, Disturbances = EventArgument.Trips(trips, System) };
}
