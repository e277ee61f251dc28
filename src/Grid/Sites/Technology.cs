namespace GridOps.Grid;

/// <summary>Something that may be built at some of a site's nodes.</summary>
public abstract record Technology(string Name)
{
    /// <summary>The nodes that may host it.</summary>
    public ImmutableArray<string> Nodes { get; init; } = [];

    /// <summary>$ for each node at which it is built.</summary>
    public double FixedCost { get; init; }

    /// <summary>$ for each kW of output, or for each kWh of a store.</summary>
    public double SizeCost { get; init; }

    public double LifeYears { get; init; } = 20;

    /// <summary>The most at one node: units of an engine, kWh of a store, and otherwise kW. Far above need where absent.</summary>
    public double? MaxSize { get; init; }

    /// <summary>What it gives of a carrier for each kW of its output, or takes where negative.</summary>
    public abstract double Yield(Carrier carrier);
}

/// <summary>A technology that gives one carrier from fuel, sun or another carrier.</summary>
public abstract record Producer(string Name) : Technology(Name)
{
    /// <summary>Output for each kWh of input: a chiller's coefficient of performance.</summary>
    public double Efficiency { get; init; } = 1;

    /// <summary>$ for each kWh of fuel.</summary>
    public double FuelCost { get; init; }

    /// <summary>kg for each kWh of fuel.</summary>
    public double FuelCo2 { get; init; }

    /// <summary>$ for each kWh of output, apart from fuel.</summary>
    public double RunningCost { get; init; }

    public double CostPerKwh => FuelCost / Efficiency + RunningCost;

    public double Co2TonnesPerKwh => FuelCo2 / Efficiency / 1000;
}

/// <summary>A generator that is built in whole units, such as a diesel engine, a microturbine or a fuel cell.</summary>
public sealed record Engine(string Name, double UnitKw) : Producer(Name)
{
    /// <summary>The share of its size below which it does not run.</summary>
    public double MinLoad { get; init; }

    /// <summary>The share of its size by which it can rise in a minute.</summary>
    public double RampPerMinute { get; init; } = double.PositiveInfinity;

    /// <summary>Useful heat for each kWh of electricity.</summary>
    public double HeatRecovery { get; init; }

    public double MinKw => MinLoad * UnitKw;

    public override double Yield(Carrier carrier) =>
        carrier switch
        {
            Carrier.Electric => 1,
            Carrier.Heating => HeatRecovery,
            _ => 0,
        };

    public double RiseKw(double seconds) => Math.Min(UnitKw, RampPerMinute * UnitKw * seconds / 60);
}

public enum ConverterKind
{
    Photovoltaic,
    SolarThermal,
    Boiler,
    ElectricChiller,
    AbsorptionChiller,
}

/// <summary>A producer that is built in any size.</summary>
public sealed record Converter(string Name, ConverterKind Kind) : Producer(Name)
{
    public bool NeedsSun => Kind is ConverterKind.Photovoltaic or ConverterKind.SolarThermal;

    public Carrier Gives =>
        Kind switch
        {
            ConverterKind.Photovoltaic => Carrier.Electric,
            ConverterKind.SolarThermal or ConverterKind.Boiler => Carrier.Heating,
            _ => Carrier.Cooling,
        };

    /// <summary>Null where it runs on fuel or sun.</summary>
    public Carrier? Takes =>
        Kind switch
        {
            ConverterKind.ElectricChiller => Carrier.Electric,
            ConverterKind.AbsorptionChiller => Carrier.Heating,
            _ => null,
        };

    public override double Yield(Carrier carrier) => (carrier == Gives ? 1 : 0) - (carrier == Takes ? 1 / Efficiency : 0);
}

/// <summary>A battery, or a store of heat or cold. Rates and levels are shares of its size, and rates count inside it.</summary>
public sealed record Store(string Name, Carrier Carrier) : Technology(Name)
{
    public double ChargeEfficiency { get; init; } = 1;

    public double DischargeEfficiency { get; init; } = 1;

    public double ChargePerHour { get; init; } = 1;

    public double DischargePerHour { get; init; } = 1;

    public double MinLevel { get; init; }

    public double MaxLevel { get; init; } = 1;

    /// <summary>The share of the level that leaks away in an hour.</summary>
    public double LossPerHour { get; init; }

    public override double Yield(Carrier carrier) => carrier == Carrier ? 1 : 0;
}
