namespace GridOps;

/// <summary>A case, file, option, event or folder that cannot be used. The message names the place, the cause and the remedy.</summary>
public sealed class ScenarioException : Exception
{
    internal ScenarioException(Exception cause)
        : base(cause.Message, cause) { }
}
