namespace GridOps.Operations;

/// <summary>Something done to the grid, <paramref name="Seconds"/> after the run's first midnight.</summary>
public sealed record Disturbance(int Seconds, DisturbanceKind Kind, string Element)
{
    /// <summary>The first five-minute point that shows it.</summary>
    public int Point => (Seconds + 299) / 300;
}

/// <summary>The numbers are stored in runs.</summary>
public enum DisturbanceKind
{
    Trip = 0,
    Return = 1,
}
