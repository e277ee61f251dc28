using System.Numerics;
using GridOps.Grid;
using GridOps.Telemetry;

namespace GridOps.Studies;

/// <summary>Checks a design by plain arithmetic and an AC power flow, with nothing of the program that made it.</summary>
internal static class DesignChecks
{
    public static Design Apply(Design design, Feeder feeder)
    {
        var network = new PowerSystem(DesignCase.Of(design));
        var hours = design.Hours.Select(hour =>
            Flow(design, feeder, network, hour) with
            {
                Outages = [.. Outages(design, hour)],
            }
        );
        design = design with { Hours = [.. hours] };
        return design with { Warnings = [.. design.Warnings, .. Warnings(design)] };
    }

    /// <summary>Trips each unit, array and battery in turn.</summary>
    private static IEnumerable<SiteOutage> Outages(Design design, DesignHour hour)
    {
        var (site, sources, dropped) = (design.Site, new List<SiteOutage>(), 0.0);
        var before = design.Hours.First(other =>
            ReferenceEquals(other.Day, hour.Day) && (other.Hour + 1) % SiteDay.Hours == hour.Hour
        );
        foreach (var (i, built) in design.Installed.Index())
        {
            var now = hour.Running[i];
            switch (built.Technology)
            {
                case Engine engine:
                    foreach (var (unit, kw) in now.UnitKw.Index())
                        sources.Add(
                            new(i, built.UnitName(unit), kw, Math.Min(engine.UnitKw - kw, engine.RiseKw(site.RampSeconds)))
                        );
                    break;
                case Store { Carrier: Carrier.Electric } store:
                    var usable = Math.Min(now.LevelKwh, before.Running[i].LevelKwh) - store.MinLevel * built.Size;
                    var ready =
                        store.DischargeEfficiency
                        * Math.Min(store.DischargePerHour * built.Size, usable * 3600 / site.HoldSeconds);
                    sources.Add(new(i, built.Name, now.Kw, ready - now.Kw));
                    break;
                case Converter { Kind: ConverterKind.Photovoltaic }:
                    sources.Add(new(i, built.Name, now.Kw, 0));
                    break;
                case Converter { Kind: ConverterKind.ElectricChiller } chiller:
                    dropped += now.Kw / chiller.Efficiency;
                    break;
            }
        }

        var reserve = dropped + sources.Sum(source => source.ReserveKw);
        return sources.Select(source => source with { ReserveKw = reserve - source.ReserveKw });
    }

    /// <summary>The first node holds its voltage, and makes up the losses.</summary>
    private static DesignHour Flow(Design design, Feeder feeder, PowerSystem network, DesignHour hour)
    {
        var site = design.Site;
        var kva = site
            .Nodes.Select((node, i) => -hour.Day.Load(Carrier.Electric, i, hour.Hour) * new Complex(1, node.KvarPerKw))
            .ToArray();
        var supply = new Complex(1, feeder.KvarPerKw(hour.Day, hour.Hour));
        foreach (var (built, now) in design.Installed.Zip(hour.Running))
            kva[feeder.NodeNumber(built.Node.Name)] += built.Technology.Yield(Carrier.Electric) * now.Kw * supply;
        List<AcBus> buses = [.. kva.Select(injection => new AcBus(injection / 1000))];
        buses[0] = buses[0] with { VoltagePu = site.ReferenceVoltagePu, SlackWeight = 1 };
        var flow = new AcPowerFlow(network, network.Network, buses);
        return flow.Converged
            ? hour with
            {
                AcVoltagePu = [.. buses.Select((_, node) => flow.Voltage(node).Magnitude)],
                LossesKw = 1000 * flow.LossesMw,
            }
            : hour;
    }

    private static IEnumerable<string> Warnings(Design design)
    {
        var site = design.Site;
        static string When(DesignHour hour) => $"hour {hour.Hour + 1} of the {hour.Day.Name} day";
        if (design.Hours.FirstOrDefault(hour => hour.AcVoltagePu.IsEmpty) is { } unsolved)
            yield return $"The AC power flow of {When(unsolved)} has no solution, so the feeder could not carry it.";
        var (excess, when, at) = design
            .Hours.SelectMany(hour =>
                hour.AcVoltagePu.Select((pu, node) => (Math.Max(site.MinVoltagePu - pu, pu - site.MaxVoltagePu), hour, node))
            )
            .DefaultIfEmpty()
            .MaxBy(voltage => voltage.Item1);
        if (excess > 1e-4)
            yield return $"The AC voltage at node {site.Nodes[at].Name} is {when.AcVoltagePu[at]:0.0000} pu in {When(when)}, outside its limits. Narrow the limits by that much.";
        if (!design.Installed.Any(built => built.Technology is Engine))
            yield return "It has no engine, and typical days have their mean sun. A run of dark days would outlast its batteries.";
        if (design.Secure && design.Hours.FirstOrDefault(hour => hour.Outages.Any(hour.IsExposedTo)) is { } exposed)
            yield return $"The outage of {exposed.Outages.First(exposed.IsExposedTo).Name} is not covered in {When(exposed)}.";
    }
}
