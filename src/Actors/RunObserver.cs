using GridOps.Market;
using GridOps.Operations;

namespace GridOps.Actors;

/// <summary>Follows a run as it goes. Calls come from any thread, and should return quickly.</summary>
public class RunObserver
{
    public virtual void Committing(CommitmentProgress progress) { }

    public virtual void Committed(Schedule schedule) { }

    /// <summary>After a restart, the points since the last checkpoint come again.</summary>
    public virtual void Recorded(IntervalFacts facts) { }

    /// <summary>An actor has failed, and the run goes on from the store.</summary>
    public virtual void Restarting(Exception cause) { }
}
