using System.Globalization;
using System.Text.RegularExpressions;
using GridOps.Grid;
using NodaTime;

namespace GridOps.Operations;

/// <summary>Files, drills and the console take their words for events from these names.</summary>
public enum EventVerb
{
    Trip,
    Return,
    Derate,
    FailStart,
    LoadStep,
    Lose,
}

/// <summary>An event as a user words it, in a flag or a file.</summary>
/// <param name="Target">A unit or line; <c>bus:7</c>; or for a loss, wind, solar or one plant.</param>
/// <param name="Error">Makes an error that names where the event was written.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed partial record EventOrder(EventVerb Verb, string Target, Func<string, InputException> Error)
{
    public const string BusPrefix = "bus:";

    private const int FailedStartSeconds = 3600;
    private const double MostMw = 1e7;
    private const int MostNamed = 8;

    // Further than any run lasts, and near enough for its seconds to fit an integer.
    private const int FarthestDays = 1000;
    private const double LongestSeconds = 1e9;

    /// <summary>MW for a derate or a load step, and a share or percentage for a loss.</summary>
    public string? Amount { get; init; }

    /// <summary>How long it lasts, such as 90m or 2h. To the end of the run where this is absent.</summary>
    public string? For { get; init; }

    /// <summary>Seconds into the run, from 18:05, 18:05:30, 42:05 (the second day) or 2020-08-14 18:05.</summary>
    /// <exception cref="InputException">It is no time, or lies outside the run.</exception>
    public static int SecondsAt(string time, Horizon horizon, Func<string, InputException> error)
    {
        if (Time().Match(time) is not { Success: true } match)
            throw error($"'{time}' is not a time. Write 18:05, or 2020-08-14T18:05 for a later day.");
        var date = DateIn(match, horizon, error);
        var hour = Part(match, "hour");
        if (match.Groups["half"].Success)
            hour = hour % 12 + (match.Groups["half"].Value is "p" or "P" ? 12 : 0);
        var mapping = horizon.Zone.MapLocal(
            date.AtMidnight().PlusSeconds(3600 * hour + 60 * Part(match, "minute") + Part(match, "second"))
        );
        if (mapping.Count == 0)
            throw error("the clocks skip that time on this day. Choose another.");
        var seconds = (int)(mapping.First().ToInstant() - horizon.Start).TotalSeconds;
        var end = horizon.Intervals * Horizon.PointSeconds;
        if (seconds < 0)
            throw error($"the run begins on {horizon.Date:yyyy-MM-dd}. Choose a later time.");
        if (seconds > end)
            throw error($"the run ends after {end / (double)TimeSpan.SecondsPerHour:0.##} hours. Choose an earlier time.");
        return seconds;
    }

    /// <exception cref="InputException">It is no length of time.</exception>
    public static int SecondsIn(string length, Func<string, InputException> error)
    {
        var match = Length().Match(length);
        var minutes = TimeSpan.MinutesPerHour * Number(match, "h") + Number(match, "m");
        var seconds = TimeSpan.SecondsPerMinute * minutes + Number(match, "s");
        if (!match.Success || seconds < 1 || seconds >= LongestSeconds)
            throw error($"'{length}' is not a length of time. Write it as 90m, 2h or 1h30m.");
        return (int)seconds;
    }

    /// <summary>Puts timed orders in sequence.</summary>
    /// <exception cref="InputException">An order makes no sense in this system, or contradicts another.</exception>
    public static ImmutableArray<Disturbance> Sequence(IEnumerable<(int Seconds, EventOrder Order)> orders, PowerSystem system)
    {
        var all = orders
            .SelectMany(timed =>
                timed.Order.At(timed.Seconds, system).Select(disturbance => (timed.Order, Disturbance: disturbance))
            )
            .OrderBy(entry => entry.Disturbance.Seconds)
            .ThenBy(entry => entry.Disturbance.Kind is not (DisturbanceKind.Return or DisturbanceKind.Rerate))
            .ToList();
        var tripped = new HashSet<(string? Bus, string Element)>();
        foreach (
            var (order, (_, kind, element)) in all.Where(entry =>
                entry.Disturbance.Kind is DisturbanceKind.Trip or DisturbanceKind.Return
            )
        )
        {
            var key = (order.BusIn(system), element);
            if (kind == DisturbanceKind.Trip && !tripped.Add(key))
                throw order.Error($"{element} trips again while it is out. Give the first trip a return, such as +30m.");
            if (kind == DisturbanceKind.Return && !tripped.Remove(key))
                throw order.Error($"{element} is not out at that time. Trip it first.");
        }

        return [.. all.Select(entry => entry.Disturbance)];
    }

    /// <summary>What it does when it is carried out at a time, and what undoes it later.</summary>
    /// <exception cref="InputException">It makes no sense in this system.</exception>
    public IReadOnlyList<Disturbance> At(int seconds, PowerSystem system)
    {
        int? lasts = For is null ? null : SecondsIn(For, Error);
        if (Amount is not null && Verb is EventVerb.Trip or EventVerb.Return or EventVerb.FailStart)
            throw Error("this event takes no amount. Leave it out.");
        List<Disturbance> Pairs(
            IEnumerable<string> elements,
            DisturbanceKind kind,
            double amount,
            DisturbanceKind undo,
            double back = 0
        ) =>
            [
                .. elements.Select(element => new Disturbance(seconds, kind, element) { Amount = amount }),
                .. elements
                    .Where(_ => lasts is not null)
                    .Select(element => new Disturbance(seconds + lasts ?? 0, undo, element)
                    {
                        Amount = back,
                        Cause = Causes.Restoration,
                    }),
            ];

        switch (Verb)
        {
            case EventVerb.Trip or EventVerb.Return when system.Case.Interfaces.Any(path => path.Name == Target):
                throw Error($"{Target} is an interface, which has no breaker. Derate it, or name one of its lines.");
            case EventVerb.Trip:
                return Pairs(Switched(system), DisturbanceKind.Trip, 0, DisturbanceKind.Return);
            case EventVerb.Return:
                return lasts is null
                    ? Pairs(Switched(system), DisturbanceKind.Return, 0, default)
                    : throw Error("a return has no length. Leave it out.");
            case EventVerb.Derate:
                var derated = Named([.. Equipment(system), .. system.Case.Interfaces.Select(path => path.Name)], "unit or line");
                var most = Megawatts();
                var least = system.Case.Units.FirstOrDefault(unit => unit.Name == derated)?.MinMw.Highest ?? 0;
                if (most < least || most <= 0)
                    throw Error(
                        $"{derated} cannot run at {most} MW. Give {(least > 0 ? $"at least its minimum of {least}" : "more than 0")}, or trip it."
                    );
                return Pairs([derated], DisturbanceKind.Derate, most, DisturbanceKind.Rerate);
            case EventVerb.FailStart:
                return
                [
                    new(
                        seconds,
                        DisturbanceKind.FailStart,
                        Named([.. system.Case.Units.Select(unit => unit.Name)], "thermal unit")
                    )
                    {
                        Amount = lasts ?? FailedStartSeconds,
                    },
                ];
            case EventVerb.LoadStep:
                var place = Target is "" or Conditions.Everywhere
                    ? Conditions.Everywhere
                    : Named(Buses(system), "bus", Unprefixed);
                return Pairs([place], DisturbanceKind.LoadStep, Megawatts(), DisturbanceKind.LoadStep, -Megawatts());
            default:
                return Pairs(Weathered(system.Case), DisturbanceKind.Weather, Share(), DisturbanceKind.Weather);
        }
    }

    /// <summary>Says what a part of a name was taken for. Null where the name was given in full.</summary>
    internal string? Reading(PowerSystem system)
    {
        var struck = At(0, system).Select(disturbance => disturbance.Element).Distinct().ToList();
        var isInFull = struck.Contains(Target, StringComparer.OrdinalIgnoreCase);
        return isInFull || PlantNames.Matching(Target, struck).Count < struck.Count
            ? null
            : $"'{Target}' is taken for {string.Join(" and ", struck)}.";
    }

    private string Unprefixed =>
        Target.StartsWith(BusPrefix, StringComparison.OrdinalIgnoreCase) ? Target[BusPrefix.Length..].Trim() : Target;

    private static List<string> Buses(PowerSystem system) => [.. system.Case.Buses.Select(bus => bus.Name)];

    private static List<string> Equipment(PowerSystem system) =>
        [
            .. system.Resources.Select(resource => resource.Name),
            .. system.Case.Lines.Where(line => line.InService).Select(line => line.Name),
            .. system.Case.Links.Select(link => link.Name),
        ];

    private static LocalDate DateIn(Match match, Horizon horizon, Func<string, InputException> error)
    {
        var typed = match.Groups["date"];
        if (!typed.Success)
            return horizon.Date;
        var parsed = NodaTime.Text.LocalDatePattern.Iso.Parse(typed.Value);
        if (!parsed.Success)
            throw error($"{typed} is not a date. Correct it.");
        var days = Period.DaysBetween(horizon.Date, parsed.Value);
        return horizon.Date.PlusDays(Math.Clamp(days, -FarthestDays, FarthestDays));
    }

    private static int Part(Match match, string name) => (int)Number(match, name);

    private static double Number(Match match, string name) =>
        match.Groups[name].Success ? double.Parse(match.Groups[name].ValueSpan, CultureInfo.InvariantCulture) : 0;

    private string? BusIn(PowerSystem system) =>
        Equipment(system).Contains(Target) || (Unprefixed == Target && !Buses(system).Contains(Target))
            ? null
            : Named(Buses(system), "bus", Unprefixed);

    /// <summary>A bus takes everything that is connected to it along.</summary>
    private List<string> Switched(PowerSystem system) =>
        BusIn(system) is not { } bus
            ? PlantNamed(Equipment(system), "unit or line")
            :
            [
                .. system.Resources.Where(resource => resource.Bus == bus).Select(resource => resource.Name),
                .. system
                    .Case.Lines.Where(line => line.InService && (line.From == bus || line.To == bus))
                    .Select(line => line.Name),
                .. system.Case.Links.Where(link => link.From == bus || link.To == bus).Select(link => link.Name),
            ];

    private List<string> Weathered(Case source)
    {
        var kind = Target.ToLowerInvariant() is "sun" ? Renewable.Solar : Target.ToLowerInvariant();
        var plants = source.Renewables.Where(plant => plant.Weather == kind).Select(plant => plant.Name).ToList();
        if (plants.Count > 0)
            return plants;
        if (kind is Renewable.Solar or Renewable.Wind)
            throw Error($"the case has no {kind}. Use rts24-solar, or add renewables.csv with a fuel column.");
        return
        [
            Named([Renewable.Wind, Renewable.Solar, .. source.Renewables.Select(plant => plant.Name)], "wind or solar plant"),
        ];
    }

    internal string Named(List<string> names, string what, string? typed = null)
    {
        var found = PlantNamed(names, what, typed);
        return found is [var only] ? only : throw Ambiguous(typed ?? Target, found);
    }

    /// <summary>The one element that is meant, or all the units of one plant.</summary>
    private List<string> PlantNamed(List<string> names, string what, string? typed = null)
    {
        typed ??= Target;
        if (names.Contains(typed))
            return [typed];
        if (names.FindAll(name => name.Equals(typed, StringComparison.OrdinalIgnoreCase)) is [var only])
            return [only];
        var matches = PlantNames.Matching(typed, names);
        if (matches.Count == 0)
            throw Error($"the case has no {what} '{typed}'. The nearest are {Names.Nearest(typed, names)}.");
        return PlantNames.AreOfOnePlant(matches) ? matches : throw Ambiguous(typed, matches);
    }

    private InputException Ambiguous(string typed, List<string> matches) =>
        Error(
            $"'{typed}' could be {string.Join(", ", matches.Take(MostNamed))}{(matches.Count > MostNamed ? " and more" : "")}. Name one of them."
        );

    private double Megawatts() =>
        Parsed(Amount?.ToUpperInvariant().Replace("MW", "")) is { } mw and > -MostMw and < MostMw
            ? mw
            : throw Error(
                $"{(Amount is null ? "the amount is missing" : $"'{Amount}' is not an amount")}. Give it in MW, with a decimal point, such as 150."
            );

    private double Share()
    {
        if (Amount is null)
            return 1;
        var whole = Amount.EndsWith('%') ? 100 : 1;
        var share = Parsed(Amount.TrimEnd('%')) / whole;
        return share is > 0 and <= 1 ? share.Value : throw Error($"'{Amount}' is not a share. Write it as 80% or 0.8.");
    }

    private static double? Parsed(string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : null;

    [GeneratedRegex(
        @"^\s*((?<date>[0-9]{4}-[0-9]{2}-[0-9]{2})[T ]\s*)?(?<hour>[0-9]{1,4}):(?<minute>[0-5][0-9])(:(?<second>[0-5][0-9]))?\s*((?<half>[ap])\.?m\.?)?\s*$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Time();

    [GeneratedRegex(
        @"^\s*((?<h>[0-9]{1,5}(\.[0-9]+)?)\s*h(ours?|rs?)?)?\s*((?<m>[0-9]{1,7})\s*m(in(ute)?s?)?)?\s*((?<s>[0-9]{1,9})\s*s(ec(ond)?s?)?)?\s*$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Length();
}
