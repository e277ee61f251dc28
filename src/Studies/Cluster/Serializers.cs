using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Configuration;
using Akka.Serialization;
using GridOps.Telemetry;
using MessagePack;

namespace GridOps.Studies;

/// <summary>A message's type is a number from the list on <see cref="IWireMessage"/>, never a name from the wire.</summary>
internal sealed class WireSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    public override int Identifier => 7901;

    public override string Manifest(object o) => "";

    public override byte[] ToBinary(object obj) => MessagePackSerializer.Serialize((IWireMessage)obj, Packed.Options);

    public override object FromBinary(byte[] bytes, string manifest) =>
        MessagePackSerializer.Deserialize<IWireMessage>(bytes, Packed.Options)
        ?? throw new SerializationException("The message is of no known type.");
}

/// <summary>Takes the place of a serializer of Akka's that would build whatever type a message names.</summary>
internal abstract class Refusal(ExtendedActorSystem system, int identifier) : SerializerWithStringManifest(system)
{
    public override int Identifier => identifier;

    public override string Manifest(object o) => "";

    public override byte[] ToBinary(object obj) => throw new SerializationException($"{obj.GetType().Name} is not sent.");

    public override object FromBinary(byte[] bytes, string manifest) =>
        throw new SerializationException("The message is of no known type.");
}

internal sealed class NoJson(ExtendedActorSystem system) : Refusal(system, 1)
{
    /// <summary>Akka passes the settings of the serializer that this replaces.</summary>
    public NoJson(ExtendedActorSystem system, Config _)
        : this(system) { }
}

internal sealed class NoProtobuf(ExtendedActorSystem system) : Refusal(system, 2);

internal sealed class NoDeployment(ExtendedActorSystem system) : Refusal(system, 3);
