using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>The CAISO system on one recorded day, for what takes a case by its name, as a drill does.</summary>
internal static class CaisoDay
{
    public const string Name = "caiso";

    /// <exception cref="InputException">The day is not given, or is neither built in nor in the recordings.</exception>
    public static Case Read(CaseSettings settings, Action<string> warn)
    {
        var builtIn = string.Join(" or ", BuiltInDays.Dates);
        var date = settings.Date ?? throw new InputException($"{Name}: it needs a day. Give one, such as {builtIn}.");
        var reader = new ReplayReader(new ReplaySettings(date) { Case = settings }, _ => { }, warn);
        List<string> recordings = [.. settings.LoadFiles, .. settings.RenewablesFiles];
        var (inputs, _) = (recordings.Count > 0 ? reader.Read(recordings) : reader.ReadBuiltIn())
            ?? throw new InputException(
                $"{Name}: {date:yyyy-MM-dd} is not built in. Give its recordings as the load, or choose {builtIn}."
            );
        return CaisoSystem.Build(inputs, warn);
    }
}
