using System.Text.Json;
using GridOps.Audit;
using GridOps.Cli;
using GridOps.Telemetry;

namespace GridOps.Tests;

/// <summary>A test with a folder of its own, and the command line.</summary>
public abstract class Scratch : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("gridops-test");

    public void Dispose()
    {
        _folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    protected string In(string name) => Path.Combine(_folder.FullName, name);

    protected string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(In(name)));
        File.WriteAllText(In(name), text);
        return In(name);
    }

    protected string Folder(Case source, string name = "case")
    {
        CaseFolder.Write(source, In(name));
        return In(name);
    }

    protected static async Task<(int Exit, string Output, string Errors)> Gridops(params string[] arguments)
    {
        using StringWriter output = new(),
            errors = new();
        return (await Application.RunAsync(arguments, output, errors), output.ToString(), errors.ToString());
    }

    /// <summary>Runs a command that must succeed and pass the audit, and returns its folder.</summary>
    protected async Task<string> Audited(params string[] arguments)
    {
        var folder = In($"run-{Guid.NewGuid():N}");
        var (exit, _, errors) = await Gridops([.. arguments, "--out", folder]);
        Assert.True(exit == 0, errors);
        foreach (var run in Auditor.RunsIn(folder))
            AssertPasses(run);
        return folder;
    }

    /// <summary>Writes the run folder of a schedule that is already known.</summary>
    protected string Export(PowerSystem system, Schedule schedule, RunSettings settings, string name = "run")
    {
        using var store = RunStore.Create(In(name), system.Case, settings);
        store.Save(schedule);
        foreach (var facts in settings.Scope == RunScope.DayAheadOnly ? [] : Simulation.Play(system, schedule, settings))
            store.Save(facts);
        RunFolder.Export(store);
        return In(name);
    }

    protected static void AssertPasses(string run)
    {
        var findings = Auditor.Check(run);
        Assert.True(
            findings.Passed,
            string.Join('\n', Enum.GetValues<Check>().SelectMany(check => findings.Violations(check).Take(5)))
        );
    }

    protected static double Figure(string run, string path) =>
        path.Split('.')
            .Aggregate(JsonElement.Parse(File.ReadAllText(Path.Combine(run, "summary.json"))), (element, name) =>
                element.GetProperty(name)
            )
            .GetDouble();

    protected static IReadOnlyList<TableRow> Rows(string run, string table)
    {
        var file = SourceFile.Read(Path.Combine(run, table));
        return Table.Read(file, file.Text[..file.Text.IndexOf(',')]).Rows;
    }

    protected static void Edit(string run, string table, Func<string[], bool> where, int column, Func<double, double> change)
    {
        var rows = File.ReadAllLines(Path.Combine(run, table)).Select(line => line.Split(',')).ToList();
        var chosen = rows.Skip(1).Where(where).ToList();
        Assert.NotEmpty(chosen);
        foreach (var row in chosen)
            row[column] = $"{change(double.Parse(row[column]))}";
        File.WriteAllLines(Path.Combine(run, table), rows.Select(row => string.Join(',', row)));
    }

    protected static void AssertFails(string run, Check check, string naming) =>
        Assert.Contains(Auditor.Check(run).Violations(check), violation => violation.Contains(naming));

    /// <summary>One resource's values in a column of dispatch.csv or schedule.csv, to four places.</summary>
    protected static double[] Values(string run, string table, string unit, string column) =>
        [.. Rows(run, table).Where(row => row.Text("unit") == unit).Select(row => Math.Round(row.Number(column), 4))];

    /// <summary>The LMPs of a one-bus case in one market, to the cent.</summary>
    protected static double[] Lmps(string run, string market) =>
        [.. Rows(run, "prices.csv").Where(row => row.Text("market") == market).Select(row => Math.Round(row.Number("price"), 2))];

    protected static void Replace(string path, string old, string replacement)
    {
        var text = File.ReadAllText(path);
        Assert.Contains(old, text);
        File.WriteAllText(path, text.Replace(old, replacement));
    }
}
