using GridOps.Market;
using GridOps.Operations;

namespace GridOps.Actors;

/// <summary>Follows a run as it goes. Calls come from any thread, and should return quickly.</summary>
public class RunObserver
{
    public virtual void Committing(CommitmentProgress progress)
    {
    }

    public virtual void Committed(Schedule schedule)
    {
    }

    public virtual void Recorded(IntervalFacts facts)
    {
    }
}
