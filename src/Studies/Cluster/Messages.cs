using MessagePack;

namespace GridOps.Studies;

/// <summary>All that a coordinator and its workers say to each other. Nothing else is read from the wire.</summary>
[Union(0, typeof(Asking))]
[Union(1, typeof(Work))]
[Union(2, typeof(Outcome))]
[Union(3, typeof(Over))]
internal interface IWireMessage;

internal enum WorkKind
{
    Commit = 0,
    Replay = 1,
    Capacity = 2,
}

/// <summary>A piece of work of one study. A commitment is known by the first run that waits for it.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Ticket([property: Key(0)] string Study, [property: Key(1)] WorkKind Kind, [property: Key(2)] int Run);

/// <summary>A worker's pulse, with what it is doing. An idle one asks for work by it.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Asking([property: Key(0)] Ticket? Doing) : IWireMessage;

[MessagePackObject(AllowPrivate = true)]
internal sealed record Work(
    [property: Key(0)] Ticket Ticket,
    [property: Key(1)] byte[] Case,
    [property: Key(2)] byte[] Settings,
    [property: Key(3)] int Seed,
    [property: Key(4)] byte[]? Schedule
) : IWireMessage;

[MessagePackObject(AllowPrivate = true)]
internal sealed record Outcome(
    [property: Key(0)] Ticket Ticket,
    [property: Key(1)] double[] Measures,
    [property: Key(2)] byte[]? Schedule,
    [property: Key(3)] string Failure
) : IWireMessage;

[MessagePackObject(AllowPrivate = true)]
internal sealed record Over : IWireMessage;
