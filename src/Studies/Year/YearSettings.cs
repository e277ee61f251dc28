using MessagePack;

namespace GridOps.Studies;

/// <summary>The cases of Jain et al. The numbers are stored in studies.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum YearCase
{
    /// <summary>Without wind, sun or storage.</summary>
    Conventional = 0,
    Renewables = 1,
    Storage = 2,
}

/// <summary>Everything but the case that decides a year study. The keys are stored, and keep their meaning.</summary>
[MessagePackObject]
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record YearSettings
{
    /// <summary>The hours that each window keeps, a multiple of 24.</summary>
    [Key(0)]
    public int WindowHours { get; set; } = 168;

    /// <summary>The hours that it sees beyond them.</summary>
    [Key(1)]
    public int OverlapHours { get; set; } = 1;

    [Key(2)]
    public IReadOnlyList<YearCase> Cases { get; set; } = Enum.GetValues<YearCase>();

    /// <summary>Total sizes of storage to sweep. Empty for the case's own.</summary>
    [Key(3)]
    public IReadOnlyList<double> StorageMwh { get; set; } = [];

    /// <summary>$ for each tonne.</summary>
    [Key(4)]
    public double Co2Cost { get; set; } = 20;

    /// <summary>$/MW for each hour of upward reserve.</summary>
    [Key(5)]
    public double ReserveCost { get; set; } = 5;

    /// <summary>$/kWh to replace a store.</summary>
    [Key(6)]
    public double ReplacementCost { get; set; } = 364.44;

    [Key(7)]
    public double CycleLife { get; set; } = 10_000;

    /// <summary>Whether a whole year gets the paper's planned outages, where its case has none.</summary>
    [Key(8)]
    public bool Maintenance { get; set; } = true;

    /// <summary>The gap to prove for each window. Without one a window keeps its first schedule, and reports its gap.</summary>
    [Key(9)]
    public double? Gap { get; set; }

    /// <summary>For each window.</summary>
    [Key(10)]
    public double TimeLimitSeconds { get; set; } = double.PositiveInfinity;

    [Key(11)]
    public IReadOnlyList<string> Notes { get; set; } = [];
}
