namespace GridOps.Grid;

/// <summary>How the grid differs from its case at one time, short of outages: derates, lost wind or sun, and load steps.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record Conditions
{
    /// <summary>Stands for every bus in <see cref="LoadSteps"/>.</summary>
    public const string Everywhere = "system";

    public static Conditions Normal { get; } = new();

    /// <summary>The most MW that each derated resource, line, link or interface can carry.</summary>
    public ImmutableDictionary<string, double> Derates { get; init; } = [];

    /// <summary>The share of its wind or sun that each plant has lost.</summary>
    public ImmutableDictionary<string, double> Losses { get; init; } = [];

    /// <summary>MW added at a bus, or spread over all in proportion to their load.</summary>
    public ImmutableDictionary<string, double> LoadSteps { get; init; } = [];

    public bool IsNormal => Derates.IsEmpty && Losses.IsEmpty && LoadSteps.IsEmpty;

    public Conditions StepLoad(string place, double mw) =>
        (LoadSteps.GetValueOrDefault(place) + mw) is var total && Math.Abs(total) > 1e-9
            ? this with
            {
                LoadSteps = LoadSteps.SetItem(place, total),
            }
            : this with
            {
                LoadSteps = LoadSteps.Remove(place),
            };

    /// <summary>The system as if it had always been so.</summary>
    public PowerSystem Apply(PowerSystem rated)
    {
        if (IsNormal)
            return rated;
        var source = rated.Case;
        Series Capped(string name, Series mw) =>
            Derates.TryGetValue(name, out var most) ? mw.Select(value => Math.Min(value, most)) : mw;
        Series Within(string name, Series mw) =>
            Derates.TryGetValue(name, out var most) ? mw.Select(value => Math.Clamp(value, -most, most)) : mw;
        Series Weather(string name, Series mw) =>
            Capped(name, Losses.TryGetValue(name, out var lost) ? mw.Select(value => value * (1 - lost)) : mw);

        var weights = rated.Demand(load => load.Means.Average()).Select(mw => Math.Max(mw, 1e-9)).ToArray();
        var spread = LoadSteps.GetValueOrDefault(Everywhere) / weights.Sum();
        double Step(Bus bus, int index) =>
            spread * weights[index] + (bus.Name == Everywhere ? 0 : LoadSteps.GetValueOrDefault(bus.Name));
        return new PowerSystem(
            source with
            {
                Buses = [.. source.Buses.Select((bus, index) => bus with { FixedLoadMw = bus.FixedLoadMw + Step(bus, index) })],
                Lines =
                [
                    .. source.Lines.Select(line =>
                        Derates.ContainsKey(line.Name)
                            ? line with
                            {
                                LimitMw = Capped(line.Name, line.LimitMw),
                                EmergencyMw = null,
                            }
                            : line
                    ),
                ],
                Links =
                [
                    .. source.Links.Select(link =>
                        Derates.TryGetValue(link.Name, out var most)
                            ? link with
                            {
                                MinMw = Math.Clamp(link.MinMw, -most, most),
                                MaxMw = Math.Clamp(link.MaxMw, -most, most),
                            }
                            : link
                    ),
                ],
                Interfaces = [.. source.Interfaces.Select(path => path.SelectLimits(mw => Capped(path.Name, mw)))],
                Units =
                [
                    .. source.Units.Select(unit =>
                        Derates.TryGetValue(unit.Name, out var most)
                            ? unit with
                            {
                                MaxMw = Capped(unit.Name, unit.MaxMw),
                                NonSpinMaxMw = Math.Min(unit.NonSpinMaxMw, most),
                                InitialMw = unit.InitialMw > most ? most : unit.InitialMw,
                            }
                            : unit
                    ),
                ],
                Renewables =
                [
                    .. source.Renewables.Select(plant =>
                        plant with
                        {
                            AvailableMw = Weather(plant.Name, plant.AvailableMw),
                            MinMw = Weather(plant.Name, plant.MinMw),
                        }
                    ),
                ],
                Storage =
                [
                    .. source.Storage.Select(store =>
                        store with
                        {
                            ChargeMw = Capped(store.Name, store.ChargeMw),
                            DischargeMw = Capped(store.Name, store.DischargeMw),
                            MinChargeMw = Capped(store.Name, store.MinChargeMw),
                            MinDischargeMw = Capped(store.Name, store.MinDischargeMw),
                        }
                    ),
                ],
                FlexibleLoads =
                [
                    .. source.FlexibleLoads.Select(load => load with { DemandMw = Capped(load.Name, load.DemandMw) }),
                ],
                Hydro =
                [
                    .. source.Hydro.Select(plant =>
                        plant with
                        {
                            MinMw = Capped(plant.Name, plant.MinMw),
                            MaxMw = Capped(plant.Name, plant.MaxMw),
                        }
                    ),
                ],
                Interties =
                [
                    .. source.Interties.Select(tie =>
                        tie with
                        {
                            ImportMw = Within(tie.Name, tie.ImportMw),
                            ExportMw = Within(tie.Name, tie.ExportMw),
                        }
                    ),
                ],
                EmergencyResources =
                [
                    .. source.EmergencyResources.Select(each => each with { MaxMw = Capped(each.Name, each.MaxMw) }),
                ],
            },
            rated
        );
    }
}
