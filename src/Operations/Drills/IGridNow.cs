using GridOps.Market;

namespace GridOps.Operations;

/// <summary>What a control room sees: a drill between two steps, or a live run at its last point.</summary>
internal interface IGridNow
{
    int Seconds { get; }

    RunSettings Settings { get; }

    RunState State { get; }

    GridState Grid { get; }

    Switchyard Yard { get; }

    OperatingPoint Now { get; }

    OperatingPoint Setpoint { get; }

    Board Board { get; }
}
