using System.Text.Json;

namespace GridOps.Telemetry;

/// <summary>How far a run has been delivered to each target. It is a file of its own, so that delivery never locks the store.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Positions(string folder, InfluxTarget target)
{
    public const string FileName = "published.json";

    private readonly string _path = Path.Combine(folder, FileName);
    private readonly string _key = $"{target.Address} {target.Organisation} {target.Bucket} {target.Run}";

    /// <summary>The first point that is not known to have arrived.</summary>
    public int Next
    {
        get => Math.Max(0, Read().GetValueOrDefault(_key));
        set
        {
            var (all, partial) = (Read(), $"{_path}.{Environment.ProcessId}");
            all[_key] = value;
            try
            {
                File.WriteAllText(partial, JsonSerializer.Serialize(all));
                File.Move(partial, _path, overwrite: true);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // A position that is lost only means that points are sent twice, which overwrites them with themselves.
            }
        }
    }

    private Dictionary<string, int> Read()
    {
        try
        {
            return File.Exists(_path) ? JsonSerializer.Deserialize<Dictionary<string, int>>(File.ReadAllText(_path)) ?? [] : [];
        }
        catch (JsonException)
        {
            return [];
        }
    }
}
