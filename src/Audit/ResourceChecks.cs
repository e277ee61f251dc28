using GridOps.Grid;

namespace GridOps.Audit;

/// <summary>Every resource but the units, links and reserve requirements, in both markets.</summary>
internal static class ResourceChecks
{
    public static void Check(RunRecord run, State? before, State state, Findings findings)
    {
        for (var i = 0; i < run.System.Resources.Length; i++)
            CheckResource(run, i, before, state, findings);
        foreach (var link in state.Actual.Case.Links)
        {
            var (least, most) = state.OutOfService.Contains(link.Name) ? (0, 0) : (link.MinMw, link.MaxMw);
            if (IsJustBack(run, state, link.Name))
                (least, most) = (Math.Min(least, 0), Math.Max(most, 0));
            findings.Within(Audit.Check.Flows, state.Flows.GetValueOrDefault(link.Name), least, most, state, link.Name, "flow");
        }

        if (state.Step > 0)
            CheckRequirements(run, state, findings);
    }

    /// <summary>What has just come back has not been dispatched yet.</summary>
    private static bool IsJustBack(RunRecord run, State state, string name) =>
        state.IsRealTime
        && state.Deploying
        && run.Events.Exists(happened =>
            happened.Point == state.Step && happened.Element == name && happened.Kind is "return" or "rerate" or "weather"
        );

    /// <summary>A fast unit with a shut-down trajectory stays synchronised through its first period off.</summary>
    private static bool IsRunningDown(RunRecord run, Unit unit, int index, State state) =>
        state.IsRealTime
        && unit is { FastStart: true, ShutdownHours: > 0 }
        && run.Commitment[index].ElementAtOrDefault(state.Period - 1);

    private static void CheckResource(RunRecord run, int i, State? before, State state, Findings findings)
    {
        var resource = state.Actual.Resources[i];
        findings.Require(
            Audit.Check.Limits,
            state.Up[i] >= 0 && state.Down[i] >= 0,
            state,
            resource.Name,
            "a reserve is negative"
        );
        if (resource is Unit)
            return;
        var t = state.Period;
        var (least, most) = state.OutOfService.Contains(resource.Name)
            ? (0, 0)
            : resource switch
            {
                Renewable plant => (
                    Math.Min(state.Read(plant.MinMw), Math.Max(0, state.Read(plant.AvailableMw))),
                    Math.Max(0, state.Read(plant.AvailableMw))
                ),
                FlexibleLoad load => (-Math.Max(0, state.Read(load.DemandMw)), 0),
                Storage storage => (-storage.ChargeMw.Mean(t), storage.DischargeMw.Mean(t)),
                OfferedResource offered => OfferedChecks.Range(offered, i, state),
                EmergencyResource emergency => (0, EmergencyChecks.MostMw(run, emergency, state)),
                _ => throw new InvalidOperationException($"The audit knows no limits of a {resource.GetType().Name}."),
            };

        if (IsJustBack(run, state, resource.Name) || state.Governor[i] < 0)
            least = Math.Min(least, 0);
        findings.Within(
            Audit.Check.Limits,
            state.Output[i],
            least + state.Down[i],
            most - state.Up[i],
            state,
            resource.Name,
            "output, with room for its reserves,"
        );
        findings.AtMost(
            Audit.Check.Limits,
            state.NonSpin[i] + (resource is Storage or Hydro ? 0 : state.Up[i] + state.Down[i]),
            0,
            state,
            resource.Name,
            "reserve that it cannot give"
        );
        if (resource is Storage store)
            StorageChecks.Check(run, store, i, before, state, findings);
        if (resource is Hydro hydro)
            ReservoirChecks.Check(run, hydro, i, before, state, findings);
    }

    private static void CheckRequirements(RunRecord run, State state, Findings findings)
    {
        var system = state.Actual;
        var requirements = system.Case.Reserves.ToDictionary(requirement => requirement.Name);
        ServiceChecks.Check(run, state, findings);
        foreach (
            var own in state
                .Awards.Where(award => requirements.ContainsKey(award.Reserve))
                .GroupBy(award => (award.Resource, requirements[award.Reserve].Upward))
        )
        {
            var ((i, upward), resource) = (own.Key, system.Resources[own.Key.Resource]);
            double Within(double minutes) =>
                own.Where(award => (requirements[award.Reserve].Minutes ?? system.Case.ReserveDeploymentMinutes) <= minutes)
                    .Sum(award => award.Mw);
            if (resource is Unit idle && !state.On[i] && state.Output[i] == 0 && !IsRunningDown(run, idle, i, state))
            {
                findings.Require(
                    Audit.Check.Reserves,
                    own.All(award => requirements[award.Reserve].Offline || award.Mw <= Findings.Tolerance),
                    state,
                    idle.Name,
                    "it is off, and holds a service of running units"
                );
                findings.AtMost(
                    Audit.Check.Reserves,
                    Within(29),
                    idle.QuickStart10Mw,
                    state,
                    idle.Name,
                    "its ten-minute reserve from standstill"
                );
                findings.AtMost(
                    Audit.Check.Reserves,
                    Within(double.PositiveInfinity),
                    Math.Max(idle.QuickStart10Mw, idle.QuickStart30Mw),
                    state,
                    idle.Name,
                    "its reserve from standstill"
                );
                continue;
            }

            findings.AtMost(
                Audit.Check.Reserves,
                own.Where(award => Requirements.IsAgainstOutages(system.Case, requirements[award.Reserve]))
                    .Sum(award => award.Mw),
                upward ? state.Up[i] : state.Down[i],
                state,
                resource.Name,
                "the sum of its quick awards"
            );
            if (resource is not Unit unit)
                continue;
            var room = upward
                ? unit.MaxMw.Mean(state.Period) - state.Output[i]
                : state.Output[i] - Math.Min(0, unit.MinMw.Mean(state.Period));
            findings.AtMost(
                Audit.Check.Reserves,
                Within(double.PositiveInfinity),
                room,
                state,
                unit.Name,
                "the sum of its awards"
            );
            foreach (var minutes in own.Select(award => requirements[award.Reserve].Minutes).OfType<double>())
                findings.AtMost(
                    Audit.Check.Reserves,
                    Within(minutes),
                    unit.ReserveRampPerMinute(upward) * minutes,
                    state,
                    unit.Name,
                    $"reserve due within {minutes} minutes"
                );
        }
    }
}
