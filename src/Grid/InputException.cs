namespace GridOps.Grid;

/// <summary>Input that cannot be used. The message names the place, the cause and the remedy, and is fit to show as it is.</summary>
public class InputException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>A case whose data contradict each other. A reader uses <see cref="Element"/> to point at the row.</summary>
public sealed class CaseException(object? element, string name, string cause) : InputException($"{name}: {cause}")
{
    public object? Element { get; } = element;

    public string Cause { get; } = cause;
}
