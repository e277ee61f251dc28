using System.CommandLine;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using GridOps.Grid;
using GridOps.Studies;

namespace GridOps.Cli;

/// <summary>How one process takes part in an ensemble.</summary>
internal sealed class ClusterFlags
{
    private const string Password = "GRIDOPS_CERTIFICATE_PASSWORD";

    private readonly Option<string> _listen = new("--listen")
    {
        Description = "The address at which the other members of an ensemble reach this one",
        HelpName = "[HOST:]PORT",
    };
    private readonly Option<string> _certificate = new("--certificate")
    {
        Description = $"The PKCS #12 file that all members share, for mutual TLS; its password is read from {Password}",
        HelpName = "FILE",
    };
    private readonly Option<int?> _slots = Flags.Whole(
        "--slots",
        "An ensemble's runs at a time in this process [default: one for each core]",
        0,
        1024
    );

    public ClusterFlags(Command command) => command.With(_listen, _certificate, _slots);

    public static Command Worker(Terminal terminal)
    {
        var join = new Option<string>("--join")
        {
            Description = "The address that the ensemble was given with --listen",
            HelpName = "[HOST:]PORT",
            Required = true,
        };
        var command = new Command("worker", "Make runs for an ensemble on this or another machine, until it is over") { join };
        var flags = new ClusterFlags(command);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var (coordinator, own, count) = (
                    Parse(join, parsed.GetRequiredValue(join)),
                    flags.Listen(parsed) ?? new() { Certificate = flags.Certificate(parsed) },
                    0
                );
                if (own.IsLoopback && !coordinator.IsLoopback)
                    throw new InputException(
                        $"{coordinator.Host} could not reach this worker on loopback. Give this machine's address with --listen, and --certificate."
                    );
                if (flags.Slots(parsed) == 0)
                    throw new InputException("--slots is 0, so this worker would do nothing. Give 1 or more.");
                terminal.Progress($"Waiting for work from {coordinator}.");
                void Finished()
                {
                    var sofar = Interlocked.Increment(ref count);
                    terminal.Status(() => $"{sofar} pieces of work done");
                }

                await ClusterNode.WorkAndExplainAsync(
                    coordinator,
                    own,
                    flags.Slots(parsed),
                    Finished,
                    terminal.Warn,
                    cancellation
                );
                terminal.Result($"The ensemble is over. This worker did {count} pieces of its work.");
            }
        );
        return command;
    }

    public int Slots(ParseResult parsed) => parsed.GetValue(_slots) ?? Environment.ProcessorCount;

    public ClusterAddress? Listen(ParseResult parsed)
    {
        var address = parsed.GetValue(_listen) is { } text
            ? Parse(_listen, text) with
            {
                Certificate = Certificate(parsed),
            }
            : null;
        address?.RefuseUnprotected(address);
        return address;
    }

    private static ClusterAddress Parse(Option option, string text) =>
        ClusterAddress.Parse(text.Trim())
        ?? throw new InputException(
            $"{option.Name} is '{text}'. Give a port such as 7900, or an address that the other members can reach, such as 192.0.2.7:7900."
        );

    private X509Certificate2? Certificate(ParseResult parsed)
    {
        if (parsed.GetValue(_certificate) is not { } path)
            return null;
        try
        {
            var certificate = X509CertificateLoader.LoadPkcs12(
                File.ReadAllBytes(path),
                Environment.GetEnvironmentVariable(Password)
            );
            return certificate.HasPrivateKey
                ? certificate
                : throw new InputException($"{path}: it has no private key. Export the certificate with its key.");
        }
        catch (CryptographicException error)
        {
            throw new InputException(
                $"{path}: it is not a PKCS #12 file, or has another password. Set {Password}, or export it again.",
                error
            );
        }
    }
}
