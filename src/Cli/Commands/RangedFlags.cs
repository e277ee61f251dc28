using System.CommandLine;
using GridOps.Simulator;

namespace GridOps.Cli;

/// <summary>Options that take the same values as the library's.</summary>
internal static class RangedFlags
{
    public static Option<double?> Number(string name, string valueName, string description, OptionRange range) =>
        Flags.Number(name, valueName, description, range.Least, range.Most);

    public static Option<int?> Whole(string name, string description, OptionRange range) =>
        Flags.Whole(name, description, (int)range.Least, (int)range.Most);
}
