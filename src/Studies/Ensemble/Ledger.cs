using GridOps.Telemetry;

namespace GridOps.Studies;

/// <summary>What is left of an ensemble, and who has what. Work that is done twice is kept once.</summary>
internal sealed class Ledger
{
    private readonly StudyStore _store;
    private readonly StoredEnsemble _ensemble;
    private readonly HashSet<int> _finished;
    private readonly HashSet<int> _committed;
    private readonly HashSet<int> _committing = [];

    // By schedule: the runs that are neither finished nor given out.
    private readonly SortedDictionary<int, SortedSet<int>> _waiting = [];

    public Ledger(StudyStore store, StoredEnsemble ensemble)
    {
        _store = store;
        _ensemble = ensemble;
        Runs = [.. ensemble.Parts.SelectMany(part => part.Seeds.Select(seed => (part, seed)))];
        _finished = [.. store.Results<StoredRun>().Select(run => run.Number)];
        _committed = [.. ensemble.Parts.Select(part => part.Schedule).Where(store.HasSchedule)];
        for (var number = 0; number < Runs.Count; number++)
            Wait(number);
    }

    public List<(StoredPart Part, int Seed)> Runs { get; }

    public int Finished => _finished.Count;

    public bool IsComplete => Finished == Runs.Count;

    /// <summary>A run whose schedule is known, or else a schedule that nobody is making. Null if there is neither.</summary>
    public Work? Take()
    {
        foreach (var (schedule, runs) in _waiting)
        {
            var number = runs.Min;
            var kind = _committed.Contains(schedule) ? WorkKind.Replay : WorkKind.Commit;
            if (_ensemble.CapacityOnly)
                kind = WorkKind.Capacity;
            if (kind == WorkKind.Commit && !_committing.Add(schedule))
                continue;
            if (kind != WorkKind.Commit)
                Leave(number);
            var (part, seed) = Runs[number];
            return new Work(
                new Ticket(_ensemble.Id, kind, number),
                _store.Input<byte[]>(part.Case),
                part.Settings,
                seed,
                kind == WorkKind.Replay ? _store.Schedule(schedule) : null
            );
        }

        return null;
    }

    /// <summary>Its worker has gone.</summary>
    public void Return(Ticket ticket)
    {
        if (ticket.Kind == WorkKind.Commit)
            _committing.Remove(Runs[ticket.Run].Part.Schedule);
        else
            Wait(ticket.Run);
    }

    public void Record(Outcome outcome)
    {
        var (study, kind, number) = outcome.Ticket;
        if (study != _ensemble.Id || number < 0 || number >= Runs.Count)
            return;
        var schedule = Runs[number].Part.Schedule;
        if (kind != WorkKind.Commit)
        {
            Finish(number, outcome);
        }
        else if (outcome.Schedule is null)
        {
            foreach (var run in _waiting.GetValueOrDefault(schedule)?.ToList() ?? [])
                Finish(run, outcome);
        }
        else if (_committed.Add(schedule))
        {
            _store.SaveSchedule(schedule, outcome.Schedule);
        }
    }

    private void Finish(int number, Outcome outcome)
    {
        if (!_finished.Add(number))
            return;
        _store.SaveResult(number, new StoredRun(number, outcome.Measures, outcome.Failure));
        Leave(number);
    }

    private void Wait(int number)
    {
        if (_finished.Contains(number))
            return;
        _waiting.TryAdd(Runs[number].Part.Schedule, []);
        _waiting[Runs[number].Part.Schedule].Add(number);
    }

    private void Leave(int number)
    {
        var schedule = Runs[number].Part.Schedule;
        if (_waiting.TryGetValue(schedule, out var runs) && runs.Remove(number) && runs.Count == 0)
            _waiting.Remove(schedule);
    }
}
