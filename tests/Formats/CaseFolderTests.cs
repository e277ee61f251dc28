using System.Text;
using System.Text.RegularExpressions;

namespace GridOps.Tests;

public class CaseFolderTests : Scratch
{
    private string CopyOfRts24()
    {
        foreach (var file in Directory.GetFiles(Path.Combine(Needs.Root, "cases", "rts24")))
            Write($"case/{Path.GetFileName(file)}", File.ReadAllText(file));
        return In("case");
    }

    [Theory]
    [InlineData("units.csv", "G6,13,591,312", "G6,13,591,612", "units.csv, row 7 (G6): min_mw 612 is above max_mw 591")]
    [InlineData("units.csv", "G6,13,591,312", "G6,13,lots,312", "units.csv, row 7 (G6), column max_mw: 'lots' is not a number")]
    [InlineData("units.csv", "G6,13,591,312", "G6,13,,312", "row 7 (G6), column max_mw: the cell holds no number")]
    [InlineData("units.csv", "G6,13,591,312", "G6,13,NaN,312", "row 7 (G6), column max_mw")]
    [InlineData("units.csv", "G6,13,", "G6,99,", "row 7 (G6): bus '99' is not among the buses")]
    [InlineData("units.csv", "G6,13,", "G5,13,", "row 7 (G5): this name is used twice")]
    [InlineData("units.csv", "1448.6", "1448,6", "row 7: it has 23 cells")]
    [InlineData("units.csv", "min_up_h", "min_upp_h", "row 1: the header has no column 'min_up_h'")]
    [InlineData("lines.csv", "350,no", "350,maybe", "lines.csv, row 12 (L11), column contingency")]
    [InlineData("lines.csv", "L3,1", "\"L3,1", "row 4: a quotation mark")]
    [InlineData("buses.csv", "0.117", "11.7", "load_share adds up to")]
    [InlineData("load.csv", "5,0.7356,0.7484\n", "", "load.csv, row 7, column hour")]
    [InlineData("case.yaml", "peak_mw: 2500", "peak_mw: 2,500", "case.yaml, line 2: peak_mw")]
    [InlineData("case.yaml", "load_shed_cost", "load_shedd_cost", "The nearest are load_shed_cost")]
    [InlineData("case.yaml", "Los_Angeles", "Los_Angles", "America/Los_Angeles")]
    [InlineData("case.yaml", "name: IEEE", "name: [IEEE", "not valid YAML")]
    public async Task A_malformed_file_gets_its_place_and_cause_named(string file, string old, string replacement, string message)
    {
        Replace(Path.Combine(CopyOfRts24(), file), old, replacement);
        var (exit, _, errors) = await Gridops("commit", In("case"), "--out", In("out"));
        Assert.Equal(2, exit);
        Assert.Contains(message, errors);
        Assert.False(Path.Exists(In("out")));
    }

    [Theory]
    [InlineData("byte-order mark")]
    [InlineData("UTF-16 with tabs")]
    [InlineData("semicolons and decimal commas")]
    [InlineData("thousands separators")]
    [InlineData("title, capitals and empty rows")]
    [InlineData("columns reversed")]
    public void A_table_as_people_save_it_reads_as_the_clean_one(string way)
    {
        foreach (var file in Directory.GetFiles(CopyOfRts24(), "*.csv"))
        {
            var text = File.ReadAllText(file);
            var lines = text.TrimEnd().Split('\n');
            File.WriteAllText(
                file,
                way switch
                {
                    "UTF-16 with tabs" => text.Replace(',', '\t').Replace("\n", "\r\n"),
                    "semicolons and decimal commas" => text.Replace(',', ';').Replace('.', ','),
                    "thousands separators" => Regex.Replace(text, @"(?<=,)(\d{1,3})(\d{3}(\.\d+)?)(?=,)", "\"$1,$2\""),
                    "title, capitals and empty rows" =>
                        $"Saved from a spreadsheet\n\n{lines[0].ToUpperInvariant()}\n,,\n{string.Join("\n\n", lines[1..])}",
                    "columns reversed" => string.Join('\n', lines.Select(line => string.Join(", ", line.Split(',').Reverse()))),
                    _ => text,
                },
                way.Contains("UTF-16") ? Encoding.Unicode : new UTF8Encoding(way == "byte-order mark")
            );
        }

        Assert.Equal(CaseFolder.ToFiles(Rts24.System.Case), CaseFolder.ToFiles(CaseFolder.Read(In("case"))));
    }

    [Fact]
    public void A_Windows_code_page_keeps_its_accents_and_says_that_it_was_assumed()
    {
        var (units, warnings) = (Path.Combine(CopyOfRts24(), "units.csv"), new List<string>());
        File.WriteAllText(units, File.ReadAllText(units).Replace("G6,", "Cañón,"), Encoding.Latin1);
        Assert.Equal("Cañón", CaseFolder.Read(In("case"), warnings.Add).Units[5].Name);
        Assert.Contains("Windows-1252", Assert.Single(warnings));
    }

    [Fact]
    public void A_misspelt_optional_column_is_warned_of()
    {
        var (buses, warnings) = (Path.Combine(CopyOfRts24(), "buses.csv"), new List<string>());
        Replace(buses, "load_share", "load_share,lattitude");
        CaseFolder.Read(In("case"), warnings.Add);
        Assert.Contains("The nearest that are: latitude", Assert.Single(warnings));
    }

    [Fact]
    public void Every_name_that_is_offered_as_built_in_is_a_case() =>
        Assert.All(CaseFolder.BuiltInNames, name => Assert.NotEmpty(CaseLoader.Load(name).Units));
}
