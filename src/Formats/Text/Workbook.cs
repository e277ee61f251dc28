using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>A sheet as comma-separated text, in which every row keeps its number.</summary>
internal sealed record Sheet(string Name, SourceFile File, bool IsVisible, bool HasNumbers);

/// <summary>An Excel workbook, whose sheets are then read as any other table.</summary>
internal sealed class Workbook
{
    public static readonly string[] Extensions = [".xlsx", ".xlsm", ".xlsb", ".xls"];

    private const long MostCells = 50_000_000;
    private const int MostSheets = 1000;

    // Excel counts days from 1900 or from 1904, so a time without a date falls on one of those first days.
    private const int LastEpochYear = 1904;

    private readonly string _path;
    private long _cells;
    private long _characters;

    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <exception cref="InputException">It is damaged, locked or too large.</exception>
    public Workbook(string path, byte[] bytes)
    {
        _path = path;
        try
        {
            using var reader = ExcelReaderFactory.CreateReader(
                bytes[0] == 'P' ? WithErrorsAsText(bytes) : new MemoryStream(bytes)
            );
            if (reader.ResultsCount > MostSheets)
                throw TooMany($"{MostSheets} sheets");
            do
            {
                if (reader.ResultsCount > 0 && ReadSheet(reader) is { } sheet)
                    Sheets.Add(sheet);
            } while (reader.NextResult());
        }
        catch (InvalidPasswordException error)
        {
            throw new InputException($"{path}: the workbook has a password. Save a copy without one.", error);
        }
        catch (Exception error) when (error is not InputException)
        {
            // The library has no exception of its own for most kinds of damage.
            throw new InputException($"{path}: the workbook is damaged, or is none. Open it and save it again as .xlsx.", error);
        }
    }

    /// <summary>Those that hold anything.</summary>
    public List<Sheet> Sheets { get; } = [];

    public static bool IsIn(byte[] bytes)
    {
        if (bytes is not [(byte)'P', (byte)'K', 3, 4, ..])
            return bytes is [0xD0, 0xCF, 0x11, 0xE0, ..];
        using var zip = new ZipArchive(new MemoryStream(bytes));
        return zip.GetEntry("[Content_Types].xml") is not null;
    }

    /// <summary>The sheet of a name, in any letter case, and with or without ".csv".</summary>
    public Sheet? Find(string name)
    {
        static string Key(string text) =>
            Table.Key(text.EndsWith(".csv", StringComparison.OrdinalIgnoreCase) ? text[..^4] : text);
        var found = Sheets.FindAll(sheet => Key(sheet.Name) == Key(name));
        return found.Count <= 1
            ? found.FirstOrDefault()
            : throw new InputException($"{_path}: two sheets are named like '{name}'. Rename one.");
    }

    /// <summary>The sheet that is asked for. Otherwise the only one in sight with numbers, or the one named as the file is.</summary>
    public SourceFile OneTable(string? name)
    {
        if (Sheets.Count == 0)
            throw new InputException($"{_path}: the workbook is empty. Fill it in, or name another file.");
        var visible = Sheets.FindAll(sheet => sheet.IsVisible);
        var tables = visible.Count == 1 ? visible : visible.FindAll(sheet => sheet.HasNumbers);
        var chosen = name is null && tables is [var only] ? only : Find(name ?? Path.GetFileNameWithoutExtension(_path));
        if (chosen is not null)
            return chosen.File;
        var names = Imports.Listed([.. Sheets.Select(sheet => $"'{TableRow.Excerpt(sheet.Name)}'")], 20);
        var cause = name is null ? "it is not clear which sheet to read" : $"there is no sheet '{TableRow.Excerpt(name)}'";
        throw new InputException(
            $"{_path}: {cause}. It has {names}. Name one as {Path.GetFileName(_path)}#SHEET, or keep only one."
        );
    }

    private static string TextOf(IExcelDataReader reader, int column) =>
        reader.GetValue(column) switch
        {
            null => "",
            bool flag => flag ? "yes" : "no",
            TimeSpan length => Clock(length),
            DateTime { Year: < LastEpochYear } time => Clock(time - new DateTime(1899, 12, 31)),
            DateTime { Year: LastEpochYear } time => Clock(time - new DateTime(LastEpochYear, 1, 1)),
            DateTime time => Dated(time, reader.GetNumberFormatString(column)),
            var value => Csv.Quote(Convert.ToString(value, CultureInfo.InvariantCulture)!.ReplaceLineEndings(" ")),
        };

    /// <summary>To the second, since a spreadsheet's times are fractions of a day.</summary>
    private static string Clock(TimeSpan length)
    {
        var seconds = (long)Math.Round(length.TotalSeconds);
        return string.Create(CultureInfo.InvariantCulture, $"{seconds / 3600:00}:{seconds / 60 % 60:00}:{seconds % 60:00}");
    }

    private static string Dated(DateTime time, string? format)
    {
        var rounded = time.Date.AddSeconds(Math.Round(time.TimeOfDay.TotalSeconds));
        var isDate = rounded == rounded.Date && format?.Contains('h', StringComparison.OrdinalIgnoreCase) != true;
        return rounded.ToString(isDate ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);
    }

    /// <summary>The library reads a cell such as #DIV/0! as an empty one, which would then take its default in silence.</summary>
    private MemoryStream WithErrorsAsText(byte[] bytes)
    {
        // An entry is never unpacked beyond the length that it states.
        using var zip = new ZipArchive(new MemoryStream(bytes));
        if (zip.Entries.Sum(entry => (double)entry.Length) > SourceFile.MaxBytes)
            throw SourceFile.TooLarge(_path);
        var copy = new MemoryStream();
        using (var rewritten = new ZipArchive(copy, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var entry in zip.Entries)
            {
                using var from = entry.Open();
                using var to = rewritten.CreateEntry(entry.FullName, CompressionLevel.NoCompression).Open();
                var content = new byte[entry.Length];
                from.ReadExactly(content);
                var rest = content.AsSpan();
                while (entry.Name.EndsWith(".xml", StringComparison.Ordinal) && rest.IndexOf(" t=\"e\""u8) is >= 0 and var at)
                {
                    to.Write(rest[..at]);
                    to.Write(" t=\"str\""u8);
                    rest = rest[(at + 6)..];
                }

                to.Write(rest);
            }
        }

        copy.Position = 0;
        return copy;
    }

    private Sheet? ReadSheet(IExcelDataReader reader)
    {
        _cells += (long)reader.RowCount * Math.Max(1, reader.FieldCount);
        if (_cells > MostCells)
            throw TooMany($"{MostCells:N0} cells");
        var text = new StringBuilder();
        var hasNumbers = false;
        while (reader.Read())
        {
            for (var column = 0; column < reader.FieldCount; column++)
            {
                var cell = TextOf(reader, column);
                hasNumbers |= reader.GetValue(column) is double or int;

                // One long text may be shared by every cell.
                _characters += cell.Length + 1;
                if (_characters > SourceFile.MaxBytes)
                    throw SourceFile.TooLarge(_path);
                text.Append(column == 0 ? "" : ",").Append(cell);
            }

            text.Append('\n');
        }

        var file = new SourceFile($"{_path}#{TableRow.Excerpt(reader.Name)}", text.ToString());
        var isEmpty = !file.Text.AsSpan().ContainsAnyExcept(", \n");
        return isEmpty ? null : new Sheet(reader.Name, file, reader.VisibleState is null or "visible", hasNumbers);
    }

    private InputException TooMany(string limit) =>
        new($"{_path}: it has more than the limit of {limit}. Delete the sheets, rows and columns that are not needed.");
}
