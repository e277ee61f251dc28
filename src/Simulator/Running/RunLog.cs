namespace GridOps.Simulator;

/// <summary>What is noted for a run's report, and each warning once. Any thread may write to it.</summary>
internal sealed class RunLog(Action<string>? listener = null)
{
    private readonly Lock _lock = new();

    /// <summary>Notes and warnings in their order, as the report shows them.</summary>
    public ImmutableArray<string> Notes { get; private set; } = [];

    public ImmutableArray<string> Warnings { get; private set; } = [];

    public void Note(string line)
    {
        lock (_lock)
            Notes = Notes.Add(line);
    }

    public void Warn(string line)
    {
        lock (_lock)
        {
            if (Warnings.Contains(line))
                return;
            Warnings = Warnings.Add(line);
            Note($"Warning: {line}");
            listener?.Invoke(line);
        }
    }

    /// <summary>A log that goes on from this one, whose listener first hears the warnings so far.</summary>
    public RunLog Continue(Action<string>? nextListener)
    {
        foreach (var warning in Warnings)
            nextListener?.Invoke(warning);
        return new RunLog(nextListener) { Notes = Notes, Warnings = Warnings };
    }
}
