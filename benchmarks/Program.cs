using GridOps.Benchmarks;

var benchmarks = new Dictionary<string, Action>
{
    ["commitment"] = Speed.Commitment,
    ["dispatch"] = Speed.Dispatch,
    ["memory"] = Memory.OfRun,
    ["days"] = Memory.OverDays,
    ["streaming"] = Streaming.OfRtsGmlc,
    ["viewers"] = Viewers.OfDrill,
    ["outages"] = EveryOutage.Check,
};
if (args.FirstOrDefault(name => !benchmarks.ContainsKey(name)) is { } unknown)
{
    Console.Error.WriteLine($"There is no benchmark '{unknown}'. Choose from {string.Join(", ", benchmarks.Keys)}.");
    return 2;
}

foreach (var name in args.Length > 0 ? args : ["commitment", "dispatch", "memory"]) benchmarks[name]();
return 0;
