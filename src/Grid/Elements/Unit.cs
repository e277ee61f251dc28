namespace GridOps.Grid;

/// <summary>A thermal unit: one that is committed before it is dispatched.</summary>
public sealed record Unit(string Name, string Bus, Series MinMw, Series MaxMw, CostCurve Cost) : Resource(Name, Bus)
{
    public double MinUpHours { get; init; }

    public double MinDownHours { get; init; }

    /// <summary>MW/h, on output above the minimum.</summary>
    public double RampUp { get; init; } = double.PositiveInfinity;

    /// <inheritdoc cref="RampUp"/>
    public double RampDown { get; init; } = double.PositiveInfinity;

    /// <summary>A fast unit starts within its first period up. A slow one reaches its minimum before that period.</summary>
    public bool FastStart { get; init; } = true;

    /// <summary>The time from 0 to the minimum. A fast unit without one steps straight to its minimum.</summary>
    public double StartupHours { get; init; }

    /// <summary>The time from the minimum to 0.</summary>
    public double ShutdownHours { get; init; }

    /// <summary>The most that it gives in its first period up.</summary>
    public double StartupMw { get; init; } = double.PositiveInfinity;

    /// <summary>The most that it gives in its last period up.</summary>
    public double ShutdownMw { get; init; } = double.PositiveInfinity;

    /// <summary>What it can give from standstill within the reserve deployment time.</summary>
    public double NonSpinMaxMw { get; init; }

    public double NonSpinCost { get; init; }

    /// <summary>Start-up categories from hot to cold.</summary>
    public ImmutableArray<StartupCost> StartupCosts { get; init; } = [];

    public double ShutdownCost { get; init; }

    /// <summary>Hours on (positive) or off (negative) at hour 0.</summary>
    public double InitialHours { get; init; } = 1000;

    /// <summary>Output at hour 0, which is free where this is absent.</summary>
    public double? InitialMw { get; init; }

    /// <summary>Whether a slow start began before hour 0. <see cref="Status"/> then says when the unit is up.</summary>
    public bool StartUnderway { get; init; }

    /// <summary>See <see cref="Case.StartDelayMinutes"/>, which gives the default.</summary>
    public double? StartDelayMinutes { get; init; }

    public Reliability Reliability { get; init; } = Reliability.OfUnits;

    /// <summary>For each period: 1 must run, 0 is out (a planned outage), and <see cref="Free"/> leaves it to the market.</summary>
    public Series Status { get; init; } = Free;

    /// <summary>Its output in a power flow.</summary>
    public double? SetpointMw { get; init; }

    public double Co2TonnesPerMwh { get; init; }

    /// <summary>MMBtu for each MWh, on top of <see cref="NoLoadMmbtuPerHour"/>.</summary>
    public double HeatRate { get; init; }

    /// <summary>The fuel that it burns whenever it is up, whatever it gives.</summary>
    public double NoLoadMmbtuPerHour { get; init; }

    public double StartupMmbtu { get; init; }

    /// <summary>The share of it that one failure can take, which is less than 1 where it stands for several machines.</summary>
    public double SingleLossShare { get; init; } = 1;

    /// <summary>MW a minute at which it delivers reserve, apart from its schedule. Where absent, the two share its ordinary ramp.</summary>
    public double? ReserveRamp { get; init; }

    /// <summary>What it can give of a service from standstill, within 10 and within 30 minutes.</summary>
    public double QuickStart10Mw { get; init; }

    /// <inheritdoc cref="QuickStart10Mw"/>
    public double QuickStart30Mw { get; init; }

    /// <summary>Whether its outage is secured against.</summary>
    public bool Contingency { get; init; }

    public const double Free = -1;

    public bool InitiallyOn => InitialHours > 0;

    public double ReserveRampPerMinute(bool upward) => ReserveRamp ?? (upward ? RampUp : RampDown) / 60;

    public double QuickStartWithin(double minutes) =>
        Math.Min(
            MaxMw.Highest,
            minutes >= 30 ? Math.Max(QuickStart10Mw, QuickStart30Mw)
                : minutes >= 10 ? QuickStart10Mw
                : 0
        );

    public override double MostReserve(ReserveRequirement service) =>
        Offers.IsEmpty
            ? double.PositiveInfinity
            : Math.Max(
                Math.Min(
                    MaxMw.Highest - MinMw.Lowest,
                    service.Minutes * ReserveRampPerMinute(service.Upward) ?? double.PositiveInfinity
                ),
                service.Offline ? QuickStartWithin(30) : 0
            );

    public double StartupCostAfter(double hoursOff) =>
        StartupCosts.IsEmpty ? 0 : StartupCosts.LastOrDefault(start => start.HoursOff <= hoursOff + 1e-9, StartupCosts[0]).Cost;
}

/// <summary>The cost of a start after at least <paramref name="HoursOff"/>.</summary>
public sealed record StartupCost(double HoursOff, double Cost);
