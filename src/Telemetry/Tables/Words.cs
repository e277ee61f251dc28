using System.Text.Json;

namespace GridOps.Telemetry;

/// <summary>How choices are spelt in files and on the command line.</summary>
public static class Words
{
    /// <summary>TimeLimit becomes time-limit.</summary>
    public static string Of<T>(T choice)
        where T : struct, Enum => choice is Market.Formulation ? choice.ToString().ToLowerInvariant() : JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString());
}
