namespace GridOps.Grid;

/// <summary>What interfaces, fuels and the rules of reserve requirements must satisfy. Fields are named as the case folder's columns.</summary>
internal static class RuleChecks
{
    private const int MostRampMinutes = 180;

    // $/MMBtu and $/t, far above any that was ever paid.
    private const double HighestPrice = 1e6;

    /// <param name="equipment">The names that are taken, since an event finds its element by name.</param>
    public static void CheckInterfaces(Case source, HashSet<string> equipment)
    {
        var branches = source.Lines.Select(line => line.Name).Concat(source.Links.Select(link => link.Name)).ToHashSet();
        foreach (var path in source.Interfaces)
        {
            var subject = Subject.Named(path, path.Name, equipment);
            subject.NotNegative(
                ("forward_mw", path.ForwardMw),
                ("reverse_mw", path.ReverseMw),
                ("overload_cost", path.OverloadCost ?? 0)
            );
            var members = new HashSet<string>();
            foreach (var name in path.Lines.Concat(path.ReversedLines))
            {
                if (!branches.Contains(name))
                    subject.Require(false, $"'{name}' is no line or link. The nearest are {Names.Nearest(name, branches)}.");
                subject.Require(members.Add(name), $"it lists '{name}' twice. Keep one.");
            }

            subject.Require(members.Count > 0, "it has no lines. List them under lines or reversed_lines, separated by |.");
        }
    }

    public static void CheckFuels(Case source)
    {
        new Subject(null, source.Name).Within("carbon_price", source.CarbonPrice.Highest, 0, HighestPrice);
        var names = new HashSet<string>();
        foreach (var fuel in source.Fuels)
        {
            var subject = Subject.Named(fuel, fuel.Fuel, names);
            subject.Within("price", fuel.Price.Lowest, -HighestPrice, HighestPrice);
            subject.Within("price", fuel.Price.Highest, -HighestPrice, HighestPrice);
            subject.Require(
                fuel.Co2TonnesPerMmbtu is >= 0 and <= 1,
                $"co2_t_per_mmbtu is {fuel.Co2TonnesPerMmbtu}. Give tonnes, from 0 to 1: natural gas emits 0.0531."
            );
            subject.Require(
                source.Units.Any(unit => unit.Fuel == fuel.Fuel && unit.FuelUse() != default),
                "no unit burns it. Give its units this name as their fuel, and a heat_rate, in units.csv."
            );
        }
    }

    public static void CheckRequirements(Case source)
    {
        foreach (var service in source.Reserves)
        {
            var subject = new Subject(service, service.Name);
            subject.Within("load_share", service.LoadShare, 0, 1);
            subject.Within("generation_share", service.GenerationShare, 0, 1);
            subject.Within("largest_loss_share", service.LargestLossShare, 0, 2);
            subject.Within("shed_below_share", service.ShedBelowShare, 0, 1);
            subject.Require(
                service.ShedBelowShare == 0 || service is { Upward: true, DayAheadOnly: false, IsFlexibleRamp: false },
                "load is shed only for upward reserve that real time holds. Leave shed_below_share blank."
            );
            var lower = source.Reserves.FirstOrDefault(other => other.Name == service.CountsToward);
            subject.Require(
                !service.IsTotal || lower is null or { IsTotal: true },
                $"it is a total, and counts toward '{service.CountsToward}', which is none. Make that a total too."
            );
            subject.Require(
                lower is null || lower.IsFlexibleRamp == service.IsFlexibleRamp,
                "flexible ramping and reserve do not stand in for each other. Leave counts_toward blank."
            );
            if (service.IsFlexibleRamp)
                CheckFlexibleRamp(subject, service);
        }
    }

    private static void CheckFlexibleRamp(Subject subject, ReserveRequirement service)
    {
        subject.Require(
            service.Minutes is > 0 and <= MostRampMinutes && service.Minutes % Horizon.PointMinutes == 0,
            $"a flexible ramp needs its minutes. Give a multiple of {Horizon.PointMinutes}, up to {MostRampMinutes}."
        );
        subject.Require(!service.Regulation, "it is both a flexible ramp and regulation. Make it one of them.");
    }
}
