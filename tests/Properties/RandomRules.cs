using CsCheck;
using static GridOps.Tests.RandomCases;

namespace GridOps.Tests;

/// <summary>Now and then gives a random case an interface, fuel prices, and services that follow the grid.</summary>
internal static class RandomRules
{
    public static Gen<Case> AddedTo(Case source) =>
        from limited in Mostly(source, WithInterface(source))
        from priced in Mostly(limited, WithFuel(limited))
        from reserved in Mostly(priced, WithContingencyReserve(priced))
        from ramping in Mostly(reserved, WithFlexibleRamp(reserved), 4)
        select ramping;

    private static Gen<Case> WithInterface(Case source)
    {
        string[] branches = [.. source.Lines.Select(line => line.Name), .. source.Links.Select(link => link.Name)];
        return Gen.Select(
            Gen.Int[-1, 1].Array[branches.Length],
            Between(10, 70),
            Between(0, 40),
            OneIn(4),
            (signs, forward, reverse, isSoft) =>
            {
                var path = new TransmissionInterface("P0", forward, reverse)
                {
                    Lines = [.. branches.Where((_, i) => signs[i] > 0)],
                    ReversedLines = [.. branches.Where((_, i) => signs[i] < 0)],
                    OverloadCost = isSoft ? (Series)200 : null,
                };
                return signs.All(sign => sign == 0) ? source : source with { Interfaces = [path] };
            }
        );
    }

    /// <summary>The last unit burns the priced fuel, and all pay for their CO₂.</summary>
    private static Gen<Case> WithFuel(Case source) =>
        Gen.Select(Between(0.2, 1).Array[source.Horizon.Periods], Between(0, 10), Between(0, 60), (prices, carbon, mmbtu) =>
        {
            var burning = source.Units[^1] with
            {
                Fuel = "gas",
                Co2TonnesPerMwh = 0,
                NoLoadMmbtuPerHour = mmbtu,
                StartupMmbtu = 2 * mmbtu,
            };
            return source with
            {
                Units = source.Units.SetItem(source.Units.Length - 1, burning),
                Fuels = [new FuelPrice("gas", Series.OfBlocks(prices)) { Co2TonnesPerMmbtu = 0.05 }],
                CarbonPrice = carbon,
            };
        });

    private static Gen<Case> WithContingencyReserve(Case source) =>
        Gen.Select(
            Between(0, 0.1),
            Mostly(0.0, Between(0.1, 0.6), 2),
            Mostly(0.0, Between(0.3, 1), 2),
            OneIn(4),
            (load, loss, kept, isAdded) =>
            {
                var total = new ReserveRequirement("total", 0)
                {
                    LoadShare = load,
                    GenerationShare = load,
                    LargestLossShare = loss,
                    IsTotal = !isAdded,
                    Curve = [new(3, 250)],
                    ShortfallCost = 400,
                };
                var spinning = new ReserveRequirement("spinning", 1)
                {
                    LoadShare = load,
                    LargestLossShare = loss / 2,
                    CountsToward = total.Name,
                    ShortfallCost = 100,
                    ShedBelowShare = kept,
                };
                return Serving(source, spinning, total);
            }
        );

    private static Gen<Case> WithFlexibleRamp(Case source) =>
        Gen.Select(Between(0, 8), Gen.OneOf(5, 15, 60), Between(50, 247), (uncertainty, minutes, cap) =>
        {
            var up = new ReserveRequirement("ramp-up", uncertainty)
            {
                IsFlexibleRamp = true,
                Minutes = minutes,
                ShortfallCost = cap,
            };
            return Serving(source, up, up with { Name = "ramp-down", Upward = false });
        });

    private static Case Serving(Case source, params ReserveRequirement[] services)
    {
        var names = services.Select(service => service.Name);
        Resource Listed(Resource each, int _) =>
            each is Unit or Storage or Hydro ? each with { Reserves = [.. each.Reserves, .. names] } : each;
        return source.SelectResources(Listed) with { Reserves = [.. source.Reserves, .. services] };
    }
}
