using System.IO.Compression;
using GridOps.Audit;
using GridOps.Studies;
using GridOps.Telemetry;

namespace GridOps.Tests;

/// <summary>Every parser answers damaged input with a result, or with an error that names the file.</summary>
public class MutationTests : Scratch
{
    private static readonly PowerSystem ThreeBuses = new(CaseLoader.Load(Samples.Of("case")));

    private static string[] FilesIn(string folder) =>
        [.. Directory.GetFiles(folder, "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal)];

    private string Sample(string name) => Path.Combine(Samples.Copy(Samples.Of(""), In("sample")), name);

    /// <summary>Public data, unpacked, with only the first lines of a long table.</summary>
    private string Data(string name, int lines = int.MaxValue) =>
        Write("mutant", string.Join('\n', SourceFile.Read(Needs.Data(name)).Text.Split('\n').Take(lines)));

    [Fact]
    public Task Case_folders()
    {
        var folder = Sample("case");
        CaseFolder.Write(CaseLoader.Load(folder), folder);
        return Mutants.OfFiles(FilesIn(folder), folder, 600, () => CaseFolder.Read(CaseFolder.ToFiles(CaseLoader.Load(folder))));
    }

    [Fact]
    public Task A_case_that_is_accepted_is_run_or_found_infeasible()
    {
        var folder = Sample("case");
        return Mutants.OfFiles(FilesIn(folder), folder, 100, () =>
        {
            var system = new PowerSystem(CaseLoader.Load(folder));
            if (DayAhead.Commit(system) is Solved { Schedule: var schedule })
                _ = Simulation.Play(system, schedule, new()).Take(14).Count();
        });
    }

    [Fact]
    public Task Site_folders()
    {
        var folder = Sample("site");
        return Mutants.OfFiles(FilesIn(folder), folder, 400, () => SiteFolder.Load(folder));
    }

    [Fact]
    public Task A_site_that_is_accepted_is_designed_or_found_infeasible()
    {
        var folder = Sample("site");
        return Mutants.OfFiles(FilesIn(folder), folder, 30, () =>
        {
            try
            {
                MicrogridDesign.Solve(
                    SiteFolder.Load(folder).Site,
                    new()
                    {
                        Secure = false,
                        Gap = 0.1,
                        TimeLimitSeconds = 10,
                    }
                );
            }
            catch (NoScheduleException error)
            {
                Assert.Contains("design", error.Message);
            }
        });
    }

    [Theory]
    [InlineData("hour")]
    [InlineData("time")]
    public Task A_sites_year_of_loads(string key)
    {
        var folder = Sample("site");
        var rows = Enumerable
            .Range(0, 8760)
            .Select(hour => $"{(key == "hour" ? hour : $"{new DateTime(2019, 1, 1).AddHours(hour):s}")},0.5,300");
        return Mutants.OfFiles(
            [Write("sample/site/loads.csv", $"{key},sun,C:electric_kw\n{string.Join('\n', rows)}")],
            folder,
            20,
            () => SiteFolder.Load(folder)
        );
    }

    [Theory]
    [InlineData("matpower/case33bw.m", 400)]
    [InlineData("pglib-opf/pglib_opf_case5_pjm.m", 400)]
    [InlineData("rts-gmlc/RTS_Data/FormattedData/MATPOWER/RTS_GMLC.m", 50)]
    [InlineData("pglib-uc/rts_gmlc/2020-07-06.json", 100)]
    [InlineData("unitcommitment-jl/fixtures/ucjl-0.2.json.gz", 200)]
    [InlineData("unitcommitment-jl/fixtures/case14-storage.json.gz", 200)]
    [InlineData("unitcommitment-jl/fixtures/case14-profiled.json.gz", 200)]
    public Task Other_tools_files(string name, int count)
    {
        var path = Data(name);
        return Mutants.OfFiles([path], path, count, () => CaseLoader.Load(path));
    }

    [Theory]
    [InlineData("iit-118", 100)]
    [InlineData("rts-gmlc/RTS_Data", 60)]
    public Task Other_tools_folders(string name, int count)
    {
        var folder = Samples.Copy(Needs.Data(name), In("mutant"));
        string[] tables = [.. FilesIn(folder).Where(file => file.EndsWith(".csv", StringComparison.Ordinal))];
        foreach (var table in tables)
            File.WriteAllLines(table, [.. File.ReadLines(table).Take(table.Contains("DAY_AHEAD") ? 1 + 2 * 24 : 1 + 2 * 288)]);

        // The series are many and alike, so the tables that describe the system are drawn more often.
        string[] drawn = [.. tables.SelectMany(table => Enumerable.Repeat(table, table.Contains("SourceData") ? 6 : 1))];
        return Mutants.OfFiles(drawn, folder, count, () => CaseLoader.Load(folder));
    }

    [Theory]
    [InlineData("long/demand-20190416.csv")]
    [InlineData("wide/CAISO-netdemand-20240905.csv")]
    [InlineData("edited/CAISO-demand-20230403.csv")]
    [InlineData("other/gridstatus-20211231.csv")]
    [InlineData("other/930-data-export-CAL-202204.csv")]
    [InlineData("other/20250127_20250129_SLD_FCST_N_20250127_00_22_13_v1.csv")]
    public Task Recorded_days(string name)
    {
        var lines = File.ReadLines(Needs.Data($"caiso/{name}"))
            .Where((line, i) => i == 0 || !name.Contains("SLD") || line.Contains("CA ISO-TAC"));
        var path = Write("mutant", string.Join('\n', lines));
        return Mutants.OfFiles([path], path, 100, () =>
            Recording.Read([SourceFile.Read(path)], Recording.Pacific, null, Horizon.Undated, _ => { }).Load(null, null)
        );
    }

    [Fact]
    public Task The_files_of_a_replay()
    {
        var day = Write("mutant/day.csv", File.ReadAllText(Path.Combine(Needs.Root, "days", "2022-09-06.csv")));
        var gas = Write("mutant/gas.csv", "month,usd_per_mcf\n2022-08,10.5\n2022-09,\n2022-10,7.5\n");
        var curtailed = Write("mutant/curtailed.csv", "date,solar_mwh,wind_mwh\n2022-09-05,1.5,2\n2022-09-06,3,4\n");
        var hours = Enumerable.Range(0, 24).Select(hour => $"2022-09-06 {hour:00}:00,{100 + hour},90.5");
        var prices = Write("mutant/prices.csv", string.Join('\n', hours.Prepend("time,da_np15,rt_sp15")));
        var settings = new ReplaySettings(new(2022, 9, 6))
        {
            GasPrice = new(null, gas),
            CurtailmentFile = curtailed,
            PriceFiles = [prices],
        };
        return Mutants.OfFiles([day, gas, curtailed, prices], In("mutant"), 120, () =>
            new ReplayReader(settings, _ => { }, _ => { }).Read([day])
        );
    }

    [Theory]
    [InlineData("gzip")]
    [InlineData("zip")]
    public Task Archives(string kind)
    {
        var path = In("mutant");
        if (kind == "zip")
        {
            using var zip = ZipFile.Open(path, ZipArchiveMode.Create);
            zip.CreateEntryFromFile(Samples.Of("case/units.csv"), "units.csv");
        }
        else
        {
            using var gzip = new GZipStream(File.Create(path), CompressionLevel.Optimal);
            gzip.Write(File.ReadAllBytes(Samples.Of("case/units.csv")));
        }

        return Mutants.OfFiles([path], path, 500, () => SourceFile.Read(path), binary: true);
    }

    [Theory]
    [InlineData("events.yaml")]
    [InlineData("drill.yaml")]
    [InlineData("ensemble.yaml")]
    public Task Yaml_files(string name)
    {
        var path = Sample(name);
        object Read() =>
            name switch
            {
                "events.yaml" => EventOrder.Sequence(EventFile.Read(path, ThreeBuses.Horizon), ThreeBuses),
                "drill.yaml" => DrillFile.Open(path).Read(ThreeBuses),
                _ => EnsembleFile.Read(path),
            };
        return Mutants.OfFiles([path], path, 600, () => Read());
    }

    [Theory]
    [InlineData(EventVerb.Trip, "gas@01:05+1h30m", "bus:B@2021-06-01T02:00:30")]
    [InlineData(EventVerb.Derate, "AB=90@01:05+90m", "coal=50.5@1:00")]
    [InlineData(EventVerb.LoadStep, "C=-15@01:05+1h", "15@02:00")]
    [InlineData(EventVerb.Lose, "wind=80%@01:05+1h", "wind@02:00")]
    public Task Event_flags(EventVerb verb, string one, string other) =>
        Mutants.OfText([one, other], "--flag", 500, text =>
            EventOrder.Sequence([EventArgument.Parse(verb, "--flag", text, ThreeBuses.Horizon)], ThreeBuses)
        );

    [Fact]
    public async Task Console_commands()
    {
        using var store = RunStore.Create(
            In("run"),
            ThreeBuses.Case,
            new(),
            new("drill", File.ReadAllText(Samples.Of("drill.yaml")), true, false)
        );
        string[] commands =
        [
            "setpoint gas 60",
            "shed C 10",
            "curtail wind 5",
            "declare . 2",
            "start peaker",
            "derate AB 90 00:20 5m",
            "lose wind 50% 00:15 10m",
            "load-step C -5",
            "acknowledge 1",
        ];

        // A command has no file to name.
        await Mutants.OfText(commands, "", 150, text =>
        {
            var words = text.Split(' ');
            var run = DrillRecord.Restore(store).Play([], 720);
            run.Submit(
                new(words[0], words.ElementAtOrDefault(1) ?? "")
                {
                    Amount = words.ElementAtOrDefault(2),
                    At = words.ElementAtOrDefault(3),
                    For = words.ElementAtOrDefault(4),
                }
            );
            run.Play([], 1260);
        });
    }

    [Fact]
    public Task Cluster_addresses() =>
        Mutants.OfText(["127.0.0.1:7900", "[::1]:7900", "7900", "host.example"], "address", 500, text =>
            Assert.InRange((ClusterAddress.Parse(text) ?? throw new InputException("no address")).Port, 0, 65535)
        );

    [Fact]
    public Task Study_stores()
    {
        var folder = Sample("ensemble");
        return Mutants.OfFiles(
            [Path.Combine(folder, "study.db")],
            folder,
            30,
            () =>
            {
                var (exit, _, errors) = Gridops("resume", folder).Result;
                Assert.True(exit is 0 or 2, errors);
                if (exit == 2)
                    throw new InputException(errors);
            },
            binary: true
        );
    }

    [Fact]
    public Task The_tables_that_an_audit_reads()
    {
        var folder = Sample("run");
        using (var store = RunStore.Open(folder))
            RunFolder.Export(store);
        string[] tables =
        [
            .. Directory
                .GetFiles(folder)
                .Where(file => Path.GetExtension(file) is ".csv" or ".json")
                .Order(StringComparer.Ordinal),
        ];
        return Mutants.OfFiles(tables, folder, 100, () => Auditor.Check(folder));
    }

    [Fact]
    public Task Run_stores()
    {
        var folder = Sample("run");
        return Mutants.OfFiles(
            [Path.Combine(folder, "run.db")],
            folder,
            100,
            () =>
            {
                using var store = RunStore.Open(folder);
                _ = (store.System, store.Settings, store.Schedule, store.Intervals.Count());
            },
            binary: true
        );
    }
}
