using System.Text.RegularExpressions;

namespace GridOps.Tests;

/// <summary>Users' names stay text in whatever a command writes. The console and InfluxDB have tests of their own.</summary>
public class NameTests : Scratch
{
    private static readonly (string Plain, string Awkward)[] Renamed =
    [
        ("coal", "=1+1"),
        ("gas", "</script><script>x"),
        ("peaker", "../x"),
        ("wind", "<u>wind"),
        ("battery", "+1+1"),
        ("spin", "-1+1<u>"),
        ("diesel", "=1+1<u>"),
        ("pv", "../../x"),
        ("AC", "=1+1<u>line"),
        ("B", "=1+1<u>bus"),
    ];

    [Theory]
    [InlineData("run case --events events.yaml --ac")]
    [InlineData("compare case")]
    [InlineData("sample case --load-budget 1 --samples 1 --gap 10%")]
    [InlineData("dispatch case")]
    [InlineData("flow case --ac")]
    [InlineData("convert case")]
    [InlineData("drill drill.yaml --unattended")]
    [InlineData("study ensemble case --seeds 2")]
    [InlineData("study year days --days 2 --window 24 --cases storage")]
    [InlineData("design site --contingencies none --co2-weight 0 0.5")]
    public async Task Formulas_markup_and_paths_stay_text(string command)
    {
        var inputs = Samples.Copy(Samples.Of(""), In("in"));
        Samples.Copy(Samples.Of("case"), In("in/days"));
        Write("in/days/load.csv", "hour,energy\n" + string.Join('\n', Enumerable.Range(0, 25).Select(hour => $"{hour},0.8")));
        File.Delete(In("in/days/series.csv"));
        Replace(In("in/days/case.yaml"), "hours: 4", "");
        foreach (
            var file in Directory
                .GetFiles(inputs, "*", SearchOption.AllDirectories)
                .Where(file => Path.GetExtension(file) != ".db")
        )
        {
            var text = Renamed.Aggregate(File.ReadAllText(file), (all, name) =>
                Regex.Replace(all, $@"\b{name.Plain}\b", name.Awkward)
            );
            File.WriteAllText(file, Regex.Replace(text, "^name: .*", "name: =1+1 </title><u> ../x", RegexOptions.Multiline));
        }

        var before = Directory.GetFileSystemEntries(In(""), "*", SearchOption.AllDirectories).Order().ToList();
        string[] words =
        [
            .. command
                .Split(' ')
                .Select(word => word is "case" or "days" or "site" or "events.yaml" or "drill.yaml" ? In($"in/{word}") : word),
        ];
        var (exit, _, errors) = await Gridops([.. words, "--out", In("a/b/out")]);
        Assert.True(exit == 0, errors);

        var written = Directory.GetFiles(In("a"), "*", SearchOption.AllDirectories);
        Assert.Equal(
            before,
            Directory
                .GetFileSystemEntries(In(""), "*", SearchOption.AllDirectories)
                .Where(path => !path.StartsWith(In("a"), StringComparison.Ordinal))
                .Order()
        );
        Assert.All(written, path => Assert.Matches(@"^[\w./-]+$(?<!/x)", Path.GetRelativePath(In("a"), path)));
        Assert.Contains(written, path => File.ReadAllText(path).Contains("1+1") || File.ReadAllText(path).Contains(@"1\u002B1"));
        foreach (var path in written.Where(path => Path.GetExtension(path) == ".csv"))
            Assert.DoesNotMatch(@"(^|,|\n)""?([=+@]|-1\+)", File.ReadAllText(path));
        foreach (var path in written.Where(path => Path.GetExtension(path) == ".html"))
            Assert.DoesNotMatch("<u>|<script>x", File.ReadAllText(path));
        if (words[0] == "design")
            Assert.Equal("=1+1<u>bus", SiteFolder.Load(In("a/b/out/site")).Site.Nodes[1].Name);
    }
}
