using System.Text.RegularExpressions;
using GridOps.Grid;

namespace GridOps.Operations;

/// <summary>Trips as they are typed: <c>G6@18:05</c>, or <c>G6@18:05+90m</c> with a return.</summary>
public static partial class TripArgument
{
    /// <exception cref="InputException">A trip is malformed, names nothing in the case, or overlaps another.</exception>
    public static ImmutableArray<Disturbance> Parse(IEnumerable<string> trips, PowerSystem system)
    {
        var all = trips.SelectMany(trip => Parse(trip, system)).OrderBy(disturbance => disturbance.Seconds).ToImmutableArray();
        foreach (var (first, second) in all.GroupBy(disturbance => disturbance.Element).SelectMany(own => own.Zip(own.Skip(1))))
        {
            if (first.Kind == second.Kind) throw new InputException($"--trip: {first.Element} trips again while it is out. Give the first trip a return, such as +30m.");
        }

        return all;
    }

    private static IEnumerable<Disturbance> Parse(string trip, PowerSystem system)
    {
        InputException Error(string cause) => new($"--trip {trip}: {cause}");
        if (Pattern().Match(trip) is not { Success: true } match) throw Error("this is not a trip. Write NAME@HH:MM, with a return if you like: G6@18:05+90m.");
        int Part(string name) => match.Groups[name].Success ? int.Parse(match.Groups[name].ValueSpan) : 0;

        var (typed, horizon) = (match.Groups["name"].Value.Trim(), system.Horizon);
        var names = system.Resources.Select(resource => resource.Name).Concat(system.Case.Lines.Select(line => line.Name)).Concat(system.Case.Links.Select(link => link.Name)).ToList();
        var element = names.Contains(typed) ? typed
            : names.FindAll(name => name.Equals(typed, StringComparison.OrdinalIgnoreCase)) is [var only] ? only
            : throw Error($"the case has no unit or line '{typed}'. The nearest are {Names.Nearest(typed, names)}.");

        var mapping = horizon.Zone.MapLocal(horizon.Date.AtMidnight().PlusMinutes(60 * Part("hour") + Part("minute")));
        if (mapping.Count == 0) throw Error("the clocks skip that time on this day. Choose another.");
        var seconds = (int)(mapping.First().ToInstant() - horizon.Start).TotalSeconds;
        if (seconds > horizon.Intervals * 300) throw Error($"the run ends after {horizon.Intervals / 12.0:0.##} hours. Choose an earlier time.");
        yield return new Disturbance(seconds, DisturbanceKind.Trip, element);

        if (!match.Groups["back"].Success) yield break;
        var minutes = 60 * Part("h") + Part("m");
        yield return minutes > 0 ? new Disturbance(seconds + 60 * minutes, DisturbanceKind.Return, element) : throw Error("the return needs a length of time, such as +90m or +2h.");
    }

    [GeneratedRegex(@"^(?<name>.+)@\s*(?<hour>[0-9]{1,2}):(?<minute>[0-5][0-9])\s*(?<back>\+\s*(?:(?<h>[0-9]{1,4})h)?(?:(?<m>[0-9]{1,6})m(?:in)?)?)?\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex Pattern();
}
