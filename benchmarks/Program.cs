using GridOps.Benchmarks;

var names = args.ToList();
string? Option(string flag)
{
    var at = names.IndexOf(flag);
    if (at < 0 || at + 1 == names.Count)
        return null;
    var value = names[at + 1];
    names.RemoveRange(at, 2);
    return value;
}

int Count(string flag, int usual) => int.TryParse(Option(flag), out var count) && count > 0 ? count : usual;

var table = new SpeedTable(Option("--prescient"), Option("--egret"));
var california = new CaliforniaDays(
    (Option("--in") ?? "2023,2024").Split(','),
    Count("--every", 1),
    Option("--flags")?.Split(' ', StringSplitOptions.RemoveEmptyEntries) ?? []
);
var release = Option("--release");
var ordinary = new OrdinaryDays(release, Count("--patience", 4), Option("--dates")?.Split(','));
var benchmarks = new Dictionary<string, Action>
{
    ["speed"] = table.Print,
    ["peers"] = table.Peers,
    ["backcast"] = new Backcasts(california, Count("--jobs", 1), Option("--keep")).Print,
    ["replay"] = new ReplaySpeed(california, release).Print,
    ["ordinary"] = ordinary.Print,
    ["ordinary-proven"] = ordinary.Proven,
    ["ordinary-default"] = ordinary.ByDefault,
    ["ordinary-others"] = ordinary.Others,
    ["ordinary-year"] = ordinary.Year,
    ["commitment"] = SpeedTable.Rts24,
    ["uncertainty"] = Variety.Uncertainty,
    ["ensemble"] = Ensembles.Scale,
    ["design"] = Designs.OfArcticTown,
    ["growth"] = Growth.Tenfold,
    ["years"] = Memory.OverYear,
    ["variety"] = Variety.DatesAndPeaks,
    ["limits"] = Variety.TimeLimits,
    ["lagrangian"] = Variety.Lagrangian,
    ["screening"] = () => Console.WriteLine(Screening.Compare()),
    ["dispatch"] = Speed.Dispatch,
    ["memory"] = Memory.OfRun,
    ["days"] = Memory.OverDays,
    ["streaming"] = Streaming.OfRtsGmlc,
    ["viewers"] = Viewers.OfDrill,
    ["class"] = ClassLoad.OfTwenty,
    ["outages"] = EveryOutage.Check,
};
if (names.Find(name => !benchmarks.ContainsKey(name)) is { } unknown)
{
    Console.Error.WriteLine($"There is no benchmark '{unknown}'. Choose from {string.Join(", ", benchmarks.Keys)}.");
    return 2;
}

try
{
    foreach (var name in names.DefaultIfEmpty("speed"))
        benchmarks[name]();
    return 0;
}
catch (FileNotFoundException missing)
{
    Console.Error.WriteLine(missing.Message);
    return 2;
}
