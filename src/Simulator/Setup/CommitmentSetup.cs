using GridOps.Grid;
using GridOps.Market;

namespace GridOps.Simulator;

/// <summary>Says what a commitment's options mean for a case, and which of them do nothing.</summary>
internal sealed record CommitmentSetup(CommitmentOptions Options)
{
    public bool LoadDeviationGiven { get; init; }

    public bool WindDeviationGiven { get; init; }

    public void Explain(Case source, Action<string> note, Action<string> warn)
    {
        if (Options.LoadBudget > 0)
            note(
                $"Each bus's load may be {Range(source.LoadDeviation)} above its forecast, within a budget of {Options.LoadBudget} in each hour."
            );
        if (Options.WindBudget > 0 && source.Renewables.All(plant => plant.Weather is null))
            warn("--wind-budget has no effect: no plant of this case has wind or solar as its fuel.");
        else if (Options.WindBudget > 0)
            note(
                $"Each wind or solar plant may be {Range(source.WindDeviation)} below its forecast, within a budget of {Options.WindBudget} in each hour."
            );
        if (Options.LoadBudget == 0 && LoadDeviationGiven)
            warn("--load-deviation has no effect without --load-budget.");
        if (Options.WindBudget == 0 && WindDeviationGiven)
            warn("--wind-deviation has no effect without --wind-budget.");
        if (Options.IntraHourSecure && !source.Reserves.IsEmpty)
            warn(
                "--intra-hour-secure keeps room for the scheduled services, but their requirements are met only at the hours' ends."
            );
    }

    private static string Range(Series share) =>
        share.IsConstant ? $"{100 * share.Highest:0.#}%" : $"{100 * share.Lowest:0.#}% to {100 * share.Highest:0.#}%";
}
