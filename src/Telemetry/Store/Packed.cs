using GridOps.Formats;
using GridOps.Grid;
using GridOps.Market;
using GridOps.Operations;
using MessagePack;

namespace GridOps.Telemetry;

/// <summary>Cases, settings and schedules in their stored form, to be kept in a study or sent to a worker.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Packed
{
    public static MessagePackSerializerOptions Options => PayloadStore.Packing;

    public static byte[] Of(Case source) => MessagePackSerializer.Serialize(CaseFolder.ToFiles(source).ToDictionary(), Options);

    public static byte[] Of(RunSettings settings) => MessagePackSerializer.Serialize(StoredSettings.From(settings), Options);

    public static byte[] Of(Schedule schedule) => MessagePackSerializer.Serialize(StoredSchedule.From(schedule), Options);

    public static Case Case(byte[] packed) =>
        CaseFolder.Read(MessagePackSerializer.Deserialize<Dictionary<string, string>>(packed, Options));

    public static RunSettings Settings(byte[] packed) =>
        MessagePackSerializer.Deserialize<StoredSettings>(packed, Options).Restore();

    public static Schedule Schedule(byte[] packed) =>
        MessagePackSerializer.Deserialize<StoredSchedule>(packed, Options).Restore();
}
