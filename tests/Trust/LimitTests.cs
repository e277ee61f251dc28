using System.IO.Compression;

namespace GridOps.Tests;

/// <summary>The limits of docs/limits.md, on the real program with 1.5 GB of heap and a minute of processor time.</summary>
public class LimitTests : Scratch
{
    private const string Caps = "export DOTNET_GCHeapHardLimit=0x60000000; ulimit -t 60";

    private string Input => In("input");

    private async Task<(int Exit, string Output, string Errors)> Capped(string[] arguments)
    {
        using var program = new Command(arguments[0] == "profile" ? arguments : [.. arguments, "--out", In("out")], Caps);
        return await program.EndAsync();
    }

    private string Text(string name, string text) => Large.Lines(Input, name, text);

    private string Blanks(string name, Func<Stream, Stream> pack, Action<FileStream> then = null)
    {
        using var file = File.Create(Text(name, ""));
        using (var packed = pack(file))
        {
            var blank = Enumerable.Repeat((byte)' ', 1 << 20).ToArray();
            for (var megabyte = 0; megabyte <= 256; megabyte++)
                packed.Write(blank);
        }

        then?.Invoke(file);
        return file.Name;
    }

    private string[] Past(string limit)
    {
        static Stream Gzip(Stream file) => new GZipStream(file, CompressionLevel.Fastest, leaveOpen: true);
        switch (limit)
        {
            case "file":
                using (var file = File.Create(Text("sparse.csv", "")))
                    file.SetLength((256 << 20) + 1);
                return ["profile", Path.Combine(Input, "sparse.csv")];
            case "gzip":
                return ["commit", Blanks("case.json.gz", Gzip)];
            case "gzip that understates its size":
                return
                [
                    "commit",
                    Blanks("case.json.gz", Gzip, file =>
                        file.Write([0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 3, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0])
                    ),
                ];
            case "zip":
                ZipArchive zip = null;
                return
                [
                    "profile",
                    Blanks(
                        "day.zip",
                        file => (zip = new(file, ZipArchiveMode.Create)).CreateEntry("day.csv", CompressionLevel.Fastest).Open(),
                        _ => zip.Dispose()
                    ),
                ];
            case "name":
                Replace(Path.Combine(Large.Case(Input, 3, 2), "units.csv"), "g1,", new string('g', 201) + ",");
                return ["commit", Input];
        }

        return limit switch
        {
            "endless file" => ["profile", "/dev/zero"],
            "rows" => ["profile", Large.Lines(Input, "day.csv", "time,mw", 3_000_000, _ => "1")],
            "columns" => ["profile", Text("day.csv", "time" + new string(',', 200_000))],
            "row" => ["profile", Text("day.csv", "time,mw\n\"" + new string('x', 17 << 20))],
            "JSON depth" => ["commit", Text("case.json", "{\"a\":" + new string('[', 100_000))],
            "MATLAB expression" =>
            [
                "commit",
                Text("case.m", $"mpc.baseMVA = {new string('(', 100_000)}1{new string(')', 100_000)};"),
            ],
            "YAML length" => ["drill", Text("drill.yaml", "name: " + new string('x', 1 << 20))],
            "YAML depth" => ["drill", Text("drill.yaml", "name: " + new string('[', 100_000))],
            "YAML aliases" => ["drill", Text("drill.yaml", "a: &a [1, 1]\nb: [*a, *a]")],
            "buses" => ["commit", Large.Case(Input, 100_001, 2)],
            "resources" => ["commit", Large.Case(Input, 3, 20_001)],
            "days" => ["run", "rts24", "--days", "367"],
            "horizon" => ["commit", "rts24", "--horizon", "337"],
            "window" => ["study", "year", "rts79", "--window", "312", "--overlap", "24"],
            "events" => ["run", "rts24", "--events", Large.Events(Input, 10_001)],
            "runs" => ["study", "ensemble", "rts24", "--seeds", "600000", "--dates", "2021-06-01", "2021-06-02"],
            "nodes" => ["design", Large.Site(Input, 1001)],
            "pipes" => ["design", Large.Site(Input, 2, pipes: 2001)],
            "candidates" => ["design", Large.Site(Input, 501, hosts: 501)],
            "engine units" => ["design", Large.Site(Input, 2, units: 101)],
            _ => ["design", "arctic-town", "--co2-weight", .. Enumerable.Range(0, 51).Select(weight => $"{weight / 100.0}")],
        };
    }

    [Theory]
    [InlineData("file", "256 MB")]
    [InlineData("endless file", "256 MB")]
    [InlineData("gzip", "256 MB")]
    [InlineData("gzip that understates its size", "256 MB")]
    [InlineData("zip", "256 MB")]
    [InlineData("rows", "3000000 rows")]
    [InlineData("columns", "200000 columns")]
    [InlineData("row", "16 million")]
    [InlineData("JSON depth", "line 1, column 37")]
    [InlineData("MATLAB expression", "line 1")]
    [InlineData("YAML length", "1048576 characters")]
    [InlineData("YAML depth", "deeper than 16")]
    [InlineData("YAML aliases", "aliases")]
    [InlineData("name", "200")]
    [InlineData("buses", "100000")]
    [InlineData("resources", "20000")]
    [InlineData("days", "366")]
    [InlineData("horizon", "336")]
    [InlineData("window", "335")]
    [InlineData("events", "10000")]
    [InlineData("runs", "1,000,000")]
    [InlineData("nodes", "1000")]
    [InlineData("pipes", "2000")]
    [InlineData("candidates", "500")]
    [InlineData("engine units", "100")]
    [InlineData("weights", "50")]
    public async Task Past_a_limit_the_input_is_refused_with_that_limit(string limit, string message)
    {
        var (exit, _, errors) = await Capped(Past(limit));
        Assert.True(exit == 2, errors);
        Assert.Contains(message, errors.Split("Error: ")[1].Replace(Input, ""));
        Assert.False(Path.Exists(In("out")));
    }

    [Theory]
    [InlineData("buses and resources")]
    [InlineData("days")]
    [InlineData("events")]
    [InlineData("site")]
    public async Task At_a_limit_the_input_is_taken(string limit)
    {
        var (exit, _, errors) = await Capped(
            limit switch
            {
                "buses and resources" => ["flow", Large.Case(Input, 100_000, 20_000)],
                "days" => ["convert", "rts24", "--days", "366", "--horizon", "336"],
                "events" => ["run", Large.Case(Input, 3, 2), "--events", Large.Events(Input, 10_000), "--recommit", "off"],
                _ => ["design", Large.Site(Input, 1000, pipes: 2000, units: 100)],
            }
        );
        Assert.True(exit == 0, errors);
    }
}
