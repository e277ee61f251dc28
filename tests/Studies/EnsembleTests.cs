using System.CommandLine.Parsing;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Runtime.Serialization;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using GridOps.Studies;
using GridOps.Telemetry;
using Microsoft.Data.Sqlite;

namespace GridOps.Tests;

public class EnsembleTests : Scratch
{
    [Fact]
    public async Task On_capacity_alone_the_sampler_gives_the_published_indices_of_RTS_79()
    {
        var study = await Ensemble("out", "rts79", "--days", "364", "--capacity-only", "--seeds", "1000");
        foreach (var (measure, published) in new[] { ("loss_of_load_hours", 9.394), ("unserved_mwh", 1176) })
        {
            Assert.InRange(
                published,
                Figure(study, $"settings.as given.{measure}.low"),
                Figure(study, $"settings.as given.{measure}.high")
            );
            Assert.InRange(Figure(study, $"settings.as given.{measure}.high"), published, 1.4 * published);
        }
    }

    // The mean is 3 and the standard error √0.5; Student's t for four degrees of freedom is 2.776.
    [Fact]
    public void The_interval_is_Students() =>
        Assert.Equal(3 + 2.776 * Math.Sqrt(0.5), Estimate.Of([1, 2, 3, 4, 5]).High.Value, 2e-3);

    [Fact]
    public async Task A_file_says_the_same_as_flags_a_schedule_is_made_once_and_the_worst_run_replays()
    {
        var (source, path) = (Failing(), In("case").Replace('\\', '/'));
        var flags = await Ensemble(
            "flags",
            source,
            "--gap",
            "1%",
            "--seeds",
            "4",
            "--vary=--reserves fixed",
            "--vary=--recommit off"
        );
        var file = await Ensemble(
            "file",
            Write("study.yaml", $"case: {path}\noptions: --gap 1%\nseeds: 4\nvary:\n  - --reserves fixed\n  - --recommit off\n")
        );
        Assert.Equal(Runs(flags), Runs(file));
        Assert.Equal((1, 8), (Count(flags, "schedules"), Count(flags, "results")));

        var worst = Rows(flags, EnsembleReport.Table).MaxBy(row => row.Number("unserved_mwh"));
        Assert.True(worst.Number("unserved_mwh") > 0);
        var replay = await Audited([.. CommandLineParser.SplitCommandLine(worst.Text("command").Replace('\'', '"')).Skip(1)]);
        Assert.Equal(
            (worst.Number("unserved_mwh"), worst.Number("cost")),
            (Figure(replay, "real_time.load_shed_mwh"), Figure(replay, "real_time.total_cost"))
        );
    }

    [Fact]
    public async Task Two_workers_give_the_same_runs_though_one_is_killed_and_the_coordinator_too()
    {
        const int Seeds = 40;
        var (port, folder) = (FreePort(), In("cluster"));
        string[] asked = [Failing(), "--gap", "1%", "--seeds", $"{Seeds}"],
            alone = ["--slots", "0", "--listen", port];
        Task Until(int runs) => Wait.Until(() => Count(folder, "results") >= runs);
        using Command first = new(["worker", "--join", port, "--slots", "1"]),
            second = new(["worker", "--join", port, "--slots", "1"]);
        using (var coordinator = new Command(["study", "ensemble", .. asked, .. alone, "--out", folder]))
        {
            await Until(6);
            first.Signal("KILL");
            await Until(12);
        }

        // However late the kill came, some runs are left. A worker that has been told that it is over does not come back.
        var mayBeOver = Count(folder, "results") == Seeds;
        Query(folder, $"DELETE FROM results WHERE id >= {Seeds - 10}");
        using var third = mayBeOver ? new Command(["worker", "--join", port, "--slots", "1"]) : null;
        using var resumed = new Command(["resume", folder, .. alone]);
        Assert.Equal(0, (await resumed.EndAsync()).Exit);
        if (!mayBeOver)
            Assert.Equal(0, (await second.EndAsync()).Exit);
        Assert.Equal(Runs(await Ensemble("alone", asked)), Runs(folder));
        Assert.Equal(Enumerable.Range(1, Seeds), Rows(folder, EnsembleReport.Table).Select(row => (int)row.Number("seed")));
    }

    [Fact]
    public async Task Under_TLS_only_a_worker_with_the_shared_certificate_gets_work()
    {
        using var stop = new CancellationTokenSource(Wait.Patience);
        var (shared, strangers) = (Certificate(), 0);
        var address = new ClusterAddress(Port: int.Parse(FreePort())) { Certificate = shared };
        using var store = EnsembleStudy.Create(
            In("tls"),
            false,
            "",
            [new("one", CaseLoader.Load(Failing()), new(), [1, 2, 3], "")],
            capacityOnly: true,
            []
        );
        var study = EnsembleStudy.RunAsync(store, 0, address, cancellation: stop.Token);
        var others = new[] { Certificate(), null }
            .Select(own => ClusterNode.WorkAsync(address, new() { Certificate = own }, 1, () => strangers++, stop.Token))
            .ToList();
        await Wait.Until(() => IsTurnedAway(address, Certificate()));
        await Wait.Until(() => IsTurnedAway(address, null));
        Assert.False(study.IsCompleted);
        Assert.Contains(
            "another certificate",
            await JoinDiagnosis.WhyAsync(address, new() { Certificate = Certificate() }, stop.Token)
        );
        Assert.Contains("uses TLS", await JoinDiagnosis.WhyAsync(address, new(), stop.Token));
        Assert.Contains("Nothing answers", await JoinDiagnosis.WhyAsync(new(Port: int.Parse(FreePort())), new(), stop.Token));

        await ClusterNode.WorkAsync(address, new() { Certificate = shared }, 1, cancellation: stop.Token);
        Assert.Equal((3, 0), ((await study).Count, strangers));
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => Task.WhenAll(others));
    }

    [Fact]
    public async Task A_message_that_names_a_type_is_not_deserialised()
    {
        var address = new ClusterAddress(Port: int.Parse(FreePort()));
        var actors = ClusterNode.Start(address, address);
        var named = """{"$type":"System.Version, System.Private.CoreLib"}"""u8.ToArray();
        Assert.All([1, 2, 3], serializer =>
            Assert.ThrowsAny<SerializationException>(() => actors.Serialization.Deserialize(named, serializer, "System.Version"))
        );
        Assert.ThrowsAny<SerializationException>(() => actors.Serialization.Deserialize([0x92, 0x09, 0x90], 7901, ""));
        Assert.IsType<Over>(actors.Serialization.Deserialize(actors.Serialization.Serialize(new Over()), 7901, ""));
        await actors.Terminate();
    }

    [Theory]
    [InlineData("--listen cluster.invalid:7900", "mutual TLS")]
    [InlineData("--listen 0.0.0.0:7900", "can reach")]
    [InlineData("--slots 0", "--listen")]
    [InlineData("--vary=--nonsense", "--nonsense")]
    [InlineData("--lookahead day", "foresee")]
    [InlineData("--dates 2019-13-01", "2019-04-16")]
    public async Task What_cannot_be_run_is_explained(string arguments, string remedy)
    {
        var (exit, _, errors) = await Gridops(["study", "ensemble", "rts24", .. arguments.Split(' '), "--out", In("out")]);
        Assert.Equal(2, exit);
        Assert.Contains(remedy, errors);
    }

    private static string Runs(string study) => File.ReadAllText(Path.Combine(study, EnsembleReport.Table));

    private static string FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return $"{((IPEndPoint)listener.LocalEndpoint).Port}";
    }

    private static X509Certificate2 Certificate()
    {
        using var key = RSA.Create(2048);
        var made = new CertificateRequest(
            "CN=gridops",
            key,
            HashAlgorithmName.SHA256,
            RSASignaturePadding.Pkcs1
        ).CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        return X509CertificateLoader.LoadPkcs12(made.Export(X509ContentType.Pkcs12), null);
    }

    /// <summary>True once the coordinator has closed a connection that showed it a certificate. One that it accepts stays open.</summary>
    private static async Task<bool> IsTurnedAway(ClusterAddress coordinator, X509Certificate2 shown)
    {
        using var client = new TcpClient();
        try
        {
            await client.ConnectAsync(IPAddress.Loopback, coordinator.Port);
            await using var tls = new SslStream(client.GetStream(), false, (_, peer, _, _) =>
                coordinator.Certificate.Equals(peer)
            );
            await tls.AuthenticateAsClientAsync("gridops", shown is null ? [] : [shown], checkCertificateRevocation: false);
            return await tls.ReadAsync(new byte[1]).AsTask().WaitAsync(Wait.Patience) == 0;
        }
        catch (SocketException)
        {
            // It is not listening yet.
            return false;
        }
        catch (Exception error) when (error is IOException or AuthenticationException)
        {
            return true;
        }
    }

    private static object Query(string study, string sql)
    {
        using var store = new SqliteConnection(
            $"Data Source={Path.Combine(study, StudyStore.FileName)};Mode=ReadWrite;Pooling=false"
        );
        store.Open();
        using var command = new SqliteCommand(sql, store);
        return command.ExecuteScalar();
    }

    private static int Count(string study, string table)
    {
        try
        {
            return (int)(long)Query(study, $"SELECT count(*) FROM {table}");
        }
        catch (SqliteException)
        {
            // It has not been made yet.
            return 0;
        }
    }

    /// <summary>Units that fail every few hours.</summary>
    private string Failing() =>
        Synthetic.Random(1, hours: 4) is var source
            ? Folder(source with { Units = [.. source.Units.Select(unit => unit with { Reliability = new(5, 3) })] })
            : null;

    private async Task<string> Ensemble(string name, params string[] arguments)
    {
        var (exit, _, errors) = await Gridops(["study", "ensemble", .. arguments, "--out", In(name)]);
        Assert.True(exit == 0, errors);
        return In(name);
    }
}
