using GridOps.Grid;
using GridOps.Market;

namespace GridOps.Studies;

/// <summary>Cuts a year into windows, each of which starts from the last hour that the one before it keeps (Jain et al., fig. 1).</summary>
internal sealed class YearWindows(Case year, YearSettings settings)
{
    public int Count => (year.Horizon.Days + Days - 1) / Days;

    private int Days => settings.WindowHours / 24;

    /// <summary>The periods that a window keeps.</summary>
    public int Kept(int window) => First(window + 1) - First(window);

    /// <param name="before">The window before, and its schedule.</param>
    public Case Cut(int window, (Case Window, Schedule Schedule)? before)
    {
        var (first, horizon) = (First(window), year.Horizon);
        var last = Math.Min(horizon.Periods, First(window + 1) + horizon.PeriodsIn(settings.OverlapHours));
        var cut = CommitmentWindow.Cut(year, first, last - first);

        // A unit must not be started, or left high, so late that it could not stop for an outage just out of sight.
        Unit Warned(Unit unit, int i)
        {
            var notice = horizon.PeriodsIn(Math.Max(unit.MinUpHours, unit.MaxMw.Highest / unit.RampDown + 1));
            var isDue =
                unit.Status.Mean(last - first) == Unit.Free
                && Enumerable
                    .Range(last + 1, Math.Min(notice, horizon.Periods - last))
                    .Any(t => year.Units[i].Status.Mean(t) == 0);
            return isDue ? unit.WithStatus(cut.Horizon, (t, status) => t == last - first ? 0 : status) : unit;
        }

        cut = cut with { Units = [.. cut.Units.Select(Warned)] };
        if (before is not var (earlier, schedule))
            return cut;
        var kept = schedule.Periods[Kept(window - 1)];
        Unit Carried(Unit unit, int i) =>
            unit with
            {
                InitialHours = schedule.HoursAt(earlier, i, kept.Step),
                InitialMw = kept.On[i] ? Math.Clamp(kept.Output[i], unit.MinMw.Mean(0), unit.MaxMw.Mean(0)) : 0,
            };

        var system = new PowerSystem(earlier);
        int Number(Resource resource) => system.ResourceNumber(resource.Name)!.Value;
        Hydro Refilled(Hydro plant) =>
            plant with
            {
                InitialMw = kept.Output[Number(plant)],
                InitialMwh = system.LevelNumber(Number(plant)) is { } n
                    ? Math.Clamp(kept.Level[n], plant.MinMwh, plant.ReservoirMwh ?? 0)
                    : 0,
            };

        return cut with
        {
            Units = [.. cut.Units.Select(Carried)],
            Hydro = [.. cut.Hydro.Select(Refilled)],
            Interties = [.. cut.Interties.Select(tie => tie with { InitialMw = kept.Output[Number(tie)] })],
            Storage =
            [
                .. cut.Storage.Select(
                    (store, n) =>
                        store with
                        {
                            InitialMwh = Math.Clamp(kept.Level[n], store.MinMwh.Mean(0), store.MaxMwh.Mean(0)),
                        }
                ),
            ],
        };
    }

    private int First(int window) =>
        Math.Min(year.Horizon.Periods, year.Horizon.PeriodOf(year.Horizon.Midnight(Math.Min(year.Horizon.Days, window * Days))));
}
