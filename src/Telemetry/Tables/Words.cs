using System.Text.Json;
using GridOps.Grid;
using GridOps.Operations;

namespace GridOps.Telemetry;

/// <summary>How choices are spelt in files and on the command line, and events in reports.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Words
{
    /// <summary>An event as a phrase, such as "G6 trips, 400 MW".</summary>
    public static string Of(GridEvent happened)
    {
        var name = happened.Element;
        var phrase = happened.Kind switch
        {
            GridEvent.Trip when happened.Cause == Causes.FailedStart => $"{name} fails to start",
            GridEvent.Trip when happened.Cause == Causes.Operator => $"{name} is opened",
            GridEvent.Trip => $"{name} trips"
                + (happened.Cause is Causes.Scripted or Causes.Instructor or "" ? "" : $" ({happened.Cause})"),
            GridEvent.Return => $"{name} returns to service",
            GridEvent.Start => $"{name} starts",
            GridEvent.Rebalance => $"{name} starts away from its initial output, to balance the load",
            GridEvent.Reschedule => $"{name} is scheduled anew for later hours",
            GridEvent.Stop => $"{name} stops",
            GridEvent.Call => $"{name} is called, to be up in {happened.Setting} minutes",
            GridEvent.Commit => $"{name} is committed for more hours",
            GridEvent.Derate when happened.Cause == Causes.Operator => $"{name} is curtailed to {happened.Setting:0.#} MW",
            GridEvent.Derate => $"{name} is derated to {happened.Setting:0.#} MW",
            GridEvent.Rerate => $"{name} has its rating back",
            GridEvent.Weather => happened.Setting > 0
                ? $"{name} loses {100 * happened.Setting:0}% of its wind or sun"
                : $"{name} has its wind or sun back",
            GridEvent.LoadStep => name == Conditions.Everywhere ? "The load steps" : $"The load at bus {name} steps",
            GridEvent.Island => $"The grid splits at {name}",
            GridEvent.Dark => $"The island of bus {name} goes dark",
            GridEvent.Energised => $"Bus {name} has voltage again",
            GridEvent.RelayShed => $"Relays shed load at {happened.Setting:0.0#} Hz in the island of bus {name}",
            GridEvent.Recovered => "Area control error has recovered",
            GridEvent.ShedStart => "Load shedding begins",
            GridEvent.ShedEnd => "Load shedding ends",
            GridEvent.Alert => happened.Setting > 0 ? $"Energy emergency alert {happened.Setting}" : "The emergency alert ends",
            GridEvent.Deploy => "Reserve is deployed",
            GridEvent.Decommit => $"{name} is ordered to stop",
            GridEvent.Override => $"{name} is held at {happened.Setting:0.#} MW",
            GridEvent.Release => $"{name} is released",
            GridEvent.Cleared => $"{name} is cleared, and can be closed",
            GridEvent.ShedOrder => name == Conditions.Everywhere
                ? "Load is shed by order"
                : $"Load is shed by order at bus {name}",
            GridEvent.RestoreOrder => name == Conditions.Everywhere
                ? "Load is to be restored"
                : $"Load is to be restored at bus {name}",
            GridEvent.Declared => happened.Setting > 0 ? $"Alert {happened.Setting} is declared" : "The declared alert is lifted",
            GridEvent.Automatic => $"Automatic responses are {(happened.Setting > 0 ? "on" : "off")}",
            GridEvent.Agc => $"AGC is switched {(happened.Setting > 0 ? "on" : "off")}",
            GridEvent.Interchange => $"{name} is scheduled at {happened.Setting:#,0.#} MW",
            Alarm.Ace => "ACE is beyond its limit",
            Alarm.ReserveShort => "Contingency reserve is short",
            Alarm.RelayDue when happened.Setting is { } minutes => $"{name} would trip in {minutes} minutes",
            Alarm.RelayDue => $"{name} is above its emergency rating, and will trip",
            Alarm.RecoveryExpired => "ACE has not recovered within 15 minutes",
            Alarm.RestorationExpired => "Reserve has not been restored within 105 minutes",
            Alarm.OverloadExpired => $"{name} has been overloaded for 30 minutes",
            Board.Overload => $"{name} is overloaded",
            GridEvent.DispatchFailed => "The dispatch failed on every solver; the last setpoints hold",
            GridEvent.RecommitFailed => "The intraday commitment found no schedule",
            _ => $"{happened.Kind} {name}",
        };
        return Math.Abs(happened.Mw) < 0.05 || happened.Kind == GridEvent.Derate ? phrase : $"{phrase}, {happened.Mw:#,0.#} MW";
    }

    /// <summary>TimeLimit becomes time-limit.</summary>
    public static string Of<T>(T choice)
        where T : struct, Enum =>
        choice is Market.Formulation
            ? choice.ToString().ToLowerInvariant()
            : JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString());
}
