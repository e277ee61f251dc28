using System.Globalization;
using System.Text.Json;
using GridOps.Grid;
using GridOps.Market;

namespace GridOps.Operations;

/// <summary>Turns a command into what it does to the grid as it stands, or says why it cannot be done.</summary>
internal sealed class Desk(GridState grid, Switchyard yard, OperatingPoint now, ConsoleCommand command)
{
    private const double LeastServedMw = 0.01;
    private const double AllOfItMw = 1e9;

    // An operator is shown loads to a tenth of a MW, and may ask for all of what is shown.
    private const double RoundedAwayMw = 0.05;

    private static readonly Dictionary<string, EventVerb> Injections = Enum.GetValues<EventVerb>()
        .ToDictionary(verb => JsonNamingPolicy.KebabCaseLower.ConvertName($"{verb}"));

    private static readonly string[] Actions =
    [
        "deploy",
        "start",
        "stop",
        "setpoint",
        "release",
        "open",
        "close",
        "curtail",
        "shed",
        "restore",
        "declare",
        "agc",
        "schedule",
        "call",
    ];

    private readonly OperatingPlan _plan = grid.Plan;
    private readonly PowerSystem _system = grid.Plan.System;

    /// <summary>What the person is told.</summary>
    public string Answer { get; private set; } = "Done.";

    /// <summary>Whether earlier orders wait for the clock, and may yet upset the balance.</summary>
    public bool HasOrdersWaiting { get; init; }

    public int DrillEnd { get; init; } = int.MaxValue;

    private int Next => command.Seconds + DynamicPlant.StepSeconds;

    /// <summary>The point that the plant is on its way to in the next step.</summary>
    private int Point => (Next + Horizon.PointSeconds - 1) / Horizon.PointSeconds;

    public static bool IsInstructors(string verb) => Injections.ContainsKey(verb) || verb == "automatic";

    public static bool IsOperators(string verb) => Actions.Contains(verb);

    /// <exception cref="InputException">It is not possible.</exception>
    public IReadOnlyList<Disturbance> Effects()
    {
        if (Injections.TryGetValue(command.Verb, out var verb))
            return Inject(verb);
        var (kind, element, amount) = command.Verb switch
        {
            "automatic" => Automatic(),
            "declare" => Declare(),
            "deploy" => Deploy(),
            "agc" => Agc(),
            "schedule" => Schedule(),
            "call" => Call(),
            "start" or "stop" => StartOrStop(),
            "setpoint" => Override(),
            "release" => Release(),
            "open" or "close" => Switch(),
            "curtail" => Curtail(),
            "shed" or "restore" => ShedOrRestore(),
            _ => throw Refuse($"'{command.Verb}' is not an action. Choose from {string.Join(", ", Actions)}."),
        };
        return
        [
            new Disturbance(Next, kind, element)
            {
                Amount = amount,
                Cause = kind == DisturbanceKind.Automatic ? Causes.Instructor : Causes.Operator,
            },
        ];
    }

    private static InputException Refuse(string reason) => new(char.ToUpperInvariant(reason[0]) + reason[1..]);

    private List<Disturbance> Inject(EventVerb verb)
    {
        var time = command.At is null ? Next : EventOrder.SecondsAt(command.At, _system.Horizon, Refuse);
        if (time < command.Seconds)
            throw Refuse($"{command.At} has passed. Choose a later time, or leave it empty for now.");
        if (time > DrillEnd)
            throw Refuse($"The drill ends at {_system.Horizon.TimeAfter(DrillEnd):HH:mm}. Choose an earlier time.");
        var order = new EventOrder(verb, command.Target, Refuse) { Amount = command.Amount, For = command.For };
        var effects = order.At(time, _plan.Rated);
        if (command.At is null && effects.Count > 0)
        {
            var first = effects.TakeWhile(effect => effect.Kind == effects[0].Kind).ToList();
            if (verb == EventVerb.Trip && first.All(effect => _plan.OutOfService.Contains(effect.Element)))
                throw Refuse($"{command.Target} is already out.");
            if (verb == EventVerb.Return && !first.Any(effect => _plan.OutOfService.Contains(effect.Element)))
                throw Refuse($"{command.Target} is not out.");
        }

        return
        [
            .. effects.Select(effect => effect.Cause == Causes.Scripted ? effect with { Cause = Causes.Instructor } : effect),
        ];
    }

    private (DisturbanceKind, string, double) Automatic() => (DisturbanceKind.Automatic, Conditions.Everywhere, IsOn() ? 1 : 0);

    private bool IsOn() => command.Target is "on" or "off" ? command.Target == "on" : throw Refuse("Say on or off.");

    private (DisturbanceKind, string, double) Agc()
    {
        if (IsOn() == yard.IsAgcOn && !HasOrdersWaiting)
            throw Refuse($"AGC is already {command.Target}.");
        Answer = IsOn() ? "AGC holds the ACE at 0 with the units that are free. It does not look at lines." : "AGC is off.";
        return (DisturbanceKind.Agc, Conditions.Everywhere, IsOn() ? 1 : 0);
    }

    private (DisturbanceKind, string, double) Schedule()
    {
        var resources = ResourceModels.Of(_system);
        var tie = resources[Resource("intertie", resources.Interties.Contains)];
        if (!tie.IsOn(_plan, Point))
            throw Refuse($"{tie.Name} is out of service.");
        var (least, most) = tie.Limits(_system.Horizon, Point, 0);
        var mw = Number($"an import from {least:0.#} to {most:0.#} MW", value => value >= least && value <= most + RoundedAwayMw);
        var reached = _system.Horizon.TimeOf(Point + InterchangeOrder.RampPoints);
        Answer = $"{tie.Name} ramps to {mw:0.#} MW by {reached:HH:mm}, and keeps that schedule.";
        return (DisturbanceKind.Schedule, tie.Name, mw);
    }

    private (DisturbanceKind, string, double) Call()
    {
        var all = ResourceModels.Of(_system).ForEmergencies;
        var index = Resource("demand response or emergency purchase", all.Contains);
        var resource = all.Single(each => each.Index == index);
        if (!EmergencyCalls.MayBeCalled(grid, resource))
            throw Refuse($"{resource.Name} has been called today already, or is out.");
        var call = resource.CallAt(Point);
        if (call.Point > _plan.LastPoint)
            throw Refuse($"{resource.Name} could not answer before the day ends.");
        Answer =
            $"{resource.Name} gives {resource.MostMw(_system.Horizon, call.Point):0} MW from {_system.Horizon.TimeOf(call.Point):HH:mm}.";
        return (DisturbanceKind.Call, resource.Name, 0);
    }

    private (DisturbanceKind, string, double) Declare()
    {
        var level = Number("an alert level from 0 to 3", value => value is 0 or 1 or 2 or 3);
        return (DisturbanceKind.Declare, Conditions.Everywhere, level);
    }

    private (DisturbanceKind, string, double) Deploy()
    {
        if (yard.IsAgcOn)
            throw Refuse($"{(yard.IsManual ? "AGC is" : "Automatic responses are")} on, so reserve deploys by itself.");
        if (yard.IsDeploying)
            throw Refuse("Reserve is already deploying.");
        var isBalanced = now.Islands.All(island => Math.Abs(island.ControlErrorMw) <= DynamicPlant.RecoveredMw);
        if (isBalanced && !HasOrdersWaiting && !DynamicPlant.IsAnyOnItsWay(grid, now))
            throw Refuse("There is no control error for reserve to make up. To hold it at 0, switch AGC on.");
        Answer = "Running units ramp until the control error is made up. Idle units must be started.";
        return (DisturbanceKind.Deploy, Conditions.Everywhere, 0);
    }

    private (DisturbanceKind, string, double) StartOrStop()
    {
        var index = Resource("thermal unit", resource => resource.Index < _plan.Paths.Length);
        var starts = command.Verb == "start";
        var order = starts ? UnitOrders.Start(_plan, index, Point) : UnitOrders.Stop(_plan, index, Point, now.Output[index]);
        if (order.Plan is null)
            throw Refuse(order.Refusal);
        var name = _system.Resources[index].Name;
        var time = _system.Horizon.TimeOf(order.Point);
        if (!starts)
            Answer = $"{name} begins to shut down at {time:HH:mm}.";
        else if (order.Point == Point)
            Answer = $"{name} stays on for the rest of the day.";
        else
            Answer = $"{name} will be at its minimum at {time:HH:mm}.";
        return (starts ? DisturbanceKind.Start : DisturbanceKind.Stop, name, 0);
    }

    private (DisturbanceKind, string, double) Override()
    {
        var index = Resource("thermal unit or store", resource => resource.FollowsLoad);
        var resource = ResourceModels.Of(_system)[index];
        if (_plan.OutOfService.Contains(resource.Name) || !resource.IsOn(_plan, Point))
            throw Refuse($"{resource.Name} is not running.");
        var (least, most) = resource.Limits(_system.Horizon, Point, now.Output[index]);
        var mw = Number($"a setpoint from {least:0.#} to {most:0.#} MW", value => value >= least && value <= most);
        Answer = $"{resource.Name} moves to {mw:0.#} MW, and stays there until it is released.";
        return (DisturbanceKind.Override, resource.Name, mw);
    }

    private (DisturbanceKind, string, double) Release()
    {
        var index = Resource("unit", _ => true);
        var name = _system.Resources[index].Name;
        if (grid.Overrides.ContainsKey(index))
            return (DisturbanceKind.Release, name, 0);
        if (yard.Curtailed.Contains(name))
            return (DisturbanceKind.Rerate, name, 0);
        throw Refuse($"{name} has no override or curtailment to release.");
    }

    private (DisturbanceKind, string, double) Switch()
    {
        var name = Named([.. _system.Case.Lines.Where(line => line.InService).Select(line => line.Name)], "line");
        if (command.Verb == "open")
            return _plan.OutOfService.Contains(name) ? throw Refuse($"{name} is already open.") : (DisturbanceKind.Trip, name, 0);
        if (yard.CanClose(name))
            return (DisturbanceKind.Return, name, 0);
        if (_plan.OutOfService.Contains(name))
            throw Refuse($"{name} is faulted, and cannot be closed until it has been cleared.");
        throw Refuse($"{name} is already closed.");
    }

    private (DisturbanceKind, string, double) Curtail()
    {
        var plants = _system.Case.Renewables;
        var name = Named([.. plants.Select(plant => plant.Name)], "wind, solar or hydro plant");
        var plant = plants.First(plant => plant.Name == name);
        if (_plan.Conditions.Derates.ContainsKey(plant.Name) && !yard.Curtailed.Contains(plant.Name))
            throw Refuse($"{plant.Name} is derated, and takes no orders.");
        return (
            DisturbanceKind.Derate,
            plant.Name,
            Number($"a limit from 0 to {plant.CapacityMw:0.#} MW", mw => mw >= 0 && mw <= plant.CapacityMw)
        );
    }

    private (DisturbanceKind, string, double) ShedOrRestore()
    {
        var place = command.Target is "" or Conditions.Everywhere
            ? Conditions.Everywhere
            : Named([.. _system.Case.Buses.Select(bus => bus.Name)], "bus");
        var buses = DynamicPlant.BusesOf(_system, place).ToList();
        if (command.Verb == "shed")
        {
            var served = buses.Sum(bus => Math.Max(0, now.Demand[bus] - now.Shed[bus]));
            if (served < LeastServedMw)
                throw Refuse("No load is being served there.");
            var shed = Number($"more than 0 and up to {served:0.#} MW", mw => mw > 0 && mw <= served + RoundedAwayMw);
            return (DisturbanceKind.Shed, place, shed);
        }

        var held = buses.Where(grid.HeldOff.ContainsKey).ToList();
        if (held.Count == 0)
            throw Refuse("No load there is waiting to be restored by hand.");
        if (held.All(grid.Dark.Contains))
            throw Refuse("That load has no voltage. Close a line to it first.");
        Answer =
            $"From the next dispatch on, load comes back at {100 * _system.Case.Dynamics.RestorationPerMinute:0.#}% of each bus a minute.";
        var restored = command.Amount is null ? AllOfItMw : Number("more than 0 MW, or nothing for all of it", mw => mw > 0);
        return (DisturbanceKind.Restore, place, restored);
    }

    private int Resource(string what, Func<ResourceModel, bool> fits)
    {
        var names = ResourceModels.Of(_system).All.Where(fits).Select(resource => resource.Name);
        return _system.ResourceNumber(Named([.. names], what))!.Value;
    }

    private string Named(List<string> names, string what) =>
        names.Count == 0
            ? throw Refuse($"The case has no {what}.")
            : new EventOrder(default, command.Target, Refuse).Named(names, what);

    private double Number(string expected, Func<double, bool> fits)
    {
        var isNumber = double.TryParse(command.Amount, NumberStyles.Float, CultureInfo.InvariantCulture, out var value);
        if (!isNumber || !double.IsFinite(value) || !fits(value))
            throw Refuse($"Give {expected}.");
        return value;
    }
}
