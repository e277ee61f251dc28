using GridOps.Cli;

namespace GridOps.Tests;

/// <summary>What differs on other people's machines.</summary>
public class MachineTests : Scratch
{
    [Fact]
    public async Task Patterns_are_expanded_where_no_shell_has_done_it()
    {
        foreach (var day in new[] { 16, 17 })
            Write(
                $"april/day-201904{day}.csv",
                string.Join('\n', Enumerable.Range(0, 24).Select(hour => $"{hour:00}:00,100").Prepend("Time,MW"))
            );
        var named = await Gridops("profile", In("april/day-20190416.csv"), In("april/day-20190417.csv"));
        Assert.Equal(0, named.Exit);
        Assert.Equal(named, await Gridops("profile", In("apr*/day-2019041?.csv")));
        Assert.Equal(
            0,
            (await Gridops("convert", "six-bus", "--load", In("april/*.csv"), "--days", "2", "--out", In("two"))).Exit
        );
        Assert.Contains("*.txt: there is no such file", (await Gridops("profile", In("april/*.txt"))).Errors);
    }

    [Theory]
    [InlineData("win-x64", "Visual C++ Redistributable for x64, version 14.40")]
    [InlineData("win-arm64", "x64 only")]
    [InlineData("linux-musl-x64", "glibc")]
    public void A_library_that_does_not_load_gives_its_remedy(string platform, string remedy)
    {
        var error = new AggregateException(
            new TypeInitializationException("Solver", new DllNotFoundException("Unable to load 'highs'."))
        );
        Assert.Contains(remedy, NativeLibraries.Explain(error, platform));
        Assert.Null(NativeLibraries.Explain(new InvalidOperationException(), platform));
    }

    [Theory]
    [InlineData(5, "is today in California, and is unfinished. The last whole day is 2024-03-04")]
    [InlineData(6, "has not begun")]
    public async Task Today_is_not_fetched(int day, string message)
    {
        var download = new CaisoDownload(new Uri("http://127.0.0.1:1/"), In("cache")) { Today = new(2024, 3, 5) };
        var error = await Assert.ThrowsAsync<DownloadException>(() => download.FetchAsync(new(2024, 3, day), Assert.Fail));
        Assert.Contains(message, error.Message);
    }
}
