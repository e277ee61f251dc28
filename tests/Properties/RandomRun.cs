using CsCheck;
using GridOps.Audit;
using GridOps.Telemetry;
using static GridOps.Tests.RandomCases;

namespace GridOps.Tests;

/// <summary>A random case with the options and events of a run.</summary>
internal sealed record RandomRun(Case Case, RunSettings Settings)
{
    private static readonly Gen<RunSettings> Options =
        from formulation in Gen.Enum<Formulation>()
        from dispatch in Gen.Select(Gen.OneOf(1, 2, 3, 12), OneIn(4))
        from plant in Gen.Select(OneIn(4), Gen.Enum<RecommitMode>(), OneIn(4))
        select new RunSettings
        {
            Commitment = new() { Formulation = formulation, Gap = 0 },
            Dispatch = new()
            {
                Lookahead = dispatch.Item1,
                Reserves = dispatch.Item2 ? ReserveMode.Fixed : ReserveMode.CoOptimized,
            },
            Plant = plant.Item1 ? PlantKind.Ideal : PlantKind.Dynamic,
            Recommit = plant.Item2,
            RecommitMinutes = 30,
            Cascades = !plant.Item3,
        };

    /// <summary>No event, and a perfect forecast.</summary>
    public static Gen<RandomRun> Quiet { get; } = Gen.Select(Any, Options, (source, settings) => new RandomRun(source, settings));

    public static Gen<RandomRun> Eventful { get; } =
        from run in Quiet
        from events in Events(run.Case, firstMinute: 1, lastMinute: (int)(60 * run.Case.Horizon.Hours) - 1).Array[0, 4]
        from chance in Gen.Select(OneIn(4), OneIn(6), Gen.Int[1, 1000])
        select run.With(events, hasForecasts: chance.Item1, hasRandomOutages: chance.Item2, seed: chance.Item3);

    /// <summary>26 hours, in which the case's own repeat, with events in the hours before midnight.</summary>
    public static Gen<RandomRun> Overnight { get; } =
        from run in Quiet
        let horizon = run.Case.Horizon with
        {
            Days = 2,
            Periods = 26,
            PeriodMinutes = 60,
        }
        let order = Enumerable.Range(0, 27).Select(t => t == 0 ? 0 : 1 + (t - 1) % 4).ToList()
        let source = run.Case.SelectSeries(series => series.Rearrange(order, 12)) with
        {
            Horizon = horizon,
        }
        from events in Events(source, firstMinute: 21 * 60, lastMinute: 24 * 60 - 1).Array[1, 4]
        from chance in Gen.Select(OneIn(4), Gen.Int[1, 1000])
        let settings = run.Settings with
        {
            Commitment = run.Settings.Commitment with { Gap = 0.05 },
            Recommit = RecommitMode.Events,
        }
        select new RandomRun(source, settings).With(
            events,
            hasForecasts: chance.Item1,
            hasRandomOutages: false,
            seed: chance.Item2
        );

    /// <summary>Checks a property on a fixed series of seeds, a multiple of it under GRIDOPS_PROPERTY_DEPTH. A failure is shrunk.</summary>
    public static void Check<T>(Gen<T> drawn, int times, Action<T> property)
    {
        var depth = int.Parse(Environment.GetEnvironmentVariable("GRIDOPS_PROPERTY_DEPTH") ?? "1");
        Parallel.For(0, depth * times, new ParallelOptions { MaxDegreeOfParallelism = depth > 1 ? 2 : 1 }, number =>
        {
            var seed = new PCG(1, (ulong)number).ToString();
            try
            {
                drawn.Sample(property, seed: seed, iter: 1, threads: 1);
            }
            catch (CsCheckException)
            {
                drawn.Sample(property, seed: seed, iter: 2000, threads: 1);
            }
        });
    }

    /// <summary>Runs it as the command line does. Null where the case contradicts itself, and so has no schedule.</summary>
    public RunSummary Play(string folder)
    {
        using var store = RunStore.Create(folder, Case, Settings);
        try
        {
            store.Save(Simulation.CommitFirstDay(store.System, store.Settings));
        }
        catch (NoScheduleException none) when (none.Message.Contains("has no possible schedule"))
        {
            return null;
        }

        var observer = new NoRestarts();
        Actors.Pipeline.RunAsync(store, observer).GetAwaiter().GetResult();
        Assert.Null(observer.Cause);
        return RunFolder.Export(store);
    }

    public static IEnumerable<string> Violations(string folder) =>
        Auditor.Check(folder) is var findings
            ? Enum.GetValues<Audit.Check>().SelectMany(check => findings.Violations(check).Take(2))
            : [];

    public override string ToString() =>
        $"{Settings}\n{string.Join('\n', Settings.Disturbances)}\n{string.Join('\n', CaseFolder.ToFiles(Case).Select(file => $"{file.Key}:\n{file.Value}"))}";

    private static Gen<(EventVerb Verb, string Text)> Events(Case source, int firstMinute, int lastMinute)
    {
        string[] resources = [.. source.AllResources().Select(each => each.Name)];
        string[] branches = [.. source.Lines.Select(line => line.Name), .. source.Links.Select(link => link.Name)];
        var element = Gen.OneOf([.. resources, .. branches, .. branches]);
        var derated = source.Interfaces.IsEmpty ? element : Mostly(source.Interfaces[0].Name, element, 2);
        var bus = Gen.OneOf([.. source.Buses.Select(each => each.Name)]);
        var when =
            from minute in Gen.Int[firstMinute, lastMinute]
            from lasts in Mostly("", Gen.Int[1, 70].Select(minutes => $"+{minutes}m"), 2)
            select $"@{minute / 60:00}:{minute % 60:00}{lasts}";
        var what = Gen.Frequency(
            (4, element.Select(name => (EventVerb.Trip, name))),
            (1, bus.Select(name => (EventVerb.Trip, $"bus:{name}"))),
            (2, Gen.Select(derated, Gen.Int[0, 70], (name, mw) => (EventVerb.Derate, $"{name}={mw}"))),
            (1, Gen.Int[0, source.Units.Length - 1].Select(unit => (EventVerb.FailStart, $"G{unit}"))),
            (1, Gen.Int[-200, 150].Select(mw => (EventVerb.LoadStep, $"{mw}"))),
            (1, Gen.Select(bus, Gen.Int[-100, 100], (name, mw) => (EventVerb.LoadStep, $"{name}={mw}"))),
            (
                1,
                Gen.Select(Gen.OneOf("wind", "solar", "W0"), Gen.Int[10, 100], (name, lost) =>
                    (EventVerb.Lose, $"{name}={lost}%")
                )
            )
        );
        return Gen.Select(what, when, (kind, time) => (kind.Item1, kind.Item2 + time));
    }

    /// <summary>An event that the command line would refuse, alone or after the others, is left out.</summary>
    private RandomRun With((EventVerb Verb, string Text)[] events, bool hasForecasts, bool hasRandomOutages, int seed)
    {
        var source = hasForecasts
            ? Forecasts.Apply(Case, new() { Forecast = ForecastKind.Recorded, Seed = seed }, _ => { })
            : Case;
        var system = new PowerSystem(source);
        List<(int, EventOrder)> orders = [];
        ImmutableArray<Disturbance> disturbances = [];
        foreach (var (verb, text) in events)
        {
            try
            {
                var order = EventArgument.Parse(verb, "--event", text, system.Horizon);
                disturbances = [.. EventOrder.Sequence([.. orders, order], system).OrderBy(disturbance => disturbance.Seconds)];
                orders.Add(order);
            }
            catch (InputException)
            {
                // Left out.
            }
        }

        return new(
            source,
            Settings with
            {
                Disturbances = hasRandomOutages ? RandomOutages.AddTo(disturbances, system, seed) : disturbances,
            }
        );
    }

    /// <summary>The actors start again after a fault, which would hide it.</summary>
    private sealed class NoRestarts : Actors.RunObserver
    {
        public override void Restarting(Exception cause) => Cause = cause;

        public Exception Cause { get; private set; }
    }
}
