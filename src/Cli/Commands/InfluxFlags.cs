using System.CommandLine;
using GridOps.Grid;
using GridOps.Telemetry;

namespace GridOps.Cli;

/// <summary>Where a run is streamed to.</summary>
internal sealed class InfluxFlags
{
    private readonly Option<string> _address = new("--influx")
    {
        Description = $"Stream to InfluxDB 1, 2 or 3; the token comes from {InfluxTarget.TokenVariable}",
        HelpName = "URL",
    };
    private readonly Option<string> _bucket = new("--bucket", "--database")
    {
        Description = "Its bucket or database [default: gridops]",
        HelpName = "NAME",
    };
    private readonly Option<string> _organisation = new("--org")
    {
        Description = "Its organisation [default: INFLUX_ORG, or gridops]",
        HelpName = "NAME",
    };
    private readonly Option<string> _name = new("--name")
    {
        Description = "The run's name in the dashboards [default: its folder's]",
        HelpName = "NAME",
    };
    private readonly Option<string> _grafana = new("--grafana")
    {
        Description = "Where dashboard links point [default: http://localhost:3000]",
        HelpName = "URL",
    };

    public InfluxFlags(Command command, bool required = false)
    {
        _address.Required = required;
        command.With(_address, _bucket, _organisation, _name, _grafana);
    }

    public Option Address => _address;

    public static Command Publish(Terminal terminal)
    {
        var folder = new Argument<string>("RUN") { Description = "A run folder" };
        var command = new Command("publish", "Send a stored run to InfluxDB: what is still unsent, or else all of it again")
        {
            folder,
        };
        var flags = new InfluxFlags(command, required: true);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                using var store = RunStore.Open(parsed.GetRequiredValue(folder));
                await using var stream = flags.Read(parsed, store.Folder, store.System.Case, terminal)!;
                if (store.LastPoint < 1)
                    throw new InputException(
                        $"{store.Folder}: it has no real-time intervals to send. Publish a folder of `gridops run`."
                    );
                stream.Start(store, from: new Positions(store.Folder, stream.Target).Next > store.LastPoint ? 0 : int.MaxValue);
                return await stream.FinishAsync(store, TimeSpan.FromSeconds(20), cancellation)
                    ? ExitCode.Done
                    : ExitCode.NoResult;
            }
        );
        return command;
    }

    /// <summary>Null without --influx. Bad names are refused here, before anything is run.</summary>
    public InfluxStream? Read(ParseResult parsed, string folder, Case source, Terminal terminal)
    {
        if (parsed.GetValue(_address) is not { } address)
            return null;
        var options = new InfluxOptions
        {
            Address = address,
            Bucket = parsed.GetValue(_bucket),
            Organisation = parsed.GetValue(_organisation),
            Name = parsed.GetValue(_name),
        };
        var target = options.ToTarget(folder, source);
        var given = new[] { _bucket, _organisation, _name }
            .Where(option => parsed.GetValue(option) is not null)
            .SelectMany(option => new[] { option.Name, parsed.GetValue(option)! });
        return new InfluxStream(
            target,
            parsed.GetValue(_grafana) ?? "http://localhost:3000",
            ["gridops", "publish", folder, "--influx", target.Address, .. given],
            terminal
        );
    }
}
