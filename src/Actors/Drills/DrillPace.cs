using System.Globalization;
using GridOps.Grid;
using GridOps.Operations;

namespace GridOps.Actors;

/// <summary>How much simulated time a drill is due, by the wall clock and by its instructor's controls.</summary>
/// <param name="speed">Infinite for a drill that runs at once and unpaced.</param>
internal sealed class DrillPace(double speed, TimeProvider time)
{
    public const double SlowestSpeed = 0.1;
    public const double FastestSpeed = 3600;

    private const double UsualStepSeconds = 60;
    private const double LongestStepSeconds = 3600;

    // After a slow solve the clock catches up by this much real time at most, and two steps.
    private const double CatchUpSeconds = 3;

    private long _counted = time.GetTimestamp();

    // Simulated seconds that are due and have not been played.
    private double _owed;

    public bool HasBegun { get; private set; }

    public bool IsPaused { get; private set; } = true;

    public double Speed { get; private set; } = speed;

    public bool OwesStep => double.IsPositiveInfinity(Speed) || _owed >= DynamicPlant.StepSeconds;

    /// <summary>Counts the real time since it was last counted.</summary>
    public void Beat()
    {
        var elapsed = time.GetElapsedTime(_counted).TotalSeconds;
        _counted = time.GetTimestamp();
        if (!IsPaused)
            _owed = Math.Min(_owed + elapsed * Speed, 2 * DynamicPlant.StepSeconds + CatchUpSeconds * Speed);
    }

    public void TakeStep() => _owed -= DynamicPlant.StepSeconds;

    public void FinishInterval() => _owed = Horizon.PointSeconds;

    public void Halt()
    {
        IsPaused = true;
        _owed = 0;
    }

    /// <summary>Returns what the giver is told, or null for a command that is not the clock's.</summary>
    /// <exception cref="InputException">It is not possible.</exception>
    public string? Control(ConsoleCommand command)
    {
        switch (command.Verb)
        {
            case "begin" when HasBegun:
                throw new InputException("The drill has begun. Run or pause it now, unless an instructor has the clock.");
            case "begin" or "run":
                _counted = time.GetTimestamp();
                HasBegun = true;
                IsPaused = false;
                return "Running.";
            case "pause":
                HasBegun = true;
                Halt();
                return "Paused.";
            case "step":
                var seconds = command.Amount is null
                    ? UsualStepSeconds
                    : Amount(command, DynamicPlant.StepSeconds, LongestStepSeconds);
                HasBegun = true;
                if (!IsPaused)
                    Halt();
                _owed += seconds;
                return "Stepped.";
            case "speed":
                Speed = Amount(command, SlowestSpeed, FastestSpeed);
                return $"{Speed} times real time.";
            default:
                return null;
        }
    }

    private static double Amount(ConsoleCommand command, double least, double most) =>
        double.TryParse(command.Amount, CultureInfo.InvariantCulture, out var value) && value >= least && value <= most
            ? value
            : throw new InputException($"Give an amount from {least} to {most}.");
}
