using static GridOps.Tests.Synthetic;

namespace GridOps.Tests;

/// <summary>A synthetic drill that needs no time to open: 100 MW of load behind a radial line, and 60 MW lost at 00:12.</summary>
public abstract class SmallDrill : Scratch
{
    protected string DrillPath(string events = "{at: '00:12', trip: lost}")
    {
        Unit[] units =
        [
            Unit("lost", 0, 60, 10),
            Unit("spare", 10, 150, 30) with
            {
                RampUp = 360,
                RampDown = 360,
            },
            Unit("idle", 5, 30, 80, noLoad: 50) with
            {
                InitialHours = -9,
                NonSpinMaxMw = 30,
            },
            Unit("steady", 10, 20, 5) with
            {
                MinUpHours = 24,
                InitialHours = 1,
            },
        ];
        Folder(
            OneBus([140, 140, 140, 140], units) with
            {
                Buses = [new Bus("A", 2 / 7.0), new Bus("B", 5 / 7.0), new Bus("C")],
                Lines =
                [
                    new Line("AB", "A", "B", 0.1) { LimitMw = 200 },
                    new Line("AC", "A", "C", 0.1),
                    new Line("AC2", "A", "C", 0.1),
                ],
                Renewables = [new Renewable("wind", "A", 20, 20) { Fuel = "wind" }],
            }
        );
        return Write(
            "drill.yaml",
            $"case: case\nstart: '00:10'\nlength: 1h\nevents: [{events}]\nobjectives: [{{recover_within: 15m, weight: 3}}, {{unserved_at_most: 0}}]"
        );
    }
}
