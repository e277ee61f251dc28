using NodaTime;

namespace GridOps.Tests;

/// <summary>Recordings of round figures, whose fuels add up to 20,000 MW.</summary>
public abstract class MadeUpRecordings : Scratch
{
    protected const string FuelNames = "Solar,Wind,Geothermal,Nuclear,Natural gas,Large hydro,Batteries,Imports";
    protected const string Fuels = "0,1000,900,2200,8000,2000,-100,6000";

    protected static readonly LocalDate Day = new(2021, 6, 15);

    protected List<string> Notes { get; } = [];

    protected List<string> Warnings { get; } = [];

    /// <summary>As CAISO serves a day: times alone, every five minutes.</summary>
    protected static string FiveMinutes(string names, Func<int, string> values) =>
        $"Time,{names}\n" + string.Concat(Enumerable.Range(0, 288).Select(k => $"{k / 12:00}:{k % 12 * 5:00},{values(k)}\n"));

    protected static string Hours(string names, LocalDate first, int days, Func<int, string> values) =>
        $"hour_start,{names}\n"
        + string.Concat(
            Enumerable
                .Range(0, 24 * days)
                .Select(hour => $"{first.PlusDays(hour / 24):yyyy-MM-dd} {hour % 24:00}:00,{values(hour)}\n")
        );

    protected string FuelMix(Func<int, string> values = null, LocalDate? date = null) =>
        Write($"data/fuelsource-{date ?? Day:yyyyMMdd}.csv", FiveMinutes(FuelNames, values ?? (_ => Fuels)));

    protected string Demand(Func<int, string> values = null) =>
        Write(
            $"data/demand-{Day:yyyyMMdd}.csv",
            FiveMinutes("Day ahead forecast,Current demand", values ?? (_ => "21000,20500"))
        );

    private protected (ReplayInputs Inputs, ReplayRecord Record) Read(ReplaySettings settings = null, params string[] paths) =>
        new ReplayReader(settings ?? new(Day), Notes.Add, Warnings.Add).Read(paths is [] ? [In("data")] : paths);
}
