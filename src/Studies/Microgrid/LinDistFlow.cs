using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Studies;

/// <summary>The lossless power flow of a radial feeder (Mashayekh et al. 2018, eq. 3 to 9).</summary>
internal static class LinDistFlow
{
    private const double KvaPerUnit = 1000;

    /// <summary>Balances the feeder within its limits, and returns the square of each node's voltage.</summary>
    /// <param name="supply">What each node's equipment gives, less what it takes, in kW.</param>
    public static Linear[] Require(Model model, Feeder feeder, SiteDay day, int hour, Linear[] supply)
    {
        var (site, ratio) = (feeder.Site, feeder.KvarPerKw(day, hour));

        // Each line carries the load below it, less the supply below it. Lines above the same supply share one variable.
        var kw = site.Nodes.Select((_, node) => day.Load(Carrier.Electric, node, hour)).ToArray();
        var kvar = site.Nodes.Select((node, i) => node.KvarPerKw * kw[i]).ToArray();
        var (below, merged) = (supply.ToArray(), supply.Select(own => !own.IsConstant).ToArray());
        foreach (var (line, upstream, node) in feeder.Branches.Reverse())
        {
            if (merged[node])
            {
                var sum = model.Free();
                model.Require(sum.EqualTo(below[node]));
                below[node] = sum;
            }

            LimitPower(model, line, below[node], kw[node], kvar[node], ratio);
            merged[upstream] |= !below[upstream].IsConstant && !below[node].IsConstant;
            (kw[upstream], kvar[upstream], below[upstream]) = (
                kw[upstream] + kw[node],
                kvar[upstream] + kvar[node],
                below[upstream] + below[node]
            );
        }

        model.Require(below[0].EqualTo(kw[0]));
        var squared = new Linear[site.Nodes.Length];
        squared[0] = site.ReferenceVoltagePu * site.ReferenceVoltagePu;
        foreach (var (line, upstream, node) in feeder.Branches)
        {
            var (r, x) = feeder.PerUnit(line);
            squared[node] = squared[upstream] - 2 / KvaPerUnit * (r * kw[node] + x * kvar[node] - (r + x * ratio) * below[node]);

            // Scaled, so that the solver's tolerance is as fine here as for a kW.
            model.Require(
                (KvaPerUnit * squared[node]).Within(
                    KvaPerUnit * Math.Pow(site.MinVoltagePu, 2),
                    KvaPerUnit * Math.Pow(site.MaxVoltagePu, 2)
                )
            );
        }

        return squared;
    }

    /// <summary>The octagon whose corners lie on the line's circle, two of them on each axis (eq. 9).</summary>
    private static void LimitPower(Model model, SiteLine line, Linear supply, double kw, double kvar, double ratio)
    {
        var reach = line.LimitKva * Math.Cos(Math.PI / 8);
        for (var edge = 0; edge < 4 && double.IsFinite(reach); edge++)
        {
            var (sin, cos) = Math.SinCos((edge + 0.5) * Math.PI / 4);
            model.Require((cos * kw + sin * kvar - (cos + sin * ratio) * supply).Within(-reach, reach));
        }
    }
}
