using GridOps.Grid;
using GridOps.Market;

namespace GridOps.Operations;

// What an operator does that no disturbance does. An order that has lost its sense by the time it is carried out does nothing.
public sealed partial class DynamicPlant
{
    private void Obey(Disturbance order)
    {
        var name = order.Element;
        var amount = order.Amount;
        var index = Plan.System.ResourceNumber(order.Element) ?? -1;
        void Record(string kind, double mw = 0, double? setting = null) =>
            _events.Add(new GridEvent(order.Seconds, kind, name, mw) { Cause = order.Cause, Setting = setting });

        switch (order.Kind)
        {
            case DisturbanceKind.Deploy:
                _yard = _yard with { IsDeploying = true };
                Record(GridEvent.Deploy);
                break;
            case DisturbanceKind.Automatic:
                _yard = _yard with { IsManual = amount == 0 };
                Record(GridEvent.Automatic, setting: amount);
                break;
            case DisturbanceKind.Declare:
                _yard = _yard with { DeclaredAlert = (int)amount };
                Record(GridEvent.Declared, setting: amount);
                break;
            case DisturbanceKind.Override or DisturbanceKind.Release:
                var holds = order.Kind == DisturbanceKind.Override;
                _orders = _orders with
                {
                    Overrides = holds ? _orders.Overrides.SetItem(index, amount) : _orders.Overrides.Remove(index),
                };
                _fleet.Overrides = _orders.Overrides;
                Record(holds ? GridEvent.Override : GridEvent.Release, setting: holds ? amount : null);
                break;
            case DisturbanceKind.Start when UnitOrders.Start(Plan, index, _setpoint.Step) is { Plan: { } started } start:
                var called = started.Paths[index][start.Point].Jumps;
                Record(
                    called ? GridEvent.Call : GridEvent.Commit,
                    setting: called ? Horizon.PointMinutes * (start.Point - _setpoint.Step + 1) : null
                );
                _fleet.Change(Plan = started, Share);
                break;
            case DisturbanceKind.Stop
                when UnitOrders.Stop(Plan, index, _setpoint.Step, _fleet.Stations[index].Control).Plan is { } stopped:
                Record(GridEvent.Decommit);
                _fleet.Change(Plan = stopped, Share);
                break;
            case DisturbanceKind.Shed:
                var live = BusesOf(Plan.System, name).Where(bus => _feeders.Served(bus) > 0).ToList();
                var part = Math.Min(1, amount / Math.Max(1e-9, live.Sum(_feeders.Served)));
                Record(GridEvent.ShedOrder, live.Sum(bus => ShedByHand(bus, part * _feeders.Served(bus) / _feeders.Demand[bus])));
                PlaceLoads();
                break;
            case DisturbanceKind.Restore:
                var held = BusesOf(Plan.System, name)
                    .Where(bus => !_feeders.Dark.Contains(bus) && _orders.HeldOff.ContainsKey(bus))
                    .ToList();
                var off = held.Sum(bus => _orders.HeldOff[bus] * _feeders.Demand[bus]);
                var kept = Math.Max(0, 1 - amount / Math.Max(1e-9, off));
                foreach (var bus in held)
                    _orders = _orders with
                    {
                        HeldOff =
                            kept > 0 ? _orders.HeldOff.SetItem(bus, kept * _orders.HeldOff[bus]) : _orders.HeldOff.Remove(bus),
                    };
                Record(GridEvent.RestoreOrder, (1 - kept) * off);
                break;
        }
    }

    internal static IEnumerable<int> BusesOf(PowerSystem system, string place) =>
        place == Conditions.Everywhere ? Enumerable.Range(0, system.Case.Buses.Length) : [system.BusNumber(place)];

    private double ShedByHand(int bus, double share)
    {
        HoldOff([bus], share);
        return _feeders.Cut([bus], share);
    }

    private void HoldOff(IEnumerable<int> buses, double share) =>
        _orders = _orders with
        {
            HeldOff = _orders.HeldOff.SetItems(
                buses
                    .Where(bus => _feeders.Demand[bus] > 0)
                    .Select(bus => KeyValuePair.Create(bus, Math.Min(1, _orders.HeldOff.GetValueOrDefault(bus) + share)))
            ),
        };
}
