using System.IO.Compression;

namespace GridOps.Tests;

public class WorkbookTests : Scratch
{
    private static ImmutableArray<double> Load(string path) =>
        Recording
            .Read([SourceFile.Read(path)], Recording.Pacific, new(2019, 4, 16), Horizon.Undated, _ => { })
            .Load(null, null)
            .Points;

    private static string Day(string header, Func<int, string> time) =>
        string.Join('\n', Enumerable.Range(0, 289).Select(point => $"{time(5 * point)},{20000.5 + point}").Prepend(header));

    private static string Clock(int minutes) => $"{minutes / 60:00}:{minutes % 60:00}";

    private static (string, string)[] Tables(IReadOnlyDictionary<string, string> files) =>
        [
            .. files
                .Where(file => file.Key != "case.yaml")
                .Select(file => (Path.GetFileNameWithoutExtension(file.Key), file.Value)),
        ];

    [Theory]
    [InlineData("times", false)]
    [InlineData("times", true)]
    [InlineData("stamps", false)]
    [InlineData("stamps", true)]
    [InlineData("dates beside times", false)]
    public void A_recording_is_read_as_the_spreadsheet_means_its_dates_and_times(string layout, bool from1904)
    {
        var text = layout switch
        {
            "times" => Day("Time,Demand", Clock),
            "stamps" => Day("Time,Demand", minutes => $"{new DateTime(2019, 4, 16).AddMinutes(minutes):yyyy-MM-dd HH:mm}"),
            _ => Day("Date,Time,Demand", minutes => $"2019-04-16,{Clock(minutes)}"),
        };
        var book = Xlsx.Write(In("day.xlsx"), [("Notes", "From the control room"), ("Data", text)], from1904);
        Assert.Equal(Enumerable.Range(0, 289).Select(point => 20000.5 + point), Load(book));
    }

    [Fact]
    public void Of_two_tables_one_must_be_named()
    {
        var book = Xlsx.Write(In("two.xlsx"), [("Plants", "name,mw\nA,1"), ("Load", Day("Time,Demand", Clock))]);
        Assert.Contains(
            "It has 'Plants', 'Load'. Name one as two.xlsx#SHEET",
            Assert.Throws<InputException>(() => Load(book)).Message
        );
        Assert.Equal(20000.5, Load(book + "#load")[0]);
    }

    [Fact]
    public void A_case_is_the_same_with_its_tables_as_workbooks_or_as_one_workbook()
    {
        var folder = Folder(Synthetic.Random(4, hours: 3) with { Assumptions = ["One", "Two"] });
        var files = CaseFolder.ToFiles(CaseLoader.Load(folder));
        foreach (var (name, text) in Tables(files))
        {
            File.Delete(Path.Combine(folder, $"{name}.csv"));
            Xlsx.Write(Path.Combine(folder, $"{name}.xlsx"), [("Sheet1", text)]);
        }

        Assert.Equal(files, CaseFolder.ToFiles(CaseLoader.Load(folder, warn: Assert.Fail)));

        var settings = files["case.yaml"]
            .Split('\n')
            .Where(line => line is [not ' ', ..] && line.Contains(": ") && !line.StartsWith("assum"));
        var rows = settings
            .Select(line => line.Replace(": ", ",").Replace("\"", ""))
            .Prepend("key,value")
            .Append("assumptions,One,Two");
        var whole = Xlsx.Write(In("whole.xlsx"), [("Case", string.Join('\n', rows)), .. Tables(files), ("unitz", "a,1")]);
        var warnings = new List<string>();
        Assert.Equal(files, CaseFolder.ToFiles(CaseLoader.Load(whole, warn: warnings.Add)));
        Assert.EndsWith("whole.xlsx#unitz is not read. The nearest name that is: units.", Assert.Single(warnings));
    }

    [Fact]
    public void A_formulas_error_is_refused_with_its_place_and_not_taken_for_a_blank()
    {
        var folder = Folder(Synthetic.OneBus([50], Synthetic.Unit("G", 0, 100, 10)));
        var bus = CaseLoader.Load(folder).Buses[0].Name;
        File.Delete(In("case/buses.csv"));
        Xlsx.Write(In("case/buses.xlsx"), [("Buses", $"bus,load_share,fixed_load_mw\n\n{bus},1,#DIV/0!")]);
        Assert.Contains(
            $"buses.xlsx#Buses, row 3 ({bus}), column fixed_load_mw: '#DIV/0!'",
            Assert.Throws<InputException>(() => CaseLoader.Load(folder)).Message
        );
    }

    [Fact]
    public void The_limits_hold_for_what_a_workbook_unpacks_to()
    {
        var book = Xlsx.Write(In("large.xlsx"), [("Data", "a,1")]);
        using (var zip = ZipFile.Open(book, ZipArchiveMode.Update))
        {
            zip.GetEntry("xl/worksheets/sheet1.xml").Delete();
            using var writer = new StreamWriter(zip.CreateEntry("xl/worksheets/sheet1.xml").Open());
            writer.Write("<worksheet xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'><sheetData>");
            writer.Write("<row r='1000000'><c r='XFD1000000'><v>1</v></c></row></sheetData></worksheet>");
        }

        Assert.Contains("limit of 50,000,000 cells", Assert.Throws<InputException>(() => SourceFile.Read(book)).Message);

        using (var zip = ZipFile.Open(In("bomb.xlsx"), ZipArchiveMode.Create))
        {
            using var entry = zip.CreateEntry("[Content_Types].xml", CompressionLevel.Fastest).Open();
            var megabyte = new byte[1 << 20];
            for (var i = 0; i <= 256; i++)
                entry.Write(megabyte);
        }

        Assert.Contains("256 MB", Assert.Throws<InputException>(() => SourceFile.Read(In("bomb.xlsx"))).Message);
    }

    [Fact]
    public Task A_damaged_workbook_gives_a_result_or_an_error_that_names_it()
    {
        var book = Xlsx.Write(In("mutant.xlsx"), [("Data", Day("Time,Demand", Clock))]);
        return Mutants.OfFiles([book], book, 200, () => Load(book), binary: true);
    }
}
