using GridOps.Market;

namespace GridOps.Operations;

// The relays, UFLS among them, and the return of what they have tripped.
public sealed partial class DynamicPlant
{
    /// <summary>A line trips after this time, divided by the square of its flow over its rating, less 1.</summary>
    public const double OverloadSeconds = 300;

    public const int RestartSeconds = 1800;
    public const int BlackStartSeconds = 3600;

    // MW. A pick-up of less has not relieved the island.
    private const double LeastPickUp = 1e-4;

    // When the main island last came back from a blackout, within this interval.
    private int? _startedAt;

    private void Protect(int seconds)
    {
        Balance(seconds);
        if (!_settings.Cascades || Overheated() is not { } line)
            return;
        _yard = _yard.ReturnLater(line, seconds + RestartSeconds);
        Strike(new Disturbance(seconds, DisturbanceKind.Trip, line) { Cause = Causes.Overload });
        Balance(seconds);
    }

    private void Balance(int seconds)
    {
        // One island's blackout trips its links, which upsets another.
        do
        {
            Island.TraceSources(_islands);
            foreach (var island in _islands)
                Energise(island, seconds);
            Island.TraceSources(_islands);
            foreach (var island in _islands)
                island.Settle();
        } while (_islands.Exists(island => !island.IsDark && Relay(island, seconds)));
        FindFlows();
    }

    /// <summary>An island has voltage again once it is joined to one that has, by a line or a link, and an isolated system after its black start.</summary>
    private void Energise(Island island, int seconds)
    {
        if (_feeders.Dark.Count == 0 || island.Buses.Where(_feeders.Dark.Contains).ToList() is not [var first, ..] dark)
            return;
        var isAllDark = dark.Count == island.Buses.Length;
        if (isAllDark && !CanBeStarted(island, seconds))
            return;

        _feeders.Dark.ExceptWith(dark);
        PlaceLoads();
        _events.Add(new GridEvent(seconds, GridEvent.Energised, Plan.System.Case.Buses[first].Name, 0));
        if (!island.IsMain || !isAllDark)
            return;
        _startedAt = seconds;
        _yard = _yard with
        {
            BlackoutAt = null,
            Stranded = _yard.Stranded.SetItems(
                _yard.Stranded.Keys.Select(name => KeyValuePair.Create(name, seconds - RestartSeconds))
            ),
        };
    }

    /// <summary>An interconnection gives voltage back at once. If the island then collapses again, it too waits for a black start.</summary>
    private bool CanBeStarted(Island island, int seconds)
    {
        var isBlackStartDone = !(seconds < _yard.BlackoutAt + BlackStartSeconds);
        if (island.TieMwPerHz > 0)
            return _startedAt != seconds && (_yard.BlackoutAt == seconds || isBlackStartDone);
        return island.HasSource || (island.IsMain && isBlackStartDone);
    }

    /// <summary>Lets one relay act, if any would.</summary>
    private bool Relay(Island island, int seconds)
    {
        var dynamics = Plan.System.Case.Dynamics;
        var name = Plan.System.Case.Buses[island.Buses[0]].Name;

        // An island with neither source nor load has lost nothing, unless an event has just made it so.
        var sourceless = !island.HasSource && (island.HasLoad || (_wasStruck && !island.IsMain && HadVoltage(island)));
        var stages = dynamics.UnderFrequency;
        if (!sourceless && island.StagesFired < stages.Length && island.FallHz > stages[island.StagesFired].BelowHz)
        {
            var stage = stages[island.StagesFired];
            island.StagesFired++;
            _deepestFall = Math.Max(_deepestFall, stage.BelowHz);
            var shed = _feeders.Cut(island.Buses, stage.Share);
            if (_yard.IsManual)
                HoldOff(island.Buses, stage.Share);
            _events.Add(
                new GridEvent(seconds, GridEvent.RelayShed, name, shed) { Setting = dynamics.FrequencyHz - stage.BelowHz }
            );
            PlaceLoads();
        }
        else if (sourceless || island.FallHz > dynamics.CollapseHz)
        {
            if (!sourceless)
                _deepestFall = dynamics.CollapseHz;
            BlackOut(island, name, seconds);
        }
        else if (-island.FallHz > dynamics.OverFrequencyHz)
        {
            Relieve(island, name, seconds);
        }
        else
        {
            return false;
        }

        return true;
    }

    private bool HadVoltage(Island island)
    {
        var islandOf = _start.Plan.Network.Topology.IslandOf;
        return !_start
            .Recent[^1]
            .Islands.Any(state => state.FrequencyHz == 0 && islandOf[state.Bus] == islandOf[island.Buses[0]]);
    }

    /// <summary>Load that is off is picked up first. Otherwise the smallest source that covers the surplus trips, or else the largest.</summary>
    private void Relieve(Island island, string name, int seconds)
    {
        var shed = island.Buses.Sum(bus => _feeders.Shed[bus]);
        var stations = _fleet.Stations;
        if (shed > Tolerance.NoticeableMw)
        {
            _feeders.PickUp(island.Buses, Math.Min(1, island.ControlError / shed), Share);
            PlaceLoads();
            if (island.Buses.Sum(bus => _feeders.Shed[bus]) < shed - LeastPickUp)
                return;
        }

        var sources = island
            .Resources.Where(i => stations[i].Control > Tolerance.Solver)
            .OrderBy(i => stations[i].Control)
            .ToList();
        if (sources.Count == 0)
        {
            BlackOut(island, name, seconds);
            return;
        }

        var tripped = sources.FirstOrDefault(i => stations[i].Control >= island.ControlError, sources[^1]);
        Strand(Plan.System.Resources[tripped].Name, Causes.OverFrequency, seconds);
    }

    private void BlackOut(Island island, string name, int seconds)
    {
        _events.Add(new GridEvent(seconds, GridEvent.Dark, name, _feeders.Cut(island.Buses, 1)));
        if (_yard.IsManual)
            HoldOff(island.Buses, 1);
        _feeders.Dark.UnionWith(island.Buses);
        PlaceLoads();
        if (island.IsMain)
            _yard = _yard with { BlackoutAt = seconds };
        var links = Plan
            .System.Case.Links.Zip(Plan.System.LinkEnds)
            .Where(link => island.Buses.Contains(link.Second.From) || island.Buses.Contains(link.Second.To));
        var resources = island.Resources.Select(i => Plan.System.Resources[i].Name);
        foreach (var element in resources.Concat(links.Select(link => link.First.Name)).ToList())
            Strand(element, Causes.Blackout, seconds);
    }

    private void Strand(string element, string cause, int seconds)
    {
        if (!_yard.Stranded.ContainsKey(element))
            Strike(new Disturbance(seconds, DisturbanceKind.Trip, element) { Cause = cause });
        _yard = _yard with { Stranded = _yard.Stranded.SetItem(element, seconds) };
    }

    /// <summary>What frequency protection tripped comes back once it has had voltage for long enough: a link, at either end.</summary>
    private IEnumerable<Disturbance> Restarts(int seconds)
    {
        var system = Plan.System;
        foreach (var (name, since) in _yard.Stranded)
        {
            string[] buses = system.ResourceNumber(name) is { } i
                ? [system.Resources[i].Bus]
                : [.. system.Case.Links.Where(link => link.Name == name).SelectMany(link => new[] { link.From, link.To })];
            if (buses.All(bus => _feeders.Dark.Contains(system.BusNumber(bus))))
            {
                _yard = _yard with { Stranded = _yard.Stranded.SetItem(name, seconds) };
            }
            else if (seconds >= since + RestartSeconds)
            {
                _yard = _yard with { Stranded = _yard.Stranded.Remove(name) };
                yield return new Disturbance(seconds, DisturbanceKind.Return, name) { Cause = Causes.Restoration };
            }
        }
    }

    /// <summary>Heats the lines that are above their ratings and cools the others. Returns the hottest, if it is due to trip.</summary>
    private string? Overheated()
    {
        var lines = Plan.System.Case.Lines;
        var period = Plan.System.Horizon.PeriodOf(_setpoint.Step);
        var heat = _yard.Heat;
        for (var line = 0; line < lines.Length; line++)
        {
            var loading = Math.Abs(_flows[line]) / Math.Max(Tolerance.NoticeableMw, lines[line].ThermalRating(period));
            if (loading <= 1 + Tolerance.Solver && (heat.IsEmpty || !heat.ContainsKey(line)))
                continue;
            var level = heat.GetValueOrDefault(line) + (loading * loading - 1) * StepSeconds / OverloadSeconds;
            heat = level > 0 && !Plan.Network.LinesOut.Contains(line) ? heat.SetItem(line, level) : heat.Remove(line);
        }

        if (heat != _yard.Heat)
            _yard = _yard with { Heat = heat };
        if (heat.IsEmpty)
            return null;
        var hottest = heat.MaxBy(line => line.Value);
        return hottest.Value >= 1 - Tolerance.Rounding ? lines[hottest.Key].Name : null;
    }
}
