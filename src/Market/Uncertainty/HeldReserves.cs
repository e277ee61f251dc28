using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>A schedule's reserves, as the given first stage of another model.</summary>
internal static class HeldReserves
{
    /// <summary>MW. A solver's answer may be a hair outside its rows, so that much less is held.</summary>
    public const double Leeway = 2e-6;

    // MW above what is held, which reaches well past the solver's answer.
    private const double LeewayAbove = 3 * Leeway;

    public static List<Snapshot> Of(Model model, PowerSystem system, Schedule schedule) =>
        [
            .. schedule.Periods.Select(period =>
            {
                static double Held(double mw) => Math.Max(0, mw - Leeway);
                var source = system.Case;
                var awards = period.Awards.ToLookup(award => award.Resource);
                var step = new Snapshot(
                    model,
                    system,
                    system.Network,
                    Moment.OfPeriod(system.Horizon, period.Step, schedule.Formulation),
                    new Penalties()
                );
                for (var i = 0; i < system.Resources.Length; i++)
                {
                    double Slow(bool upward) =>
                        awards[i]
                            .Where(award =>
                                period.On[i]
                                && source.Reserves[award.Requirement].Upward == upward
                                && !source.IsDeployable(award.Requirement)
                            )
                            .Sum(award => award.Mw);
                    step.ReserveUp[i] = Held(period.ReserveUp[i]);
                    step.ReserveDown[i] = Held(period.ReserveDown[i]);
                    step.NonSpin[i] = period.NonSpin[i];
                    var nextPeriod = awards[i]
                        .Where(award => period.On[i] && Band.IsForNextPeriod(source.Reserves[award.Requirement], system.Horizon));
                    step.Bands[i] = new Band(Held(period.ReserveUp[i] + Slow(true)), Held(period.ReserveDown[i] + Slow(false)))
                    {
                        UpNextPeriod = Held(nextPeriod.Sum(award => award.Mw)),
                    };
                }

                return step;
            }),
        ];

    /// <summary>Binds a commitment to the schedule's reserves, so that only its dispatch is left to choose.</summary>
    public static void Keep(CommitmentModel commitment, Schedule schedule)
    {
        foreach (var (step, held) in commitment.Periods.Steps.Zip(Of(commitment.Model, commitment.System, schedule)))
        {
            static IEnumerable<Linear> All(Snapshot each) =>
                [
                    .. each.ReserveUp,
                    .. each.ReserveDown,
                    .. each.NonSpin,
                    .. each.Bands.SelectMany(band => new[] { band.Up, band.Down }),
                ];
            foreach (var (reserve, given) in All(step).Zip(All(held)))
                commitment.Model.Require((reserve - given).Within(-Leeway, LeewayAbove));
        }
    }
}
