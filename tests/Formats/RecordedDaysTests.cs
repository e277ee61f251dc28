using System.IO.Compression;
using NodaTime;

namespace GridOps.Tests;

/// <summary>The screening, on every recorded California day. The faulty days were found by reading the readings around each large step.</summary>
public class RecordedDaysTests
{
    /// <summary>Each day of a table, as a file of its own.</summary>
    private static IEnumerable<(LocalDate Date, SourceFile File)> Days(string name)
    {
        using var packed = File.OpenRead(Needs.Data($"california/recorded/{name}.csv.gz"));
        using var reader = new StreamReader(new GZipStream(packed, CompressionMode.Decompress));
        var lines = reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries);
        return lines
            .Skip(1)
            .GroupBy(line => line[..10])
            .Select(day => (Dates.Parse(day.Key).Value, new SourceFile(day.Key, string.Join('\n', day.Prepend(lines[0])))));
    }

    [Theory]
    [InlineData("fuelmix_demand_5min_2019", "current_demand", "09-20 09-23 09-24 09-25 09-29")]
    [InlineData("fuelmix_demand_5min_2020", "current_demand", "")]
    [InlineData("fuelmix_demand_5min_2021", "current_demand", "03-13 07-05")]
    [InlineData("fuelmix_demand_5min_2019", "solar", "")]
    [InlineData("fuelmix_demand_5min_2020", "solar", "01-09")]
    [InlineData("fuelmix_demand_5min_2021", "solar", "")]
    [InlineData("fuelmix_demand_5min_2019", "wind", "09-29")]
    [InlineData("fuelmix_demand_5min_2020", "wind", "01-03 11-07")]
    [InlineData("fuelmix_demand_5min_2021", "wind", "07-05 07-18 07-22 07-23 07-24 09-01")]
    [InlineData("fuelmix_demand_5min_2019", "day_ahead_forecast", "")]
    [InlineData("fuelmix_demand_5min_2020", "hour_ahead_forecast", "")]
    [InlineData("fuelmix_5min_2023-11_2024-09", "solar", "")]
    [InlineData("fuelmix_5min_2023-11_2024-09", "wind", "")]
    [InlineData("eia930_hourly_2022-01_2023-10", "demand_mw", "01-05 05-17 06-13 12-30 10-31")]
    [InlineData("eia930_hourly_2022-01_2023-10", "solar", "05-17 06-13 12-30 10-31")]
    [InlineData("eia930_hourly_2022-01_2023-10", "wind", "01-05 05-17 06-13 12-30 10-31")]
    [InlineData("load_by_area_hourly_2019", "CA ISO-TAC", "")]
    public void Faulty_days_are_named_and_sound_ones_are_not(string table, string series, string faulty)
    {
        var named = new List<(LocalDate Date, string Warning)>();
        foreach (var (date, file) in Days(table))
        {
            var recording = Recording.Read([file], Recording.Pacific, date, date, warning => named.Add((date, warning)));
            try
            {
                recording.KeepingReadings().Load(series, date);
            }
            catch (InputException gap) when (gap.Message.Contains("has a gap"))
            {
                // Missing rows are no bad readings.
            }
        }

        named.RemoveAll(day => !day.Warning.Contains("kept, as asked"));
        Assert.True(
            faulty == string.Join(' ', named.Select(day => $"{day.Date:MM-dd}")),
            string.Join('\n', named.Select(day => day.Warning))
        );
    }
}
