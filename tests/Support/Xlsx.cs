using System.Globalization;
using System.IO.Compression;
using System.Security;

namespace GridOps.Tests;

/// <summary>Writes a workbook by ECMA-376, with cells typed as a spreadsheet would type them.</summary>
internal static class Xlsx
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Related = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    /// <param name="sheets">Each as comma-separated text without quotes.</param>
    public static string Write(string path, (string Name, string Text)[] sheets, bool from1904 = false)
    {
        using var zip = ZipFile.Open(path, ZipArchiveMode.Create);
        void Add(string name, string xml)
        {
            using var writer = new StreamWriter(zip.CreateEntry(name).Open());
            writer.Write(xml);
        }

        string Each(Func<int, string> xml) => string.Concat(Enumerable.Range(1, sheets.Length).Select(xml));
        Add("[Content_Types].xml", "<Types xmlns='http://schemas.openxmlformats.org/package/2006/content-types'/>");
        var listed = Each(n => $"<sheet name='{sheets[n - 1].Name}' sheetId='{n}' r:id='r{n}'/>");
        Add(
            "xl/workbook.xml",
            $"<workbook xmlns='{Main}' xmlns:r='{Related}'><workbookPr date1904='{(from1904 ? 1 : 0)}'/><sheets>{listed}</sheets></workbook>"
        );
        var targets = Each(n => $"<Relationship Id='r{n}' Type='{Related}/worksheet' Target='worksheets/sheet{n}.xml'/>");
        Add(
            "xl/_rels/workbook.xml.rels",
            $"<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>{targets}</Relationships>"
        );

        // The built-in formats of a number, a date, a time, and both.
        var styles = string.Concat(new[] { 0, 14, 20, 22 }.Select(format => $"<xf numFmtId='{format}' applyNumberFormat='1'/>"));
        Add("xl/styles.xml", $"<styleSheet xmlns='{Main}'><cellXfs>{styles}</cellXfs></styleSheet>");
        foreach (var (index, sheet) in sheets.Index())
        {
            var rows = sheet
                .Text.Split('\n')
                .Select(line => $"<row>{string.Concat(line.Trim().Split(',').Select(cell => Cell(cell, from1904)))}</row>");
            Add(
                $"xl/worksheets/sheet{index + 1}.xml",
                $"<worksheet xmlns='{Main}'><sheetData>{string.Concat(rows)}</sheetData></worksheet>"
            );
        }

        return path;
    }

    private static string Cell(string text, bool from1904)
    {
        static string Number(double value, int style) =>
            $"<c s='{style}'><v>{value.ToString("R", CultureInfo.InvariantCulture)}</v></c>";
        if (double.TryParse(text, CultureInfo.InvariantCulture, out var number))
            return Number(number, 0);
        if (text is [_, _, ':', _, _])
            return Number((int.Parse(text[..2]) + int.Parse(text[3..]) / 60.0) / 24, 2);
        if (text is ['2', '0', _, _, '-', ..] && DateTime.TryParse(text, CultureInfo.InvariantCulture, out var time))
            return Number(time.ToOADate() - (from1904 ? 1462 : 0), text.Contains(':') ? 3 : 1);
        return text switch
        {
            "" => "<c/>",
            "yes" or "no" => $"<c t='b'><v>{(text == "yes" ? 1 : 0)}</v></c>",
            ['#', ..] => $"<c t=\"e\"><v>{text}</v></c>",
            _ => $"<c t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>",
        };
    }
}
