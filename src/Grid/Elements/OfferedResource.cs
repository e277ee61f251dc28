namespace GridOps.Grid;

/// <summary>One step of an offer curve: output up to <paramref name="UpToMw"/> costs <paramref name="Price"/>, in $/MWh.</summary>
public sealed record OfferBlock(Series UpToMw, Series Price);

/// <summary>A resource without commitment that offers its output on a price curve, and may be held to an energy for each day.</summary>
public abstract record OfferedResource(string Name, string Bus) : Resource(Name, Bus)
{
    /// <summary>$/MWh, which is added to the price of every block.</summary>
    public Series EnergyCost { get; init; } = 0;

    /// <summary>In rising order of output and of price. The first and the last run on to the resource's limits.</summary>
    public ImmutableArray<OfferBlock> Blocks { get; init; } = [];

    /// <summary>Output at hour 0. Where this is absent it is free, or as near 0 as can be if any unit's is given.</summary>
    public double? InitialMw { get; init; }

    /// <summary>Limits on the net energy of the calendar day in which a period lies.</summary>
    public Series? MinDailyMwh { get; init; }

    /// <inheritdoc cref="MinDailyMwh"/>
    public Series? MaxDailyMwh { get; init; }

    /// <summary>$/MWh at which a day's energy may leave its limits. They are hard where this is absent.</summary>
    public double? DailyDeviationCost { get; init; }

    /// <summary>In the window of a later commitment: what is left of each day's limits, in place of the daily ones.</summary>
    internal ImmutableArray<EnergyLimit>? LimitsLeft { get; init; }

    internal bool HasDailyEnergy => MinDailyMwh is not null || MaxDailyMwh is not null;

    /// <summary>Changes the series that every such resource has.</summary>
    private protected T SelectOffer<T>(Func<Series, Series> change)
        where T : OfferedResource =>
        (T)(
            this with
            {
                EnergyCost = change(EnergyCost),
                Blocks = [.. Blocks.Select(block => new OfferBlock(change(block.UpToMw), change(block.Price)))],
                MinDailyMwh = MinDailyMwh is null ? null : change(MinDailyMwh),
                MaxDailyMwh = MaxDailyMwh is null ? null : change(MaxDailyMwh),
            }
        );
}

/// <summary>Limits on the energy of the periods after <paramref name="After"/>, up to <paramref name="Last"/>.</summary>
internal sealed record EnergyLimit(int After, int Last, double LeastMwh, double MostMwh);

/// <summary>A tie to a neighbour, on which interchange is scheduled by the hour. Its output is negative while it exports.</summary>
public sealed record Intertie(string Name, string Bus, Series ImportMw, Series ExportMw) : OfferedResource(Name, Bus)
{
    /// <summary>How long before an hour its schedule is fixed.</summary>
    public double NoticeMinutes { get; init; } = 45;

    /// <summary>The time, centred on the hour, that it takes from one energy block to the next.</summary>
    public double RampMinutes { get; init; } = 20;

    /// <summary>Of imports, which pay the carbon price for it.</summary>
    public double Co2TonnesPerMwh { get; init; }

    /// <summary>In the window of an intraday commitment: the MW of the periods from 0 that can no longer be changed.</summary>
    internal ImmutableArray<double> FixedMw { get; init; } = [];

    internal Intertie SelectSeries(Func<Series, Series> change) =>
        SelectOffer<Intertie>(change) with
        {
            ImportMw = change(ImportMw),
            ExportMw = change(ExportMw),
        };
}

/// <summary>Dispatchable hydro, whose water is limited by a daily energy, by a reservoir, or by both.</summary>
public sealed record Hydro(string Name, string Bus, Series MinMw, Series MaxMw) : OfferedResource(Name, Bus)
{
    /// <summary>The energy that its reservoir holds when full. It has none where this is absent.</summary>
    public double? ReservoirMwh { get; init; }

    /// <summary>What flows into the reservoir, as the MW that it could generate. A full reservoir spills.</summary>
    public Series InflowMw { get; init; } = 0;

    public double MinMwh { get; init; }

    public double InitialMwh { get; init; }

    /// <summary>The least that the reservoir holds at the horizon's end.</summary>
    public double EndMinMwh { get; init; }

    /// <summary>How long its reservoir must be able to sustain the reserve that it holds.</summary>
    public double SustainHours { get; init; } = 1;

    internal Hydro SelectSeries(Func<Series, Series> change) =>
        SelectOffer<Hydro>(change) with
        {
            MinMw = change(MinMw),
            MaxMw = change(MaxMw),
            InflowMw = change(InflowMw),
        };
}
