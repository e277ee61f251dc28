using System.Runtime.CompilerServices;
using GridOps.Grid;

namespace GridOps.Market;

/// <summary>The models of a system's resources.</summary>
internal sealed class ResourceModels
{
    private static readonly ConditionalWeakTable<PowerSystem, ResourceModels> Known = [];

    private ResourceModels(PowerSystem system)
    {
        All = [.. system.Resources.Select((element, index) => For(element, index, system))];
        InBuildOrder = [.. All.OrderBy(model => model.BuildOrder)];
        WithStoredEnergy = [.. All.Where(model => model.LevelNumber is not null)];
        WithDailyEnergy = [.. All.Where(model => model.TracksDailyEnergy)];
        Interties = [.. All.OfType<IntertieModel>()];
        ForEmergencies =
        [
            .. All.OfType<EmergencyModel>().OrderBy(model => model.Price).ThenBy(model => model.Name, StringComparer.Ordinal),
        ];
    }

    /// <summary>By their numbers in the system.</summary>
    public ImmutableArray<ResourceModel> All { get; }

    public ImmutableArray<ResourceModel> InBuildOrder { get; }

    /// <summary>In the order of <see cref="OperatingPoint.Level"/>.</summary>
    public ImmutableArray<ResourceModel> WithStoredEnergy { get; }

    public ImmutableArray<ResourceModel> WithDailyEnergy { get; }

    public ImmutableArray<IntertieModel> Interties { get; }

    /// <summary>From the cheapest.</summary>
    public ImmutableArray<EmergencyModel> ForEmergencies { get; }

    public ResourceModel this[int index] => All[index];

    public static ResourceModels Of(PowerSystem system) => Known.GetValue(system, each => new ResourceModels(each));

    /// <summary>The one place that tells the kinds apart.</summary>
    public static ResourceModel For(Resource element, int index, PowerSystem system) =>
        element switch
        {
            Unit unit => new ThermalModel(unit, index, system.Case.CostOf(unit)),
            Renewable plant => new RenewableModel(plant, index),
            Storage storage => new StorageModel(storage, index, index - system.FirstStorage),
            FlexibleLoad load => new FlexibleLoadModel(load, index),
            Hydro plant when system.LevelNumber(index) is { } number => new ReservoirModel(plant, index, number, system.Horizon),
            Hydro plant => new HydroModel(plant, index),
            Intertie tie => new IntertieModel(tie, index, system.Case.CarbonPrice),
            EmergencyResource emergency => new EmergencyModel(emergency, index),
            _ => throw new NotSupportedException($"{element.Name} is a {element.GetType().Name}, which has no resource model."),
        };

    /// <summary>The states of charge after one interval at some outputs.</summary>
    public ImmutableArray<double> LevelsAfter(ImmutableArray<double> levels, int period, IReadOnlyList<double> outputs)
    {
        double After(ResourceModel model, int number)
        {
            var kept = levels[number] * model.Retention(period, Horizon.PointHours);
            return model.Filled(period, kept + Horizon.PointHours * model.Gain(period, outputs[model.Index]));
        }

        return [.. WithStoredEnergy.Select(After)];
    }
}
