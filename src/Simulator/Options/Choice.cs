using GridOps.Grid;

namespace GridOps.Simulator;

/// <summary>Turns a user's choice into the engine's of the same name, so that users need no second namespace.</summary>
internal static class Choice
{
    /// <exception cref="InputException">The value is none of its enum's.</exception>
    public static T As<T>(Enum choice)
        where T : struct, Enum
    {
        var type = choice.GetType();
        if (!Enum.IsDefined(type, choice))
            throw new InputException($"{choice} is no {type.Name}. Give one of {string.Join(", ", Enum.GetNames(type))}.");
        return Enum.Parse<T>(choice.ToString());
    }

    public static T? IfGiven<T>(Enum? choice)
        where T : struct, Enum => choice is null ? null : As<T>(choice);
}
