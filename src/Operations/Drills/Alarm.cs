namespace GridOps.Operations;

/// <summary>ISA-18.2: an alarm asks for an action, and news does not.</summary>
internal enum AlarmPriority
{
    High,
    Medium,
    Notice,
}

/// <summary>An event that an operator must acknowledge. Its number is its place on the board.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record Alarm(GridEvent Event, bool Acknowledged = false)
{
    // Conditions that only the board notices. None is recorded with the run.
    internal const string Ace = "ace";
    internal const string ReserveShort = "reserve-short";
    internal const string RelayDue = "relay-due";
    internal const string RecoveryExpired = "recovery-expired";
    internal const string RestorationExpired = "restoration-expired";
    internal const string OverloadExpired = "overload-expired";

    internal AlarmPriority Priority =>
        Event switch
        {
            { Kind: GridEvent.Cleared or GridEvent.Return or GridEvent.Rerate } => AlarmPriority.Notice,
            { Kind: GridEvent.Weather, Setting: 0 } or { Kind: GridEvent.LoadStep, Cause: Causes.Restoration } =>
                AlarmPriority.Notice,
            { Kind: GridEvent.Derate or GridEvent.Weather or GridEvent.LoadStep } => AlarmPriority.Medium,
            { Kind: Board.Overload or Ace or ReserveShort } => AlarmPriority.Medium,
            _ => AlarmPriority.High,
        };
}
