namespace GridOps.Market;

/// <summary>The parts of a model that are labelled apart, so that a basis can be carried from one dispatch to the next.</summary>
internal enum Family
{
    Logic,
    Output,
    Reserve,
    Limits,
    Requirement,
    Balance,
    Flow,
    Rating,
    Overload,
    Cover,
    Outage,
    Exposure,
    Guide,
    Step,
}

/// <summary>Tells apart the blocks that one element has within a <see cref="Family"/>. Its first block needs no name.</summary>
internal static class Part
{
    // Family.Output.
    public const int Link = 1;

    // Family.Reserve and Family.Guide.
    public const int Upward = 0;
    public const int Downward = 1;
    public const int NonSpinning = 2;
    public const int ScheduledReserve = 3;
    public const int QuickStart = 4;

    // Family.Limits.
    public const int Ramp = 1;
    public const int StateOfCharge = 1;
    public const int Override = 2;
    public const int InitialOutput = 3;

    // Family.Limits and Family.Guide.
    public const int DailyEnergy = 5;

    // Family.Requirement.
    public const int Substitution = 1;
    public const int Amount = 2;
    public const int Minimum = 3;

    // Family.Guide, for a quota or hydro.
    public const int Timing = 1;

    // Family.Step.
    public const int LateStop = 1;

    /// <summary>Four blocks, from <see cref="Ramp"/> on.</summary>
    public static int RampWithinHour(bool overDeployment, bool isRising)
    {
        var first = overDeployment ? Ramp + 2 : Ramp;
        return isRising ? first + 1 : first;
    }
}
