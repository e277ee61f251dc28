using System.Text.Json;
using GridOps.Formats;

namespace GridOps.Audit;

/// <summary>What summary.json says.</summary>
internal sealed class SummaryRecord
{
    public SummaryRecord(SourceFile file)
    {
        try
        {
            using var json = JsonDocument.Parse(file.Text);
            var root = json.RootElement;
            Formulation = root.GetProperty("formulation").GetString() is ("en" or "ens" or "pw") and var known
                ? known
                : throw new KeyNotFoundException();
            DayAhead = Numbers(root.GetProperty("day_ahead"));
            if (!root.TryGetProperty("real_time", out var stage))
                return;

            RealTime = Numbers(stage);
            PlantIsDynamic = stage.GetProperty("plant").GetString() == "dynamic";
            ReservesAreFixed = stage.GetProperty("reserves").GetString() == "fixed";
            if (stage.TryGetProperty("quota_excess", out var excess))
                QuotaExcess = Numbers(excess);
        }
        catch (Exception error)
            when (error
                    is JsonException
                        or KeyNotFoundException
                        or InvalidOperationException
                        or ArgumentException
                        or FormatException
            )
        {
            throw file.Error(
                "this is not the summary of a commitment or a run. Move it away, and make a run's again with `gridops report`. Of a design, run its case/ and audit that."
            );
        }
    }

    public string Formulation { get; }

    public Dictionary<string, double> DayAhead { get; }

    /// <summary>Empty for a commitment alone.</summary>
    public Dictionary<string, double> RealTime { get; } = [];

    public Dictionary<string, double> QuotaExcess { get; } = [];

    public bool PlantIsDynamic { get; }

    public bool ReservesAreFixed { get; }

    private static Dictionary<string, double> Numbers(JsonElement part) =>
        part.EnumerateObject()
            .Where(entry => entry.Value.ValueKind == JsonValueKind.Number)
            .ToDictionary(entry => entry.Name, entry => entry.Value.GetDouble());
}
