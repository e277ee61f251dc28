using CsCheck;

namespace GridOps.Tests;

/// <summary>The order of rows, the names and the unit of power are no part of a case's physics.</summary>
public class SamenessTests : Scratch
{
    private static Case Shuffled(Case source, int seed)
    {
        var random = new Random(seed);
        ImmutableArray<T> Mixed<T>(ImmutableArray<T> rows) => [.. rows.OrderBy(_ => random.Next())];
        return source with
        {
            Buses = Mixed(source.Buses),
            Lines = Mixed(source.Lines),
            Links = Mixed(source.Links),
            Units = Mixed(source.Units),
            Renewables = Mixed(source.Renewables),
            Hydro = Mixed(source.Hydro),
            Interties = Mixed(source.Interties),
            EmergencyResources = Mixed(source.EmergencyResources),
            Reserves = Mixed(source.Reserves),
        };
    }

    /// <summary>The new names sort the other way round.</summary>
    private static string Renamed(string name) =>
        name == Conditions.Everywhere ? name : $"{(char)('z' - name[^1] % 10)} é,{name}";

    private static Case Renamed(Case source) =>
        source.SelectResources((each, _) => each with { Name = Renamed(each.Name), Bus = Renamed(each.Bus) }) with
        {
            Buses = [.. source.Buses.Select(bus => bus with { Name = Renamed(bus.Name) })],
            Lines =
            [
                .. source.Lines.Select(line =>
                    line with
                    {
                        Name = Renamed(line.Name),
                        From = Renamed(line.From),
                        To = Renamed(line.To),
                    }
                ),
            ],
            Links =
            [
                .. source.Links.Select(link =>
                    link with
                    {
                        Name = Renamed(link.Name),
                        From = Renamed(link.From),
                        To = Renamed(link.To),
                    }
                ),
            ],
            Interfaces =
            [
                .. source.Interfaces.Select(path =>
                    path with
                    {
                        Lines = [.. path.Lines.Select(Renamed)],
                        ReversedLines = [.. path.ReversedLines.Select(Renamed)],
                    }
                ),
            ],
            Quotas = [.. source.Quotas.Select(quota => quota with { Units = [.. quota.Units.Select(Renamed)] })],
        };

    /// <summary>Every MW and MWh times a factor, and every cost in $ or $/h with it, so that prices stay.</summary>
    private static Case Scaled(Case source, double factor)
    {
        Series Times(Series series) => series.Select(value => factor * value);
        CostCurve Curve(CostCurve curve) =>
            curve is PolynomialCost cost
                ? new PolynomialCost(factor * cost.Constant, cost.Linear, cost.Quadratic / factor)
                : new PiecewiseCost([
                    .. ((PiecewiseCost)curve).Points.Select(point => new CostPoint(Times(point.Mw), Times(point.Cost))),
                ]);
        T Offered<T>(T resource)
            where T : OfferedResource =>
            resource with
            {
                Blocks = [.. resource.Blocks.Select(block => block with { UpToMw = Times(block.UpToMw) })],
                MinDailyMwh = resource.MinDailyMwh is { } least ? Times(least) : null,
                MaxDailyMwh = resource.MaxDailyMwh is { } most ? Times(most) : null,
            };
        Hydro Watered(Hydro plant) =>
            Offered(plant) with
            {
                MinMw = Times(plant.MinMw),
                MaxMw = Times(plant.MaxMw),
                InflowMw = Times(plant.InflowMw),
                ReservoirMwh = factor * plant.ReservoirMwh,
                InitialMwh = factor * plant.InitialMwh,
                EndMinMwh = factor * plant.EndMinMwh,
            };
        return source.WithLoad(Bus.SystemZone, Times(source.Loads[Bus.SystemZone])) with
        {
            PeakMw = factor * source.PeakMw,
            BaseMva = factor * source.BaseMva,
            Dynamics = source.Dynamics with { InterconnectionMwPerHz = factor * source.Dynamics.InterconnectionMwPerHz },
            Lines = [.. source.Lines.Select(line => line with { LimitMw = Times(line.LimitMw) })],
            Links = [.. source.Links.Select(link => link with { MinMw = factor * link.MinMw, MaxMw = factor * link.MaxMw })],
            Units =
            [
                .. source.Units.Select(unit =>
                    unit with
                    {
                        MinMw = Times(unit.MinMw),
                        MaxMw = Times(unit.MaxMw),
                        Cost = Curve(unit.Cost),
                        RampUp = factor * unit.RampUp,
                        RampDown = factor * unit.RampDown,
                        ReserveRamp = factor * unit.ReserveRamp,
                        NonSpinMaxMw = factor * unit.NonSpinMaxMw,
                        InitialMw = factor * unit.InitialMw,
                        StartupCosts = [.. unit.StartupCosts.Select(start => start with { Cost = factor * start.Cost })],
                        ShutdownCost = factor * unit.ShutdownCost,
                        NoLoadMmbtuPerHour = factor * unit.NoLoadMmbtuPerHour,
                        StartupMmbtu = factor * unit.StartupMmbtu,
                    }
                ),
            ],
            Renewables =
            [
                .. source.Renewables.Select(plant =>
                    plant with
                    {
                        CapacityMw = factor * plant.CapacityMw,
                        AvailableMw = Times(plant.AvailableMw),
                        MinMw = Times(plant.MinMw),
                    }
                ),
            ],
            Storage =
            [
                .. source.Storage.Select(battery =>
                    battery with
                    {
                        ChargeMw = Times(battery.ChargeMw),
                        DischargeMw = Times(battery.DischargeMw),
                        MaxMwh = Times(battery.MaxMwh),
                        MinMwh = Times(battery.MinMwh),
                        InitialMwh = factor * battery.InitialMwh,
                        EndMinMwh = factor * battery.EndMinMwh,
                    }
                ),
            ],
            FlexibleLoads = [.. source.FlexibleLoads.Select(load => load with { DemandMw = Times(load.DemandMw) })],
            Hydro = [.. source.Hydro.Select(Watered)],
            Interties =
            [
                .. source.Interties.Select(tie =>
                    Offered(tie) with
                    {
                        ImportMw = Times(tie.ImportMw),
                        ExportMw = Times(tie.ExportMw),
                    }
                ),
            ],
            EmergencyResources = [.. source.EmergencyResources.Select(each => each with { MaxMw = Times(each.MaxMw) })],
            Interfaces = [.. source.Interfaces.Select(path => path.SelectLimits(Times))],
            Reserves =
            [
                .. source.Reserves.Select(service =>
                    service with
                    {
                        Mw = Times(service.Mw),
                        Curve = [.. service.Curve.Select(step => step with { ShortMw = factor * step.ShortMw })],
                    }
                ),
            ],
            Quotas = [.. source.Quotas.Select(quota => quota with { PerDay = factor * quota.PerDay })],
        };
    }

    /// <summary>
    /// The day ahead has one optimal cost. Real time is held to it where the two schedules are the same, and so no tie was broken
    /// differently; what its own ties change, such as the hour in which a battery discharges, is within 2% of the energy's worth.
    /// </summary>
    [Fact]
    public void The_order_of_rows_the_names_and_the_scale_change_nothing_but_ties() =>
        RandomRun.Check(Gen.Select(RandomRun.Quiet, Gen.Int[1, 1000], Gen.OneOf(0.0625, 1.0, 64.0)), 20, drawn =>
        {
            var (run, seed, factor) = drawn;
            var other = run with { Case = Renamed(Shuffled(Scaled(run.Case, factor), seed)) };
            var folder = In($"{Guid.NewGuid():N}");
            var one = run.Play(folder);
            var two = other.Play($"{folder}-other");
            Assert.Equal(one?.DayAhead.Status, two?.DayAhead.Status);
            if (one is not { DayAhead.Status: "optimal" })
                return;
            Assert.Empty(RandomRun.Violations($"{folder}-other"));

            // The chords of quadratic costs, and the $0.001/MW that keeps free reserve in bounds, are worth less than a dollar here.
            Assert.True(
                Math.Abs(one.DayAhead.TotalCost - two.DayAhead.TotalCost / factor) < 1,
                $"The schedules cost {one.DayAhead.TotalCost} and {two.DayAhead.TotalCost / factor}."
            );
            IEnumerable<double> Scheduled(string results) =>
                Rows(results, "schedule.csv")
                    .OrderBy(row => row.Text("unit")[^2..], StringComparer.Ordinal)
                    .SelectMany(row =>
                        new[] { row.Number("output_mw"), row.Number("reserve_up_mw"), row.Number("reserve_down_mw") }
                    );
            if (Scheduled(folder).Zip(Scheduled($"{folder}-other")).Any(mw => Math.Abs(mw.First - mw.Second / factor) > 1e-3))
                return;
            const double DearestEnergy = 80;
            var mwh = 0.02 * one.RealTime.LoadMwh;
            Assert.True(
                Math.Abs(one.RealTime.LoadShedMwh - two.RealTime.LoadShedMwh / factor) <= mwh / 10,
                $"They shed {one.RealTime.LoadShedMwh} and {two.RealTime.LoadShedMwh / factor} MWh."
            );
            Assert.True(
                Math.Abs(one.RealTime.TotalCost - two.RealTime.TotalCost / factor) <= DearestEnergy * mwh,
                $"The days cost {one.RealTime.TotalCost} and {two.RealTime.TotalCost / factor}."
            );
        });
}
