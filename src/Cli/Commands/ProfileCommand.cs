using System.CommandLine;
using GridOps.Formats;
using GridOps.Grid;

namespace GridOps.Cli;

internal static class ProfileCommand
{
    public static Command Create(Terminal terminal)
    {
        var files = new Argument<string[]>("FILE")
        {
            Description = "A recorded day, in any known layout",
            Arity = ArgumentArity.OneOrMore,
        };
        var hourly = new Option<bool>("--hourly") { Description = "Print the hourly energy and power profiles" };
        var series = new Option<string>("--series") { Description = "Which series of the file is the load", HelpName = "NAME" };
        var (date, days) = (Flags.Date("The day to read"), Flags.Whole("--days", "How many days to read [default: 1]", 1, 3660));
        var peak = Flags.Number("--peak", "MW", "Scale the highest value to this", 0.001, 1e7);
        var keepReadings = Flags.KeepReadings();
        var command = new Command("profile", "Print how a load file is read, as CSV") { files };
        command
            .With(hourly, series, date, days, peak, keepReadings)
            .SetAction(parsed =>
            {
                var recording = Recording.Read(
                    [.. parsed.GetRequiredValue(files).Select(SourceFile.Read)],
                    Recording.Pacific,
                    parsed.GetValue(date),
                    Horizon.Undated,
                    terminal.Warn
                );
                if (parsed.GetValue(keepReadings))
                    recording = recording.KeepingReadings();
                var load = recording.Load(parsed.GetValue(series), parsed.GetValue(date), parsed.GetValue(days) ?? 1);
                terminal.Progress(
                    $"Read '{load.Series}' from {load.Date:yyyy-MM-dd}: {load.Points.Length - 1} five-minute intervals."
                );
                var factor = parsed.GetValue(peak) / Math.Max(1e-9, load.Points.Max()) ?? 1;
                var (profile, horizon) = (
                    Series.OfRecording([.. load.Points.Select(mw => mw * factor)], 12),
                    new Horizon(load.Date, Recording.Pacific, load.Points.Length / 12)
                );
                using var table = new StringWriter();
                if (parsed.GetValue(hourly))
                {
                    table.WriteRow("hour", "energy_mw", "power_mw");
                    for (var hour = 0; hour <= horizon.Periods; hour++)
                        table.WriteRow(hour, Csv.Round(profile.Mean(hour)), Csv.Round(profile.End(hour)));
                }
                else
                {
                    table.WriteRow("time", "load_mw");
                    for (var point = 0; point <= horizon.Points; point++)
                        table.WriteRow(Csv.Time(horizon.TimeOf(point)), Csv.Round(profile.At(point, 12)));
                }

                terminal.Output.Write(table.ToString());
            });
        return command;
    }
}
