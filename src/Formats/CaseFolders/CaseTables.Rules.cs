using GridOps.Grid;

namespace GridOps.Formats;

// The tables of interfaces and fuels.
internal static partial class CaseTables
{
    public static CaseTable<TransmissionInterface> Interfaces { get; } =
        new CaseTable<TransmissionInterface>("interfaces.csv", "interface", i => i.Name, name => new(name, 0, 0))
            .Varying("forward_mw", i => i.ForwardMw, (i, v) => i with { ForwardMw = v }, unbounded: true)
            .Varying("reverse_mw", i => i.ReverseMw, (i, v) => i with { ReverseMw = v }, unbounded: true)
            .Optional()
            .Text("lines", i => string.Join('|', i.Lines), (i, v) => i with { Lines = NamesIn(v) })
            .Text("reversed_lines", i => string.Join('|', i.ReversedLines), (i, v) => i with { ReversedLines = NamesIn(v) })
            .Varying("overload_cost", i => i.OverloadCost, (i, v) => i with { OverloadCost = v });

    public static CaseTable<FuelPrice> Fuels { get; } =
        new CaseTable<FuelPrice>("fuels.csv", "fuel", f => f.Fuel, name => new(name, 0))
            .Varying("price", f => f.Price, (f, v) => f with { Price = v })
            .Optional()
            .Number("co2_t_per_mmbtu", f => f.Co2TonnesPerMmbtu, (f, v) => f with { Co2TonnesPerMmbtu = v });

    private static ImmutableArray<string> NamesIn(string cell) => [.. cell.Split('|', StringSplitOptions.TrimEntries)];
}
