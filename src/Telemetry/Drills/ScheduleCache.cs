using System.Security.Cryptography;
using System.Text;
using GridOps.Formats;
using GridOps.Market;
using MessagePack;

namespace GridOps.Telemetry;

/// <summary>Day-ahead schedules, kept by everything that they depend on. A file that is missing, stale or damaged is only solved again.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ScheduleCache(string folder)
{
    private const int Checksum = 32;

    public Schedule GetOrAdd(RunStore store, Func<Schedule> solve)
    {
        var inputs =
            string.Concat(CaseFolder.ToFiles(store.System.Case).OrderBy(file => file.Key, StringComparer.Ordinal))
            + store.Settings.Commitment
            + typeof(Schedule).Module.ModuleVersionId
            + typeof(ScheduleCache).Module.ModuleVersionId;
        var path = Path.Combine(
            folder,
            $"schedule-{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(inputs)))[..24]}.bin"
        );
        var kept = File.Exists(path) ? File.ReadAllBytes(path) : [];
        if (kept.Length > Checksum && SHA256.HashData(kept.AsSpan(Checksum)).SequenceEqual(kept.AsSpan(0, Checksum)))
            return MessagePackSerializer.Deserialize<StoredSchedule>(kept.AsMemory(Checksum)).Restore();

        var schedule = solve();
        try
        {
            var payload = MessagePackSerializer.Serialize(StoredSchedule.From(schedule));
            Directory.CreateDirectory(folder);
            File.WriteAllBytes(path, [.. SHA256.HashData(payload), .. payload]);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A drill can do without its cache.
        }

        return schedule;
    }
}
