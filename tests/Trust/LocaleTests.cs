using System.Globalization;
using System.Text.RegularExpressions;

namespace GridOps.Tests;

public class LocaleTests : Scratch
{
    private static readonly string[] Day =
    [
        "run",
        Samples.Of("case"),
        "--events",
        Samples.Of("events.yaml"),
        "--gap",
        "0.0001",
        "--out",
    ];

    /// <summary>Every table and summary, without the times that solves took.</summary>
    private static Dictionary<string, string> Files(string folder) =>
        Directory
            .GetFiles(folder, "*", SearchOption.AllDirectories)
            .Where(file => Path.GetExtension(file) is ".csv" or ".json" or ".yaml")
            .ToDictionary(
                file => Path.GetRelativePath(folder, file),
                file => Regex.Replace(File.ReadAllText(file), "\"seconds\": .*", "")
            );

    [Fact]
    public async Task The_program_prints_and_writes_the_same_under_any_locale_and_time_zone()
    {
        async Task<string> Printed(string name, string environment)
        {
            using var program = new Command([.. Day, In(name)], $"export {environment}");
            var (exit, output, errors) = await program.EndAsync();
            Assert.True(exit == 0, errors);
            Assert.DoesNotContain(output + errors, mark => mark is '\e' or '\r');

            // A line of progress comes every few seconds of the wall clock, and so only on a slow machine.
            var steady = Regex.Replace(output + errors, @"^(Committing: |[\d-]+ [\d:]+  load ).*\n", "", RegexOptions.Multiline);
            return Regex.Replace(steady, @" +[\d.]+ s\b|Report: .*", "");
        }

        Assert.Equal(
            await Printed("plain", "LANG=C TZ=UTC"),
            await Printed("turkish", "LANG=tr_TR.ISO-8859-9 TZ=Asia/Kathmandu")
        );
        Assert.Equal(Files(In("plain")), Files(In("turkish")));
    }

    [Theory]
    [InlineData("run")]
    [InlineData("drill")]
    [InlineData("design")]
    [InlineData("ensemble")]
    public async Task The_libraries_read_and_write_the_same_in_a_program_with_decimal_commas(string job)
    {
        string[] command = job switch
        {
            "run" => Day,
            "drill" => ["drill", Samples.Of("drill.yaml"), "--unattended", "--out"],
            "design" => ["design", Samples.Of("site"), "--contingencies", "none", "--co2-weight", "0", "0.5", "--out"],
            _ => ["study", "ensemble", Samples.Of("case"), "--seeds", "2", "--line-scale", "0.9", "--out"],
        };
        Assert.Equal(0, (await Gridops([.. command, In("plain")])).Exit);
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (culture.NumberFormat.NumberDecimalSeparator, culture.NumberFormat.NumberGroupSeparator) = (",", ".");
        (culture.NumberFormat.NegativeSign, culture.DateTimeFormat.TimeSeparator, culture.DateTimeFormat.DateSeparator) = (
            "−",
            ".",
            "."
        );
        CultureInfo.CurrentCulture = culture;
        var (exit, _, errors) = await Gridops([.. command, In("comma")]);
        Assert.True(exit == 0, errors);
        var (plain, comma) = (Files(In("plain")), Files(In("comma")));
        Assert.Equal(plain.Keys.Order(), comma.Keys.Order());
        Assert.All(plain, file => Assert.Equal(file.Value, comma[file.Key]));
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("1", false)]
    public async Task On_a_terminal_progress_is_one_live_line_unless_NO_COLOR_is_set(string noColor, bool live)
    {
        // `script` lends the program a terminal.
        var shell = $"export NO_COLOR={noColor} TERM=xterm; exec {Needs.Program("script")} -qec \"$*\" /dev/null </dev/null";
        using var program = new Command([.. Day, In("run"), "--speed", "20000"], shell);
        var (exit, output, _) = await program.EndAsync();
        Assert.Equal(0, exit);
        Assert.Equal(live, Regex.IsMatch(output, "\r[^\n]"));
        Assert.True(live || !output.Contains('\e'), output);
    }
}
