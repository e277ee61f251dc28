using System.Globalization;
using GridOps.Formats;
using GridOps.Grid;
using GridOps.Market;
using GridOps.Operations;
using GridOps.Simulator;

namespace GridOps;

/// <summary>
/// A case, its events and its options, ready to run. It is immutable: each method returns a new scenario, so one can be the base
/// of many. Bad input throws <see cref="ScenarioException"/>.
/// </summary>
/// <example><code>var day = await Scenario.Load("rts24").Trip("G6", at: "18:05").RunAsync();</code></example>
public sealed class Scenario
{
    private readonly ScenarioPlan _plan;

    private Scenario(ScenarioPlan plan) => _plan = plan;

    /// <summary>Reads a case and its recordings.</summary>
    /// <param name="name">A built-in case, such as rts24, or the path of a case in any known format.</param>
    /// <param name="options">Recordings, days, forecasts and other changes to the case.</param>
    public static Scenario Load(string name, CaseOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(name);
        return Checked(() => ScenarioPlan.Load(name, (options ?? new()).ToSettings()));
    }

    /// <summary>Reads the recordings of a real California day, and builds the CAISO system as it then stood.</summary>
    /// <param name="date">The first day. One that is neither built in nor in <see cref="ReplayOptions.Data"/> is downloaded.</param>
    /// <param name="options">Recordings, prices and what-ifs.</param>
    /// <param name="cancellation">Stops a download.</param>
    public static async Task<Scenario> ReplayAsync(
        DateOnly date,
        ReplayOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        try
        {
            var settings = (options ?? new()).ToSettings(date);
            return new Scenario(
                await Task.Run(() => ScenarioPlan.ReplayAsync(settings, cancellation), cancellation).ConfigureAwait(false)
            );
        }
        catch (Exception error) when (error is InputException or DownloadException)
        {
            throw new ScenarioException(error);
        }
    }

    /// <summary>Trips a unit, a line, or with <c>bus:NAME</c> everything at a bus.</summary>
    /// <param name="element">Its name in the case.</param>
    /// <param name="at">Local time: 18:05, 18:05:30, or for a later day 42:05 or 2020-08-14 18:05.</param>
    /// <param name="lasting">Such as 90m or 2h. By default, to the end of the run.</param>
    public Scenario Trip(string element, string at, string? lasting = null) => Add(EventVerb.Trip, element, at, lasting);

    /// <summary>Returns to service what has tripped.</summary>
    /// <inheritdoc cref="Trip" path="/param"/>
    public Scenario Return(string element, string at) => Add(EventVerb.Return, element, at, lasting: null);

    /// <summary>Limits a unit or a line to so many MW.</summary>
    /// <inheritdoc cref="Trip" path="/param"/>
    public Scenario Derate(string element, double toMw, string at, string? lasting = null) =>
        Add(EventVerb.Derate, element, at, lasting, toMw);

    /// <summary>Makes a thermal unit's next start fail. It is then out for <paramref name="lasting"/>, by default an hour.</summary>
    public Scenario FailStart(string unit, string at, string? lasting = null) => Add(EventVerb.FailStart, unit, at, lasting);

    /// <summary>Adds load, or takes it away, at one bus or by default everywhere.</summary>
    /// <inheritdoc cref="Trip" path="/param"/>
    public Scenario LoadStep(double mw, string at, string? lasting = null, string? bus = null) =>
        Add(EventVerb.LoadStep, bus ?? Conditions.Everywhere, at, lasting, mw);

    /// <summary>Takes away a share of the weather, by default all, from <c>wind</c>, <c>solar</c> or one such plant.</summary>
    /// <inheritdoc cref="Trip" path="/param"/>
    public Scenario Lose(string source, string at, string? lasting = null, double share = 1) =>
        Add(EventVerb.Lose, source, at, lasting, share);

    /// <summary>Adds the events of a YAML file.</summary>
    public Scenario WithEventFile(string path) =>
        Checked(() =>
            _plan with
            {
                EventsFromFiles = [.. _plan.EventsFromFiles, .. EventFile.Read(path, _plan.System.Horizon)],
                Inputs = _plan.Inputs.Add(Path.GetFullPath(path)),
            }
        );

    /// <summary>Sets how the unit commitment (SCUC) is solved, in place of any earlier options.</summary>
    public Scenario WithDayAhead(DayAheadOptions options) =>
        Checked(() => _plan with { Commitment = options.ToCommitment(_plan.CaseSettings.Seed) });

    /// <summary>Sets how the dispatch (SCED) and the grid are run, in place of any earlier options.</summary>
    public Scenario WithRealTime(RealTimeOptions options) => Checked(() => _plan with { Operation = options.ToSetup() });

    /// <summary>Paces the clock at so many times real time. By default a run goes as fast as it can.</summary>
    public Scenario WithSpeed(double speed) =>
        Checked(() =>
        {
            OptionRange.Speed.Check(speed, nameof(speed));
            return _plan with { Speed = speed };
        });

    /// <summary>Checks the run's tables against its case, with none of the market's code, for <see cref="ScenarioResult.Audit"/>.</summary>
    public Scenario WithAudit() => new(_plan with { Audits = true });

    /// <summary>Keeps the run's database, tables and report in a folder. Without one, nothing is left on disk.</summary>
    /// <param name="folder">It is made if need be, and refused if it is not empty.</param>
    /// <param name="force">Accepts a folder that is not empty. Only what GridOps wrote there, and nobody changed, is replaced.</param>
    public Scenario SaveTo(string folder, bool force = false) =>
        Checked(() =>
        {
            if (string.IsNullOrWhiteSpace(folder))
                throw new InputException("The folder's name is empty. Name a folder.");
            return _plan with { Folder = Path.GetFullPath(folder), Force = force };
        });

    /// <summary>Streams the run to InfluxDB as it goes. A database that is slow or away gives a warning, and never stops the run.</summary>
    public Scenario StreamTo(InfluxOptions influx) => new(_plan with { Influx = influx });

    /// <summary>Hears of each of <see cref="ScenarioResult.Warnings"/> during the run, one at a time, on any thread.</summary>
    public Scenario OnWarning(Action<string> listener) => new(_plan with { Listener = _plan.Listener + listener });

    /// <summary>Commits each day, dispatches it every five minutes while the events strike, and settles it.</summary>
    /// <exception cref="ScenarioException">Events or options contradict each other, or the folder cannot be used.</exception>
    /// <exception cref="NoSolutionException">There is no schedule. One that is merely insecure is run, with warnings.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled. <c>gridops resume</c> finishes a run that has a folder.</exception>
    public async Task<ScenarioResult> RunAsync(CancellationToken cancellation = default)
    {
        try
        {
            // Storing and exporting take seconds, which must not hold the caller's thread.
            return await Task.Run(() => new ScenarioRun(_plan).RunAsync(cancellation), cancellation).ConfigureAwait(false);
        }
        catch (InputException error)
        {
            throw new ScenarioException(error);
        }
        catch (Exception error) when (error is NoScheduleException or DispatchException)
        {
            throw new NoSolutionException(error);
        }
    }

    private static Scenario Checked(Func<ScenarioPlan> change)
    {
        try
        {
            return new Scenario(change());
        }
        catch (InputException error)
        {
            throw new ScenarioException(error);
        }
    }

    private Scenario Add(EventVerb verb, string target, string at, string? lasting, double? amount = null) =>
        Checked(() =>
        {
            ArgumentNullException.ThrowIfNull(target);
            ArgumentNullException.ThrowIfNull(at);
            InputException Error(string cause) => new($"{verb} {target} at {at}: {cause}");
            var seconds = EventOrder.SecondsAt(at, _plan.System.Horizon, Error);
            var order = new EventOrder(verb, target, Error)
            {
                Amount = amount?.ToString(CultureInfo.InvariantCulture),
                For = lasting,
            };

            // A wrong name or amount is refused on the line that gave it.
            _ = order.At(seconds, _plan.System);
            return _plan with { Events = _plan.Events.Add((seconds, order)) };
        });
}
