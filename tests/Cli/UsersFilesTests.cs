using GridOps.Telemetry;
using static GridOps.Tests.Synthetic;

namespace GridOps.Tests;

/// <summary>A command replaces only what GridOps wrote and nobody has changed, and never its own input.</summary>
public class UsersFilesTests : Scratch
{
    private static readonly Case Small = OneBus([50, 60], Unit("G", 0, 100, 10));

    private Dictionary<string, string> Everything() =>
        Directory
            .GetFiles(In(""), "*", SearchOption.AllDirectories)
            .ToDictionary(file => file, file => Convert.ToHexString(File.ReadAllBytes(file)));

    private async Task AssertRefused(string naming, params string[] arguments)
    {
        var before = Everything();
        var (exit, _, errors) = await Gridops(arguments);
        Assert.Equal(2, exit);
        Assert.Contains(naming, errors);
        Assert.Equal(before, Everything());
    }

    private static async Task<string> Done(params string[] arguments)
    {
        var (exit, _, errors) = await Gridops(arguments);
        Assert.True(exit == 0, errors);
        return errors;
    }

    [Theory]
    [InlineData("run")]
    [InlineData("commit")]
    [InlineData("convert")]
    [InlineData("dispatch")]
    [InlineData("compare")]
    [InlineData("study ensemble")]
    public async Task No_command_writes_into_the_case_that_it_reads(string command) =>
        await AssertRefused(
            "this input lies where the results go",
            [.. command.Split(' '), Folder(Small), "--out", In("case"), "--force"]
        );

    [Fact]
    public async Task An_input_where_a_result_would_go_is_refused_by_any_path()
    {
        await Done("run", Folder(Small), "--out", In("project"));
        await AssertRefused("lies where", "run", In("project/case"), "--peak", "40", "--out", In("project"), "--force");
        await AssertRefused("lies where", "dispatch", In("project/case/case.yaml"), "--out", In("project/../project"), "--force");
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Links need a privilege there.");
        Directory.CreateSymbolicLink(In("link"), In("project/case"));
        await AssertRefused("lies where", "run", In("link"), "--out", In("project"), "--force");
    }

    [Fact]
    public async Task A_design_and_a_conversion_leave_a_users_case_and_site_alone()
    {
        var site = Samples.Copy(Samples.Of("site"), In("project/site"));
        Samples.Copy(Samples.Of("case"), In("project/case"));
        await AssertRefused("lies where", "design", site, "--out", In("project"), "--force");
        await AssertRefused("GridOps did not write it", "design", Samples.Of("site"), "--out", In("project"), "--force");
        await AssertRefused("lines.csv: GridOps did not write it", "convert", "six-bus", "--out", site, "--force");
        await AssertRefused("GridOps did not write it", "convert", "six-bus", "--out", In("project/case"), "--force");
    }

    [Fact]
    public async Task Files_that_only_share_a_name_with_results_outlast_force()
    {
        string[] own = [Write("out/runs.csv", "mine"), Write("out/weeks.csv", "mine"), Write("out/case/notes.txt", "mine")];
        await Done("run", Folder(Small), "--out", In("out"), "--force");
        await Done("commit", In("case"), "--out", In("out"), "--force");
        Assert.All(own, file => Assert.Equal("mine", File.ReadAllText(file)));
        Assert.False(File.Exists(In("out/system.csv")));

        Write("out/events.csv", "mine");
        await AssertRefused("events.csv: GridOps did not write it", "run", In("case"), "--out", In("out"), "--force");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_edited_result_is_kept_by_report_and_refused_by_force(bool isOfFirstRelease)
    {
        await Done("run", Folder(Small), "--out", In("run"));
        if (isOfFirstRelease)
            File.Delete(In($"run/{WrittenFiles.FileName}"));
        Replace(In("run/case/case.yaml"), "peak_mw: 60", "peak_mw: 70");
        File.AppendAllText(In("run/system.csv"), "my sum\n");
        await AssertRefused("case.yaml: it has been changed", "run", In("case"), "--out", In("run"), "--force");

        File.Delete(In("run/prices.csv"));
        var errors = await Done("report", In("run"));
        Assert.Contains("case.yaml is not as GridOps wrote it, and was kept", errors);
        Assert.Contains("peak_mw: 70", File.ReadAllText(In("run/case/case.yaml")));
        Assert.EndsWith("my sum\n", File.ReadAllText(In("run/system.csv")));
        Assert.True(File.Exists(In("run/prices.csv")));
    }

    [Theory]
    [InlineData("run", "system.csv")]
    [InlineData("convert", "units.csv")]
    [InlineData("dispatch", "flows.csv")]
    [InlineData("compare", "pw-fixed/system.csv")]
    [InlineData("study ensemble --seeds 1", "runs.csv")]
    public async Task A_folder_without_a_list_of_its_files_is_replaced_until_one_is_changed(string command, string table)
    {
        string[] arguments = [.. command.Split(' '), Folder(Small), "--out", In("out"), "--force"];
        void Unlist() =>
            Array.ForEach(Directory.GetFiles(In("out"), WrittenFiles.FileName, SearchOption.AllDirectories), File.Delete);
        await Done(arguments);
        Unlist();
        await Done(arguments);

        Unlist();
        File.AppendAllText(In($"out/{table}"), "\n");
        File.SetLastWriteTimeUtc(In($"out/{table}"), DateTime.UtcNow.AddHours(1));
        await AssertRefused(Path.GetFileName(table), arguments);
    }

    [Fact]
    public async Task A_list_cannot_have_a_file_outside_its_folder_removed()
    {
        var outside = Write("precious.csv", "mine");
        Write($"out/{WrittenFiles.FileName}", $"-  ../precious.csv\n-  {outside}\n");
        await Done("commit", Folder(Small), "--out", In("out"), "--force");
        Assert.Equal("mine", File.ReadAllText(outside));
    }

    [Fact]
    public async Task Report_works_on_a_study_and_audit_says_what_does()
    {
        var study = Samples.Copy(Samples.Of("ensemble"), In("ensemble"));
        await Done("report", study);
        Assert.True(File.Exists(Path.Combine(study, RunFolder.Report)));
        Assert.Contains("as a `gridops run` command", (await Gridops("audit", study)).Errors);

        await Done("compare", Folder(Small), "--out", In("compared"));
        Assert.Contains($"gridops report {In("compared/en-co-optimized")}", (await Gridops("report", In("compared"))).Errors);
    }

    [Theory]
    [InlineData("storages.csv")]
    [InlineData("storage.ods")]
    [InlineData("storage.csv.txt")]
    public void A_table_that_is_not_read_is_named_with_the_nearest_that_is(string name)
    {
        var folder = Samples.Copy(Samples.Of("case"), In("case"));
        File.Move(Path.Combine(folder, "storage.csv"), Path.Combine(folder, name));
        Write("case/README.md", "Notes are no table.");
        var warnings = new List<string>();
        CaseLoader.Load(folder, warn: warnings.Add);
        Assert.Contains($"{name} is not read. The nearest name that is: storage.csv.", Assert.Single(warnings));
    }
}
