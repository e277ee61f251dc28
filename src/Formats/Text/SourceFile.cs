using System.IO.Compression;
using System.Text;
using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>A user's file as text, whatever its encoding or compression. <paramref name="Name"/> is how messages call it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record SourceFile(string Name, string Text)
{
    /// <summary>The limit on any one input, packed or unpacked.</summary>
    public const int MaxBytes = 256 << 20;

    /// <summary>Whether the bytes were not Unicode, so that accented letters may have been guessed wrongly.</summary>
    public bool CodePageAssumed { get; private init; }

    /// <summary>A workbook gives its one table as comma-separated text. PATH#SHEET chooses among several.</summary>
    /// <exception cref="InputException">The file is missing, empty, too large or not text.</exception>
    public static SourceFile Read(string path)
    {
        var mark = path.LastIndexOf('#');
        if (mark > 0 && !Path.Exists(path) && File.Exists(path[..mark]) && ReadWorkbook(path[..mark]) is { } book)
            return book.OneTable(path[(mark + 1)..]);
        return Open(path, bytes =>
            Workbook.IsIn(bytes) ? new Workbook(path, bytes).OneTable(null) : Decode(path, Unpack(path, bytes))
        );
    }

    public static SourceFile Decode(string name, byte[] bytes)
    {
        // Text in these files is nearly all ASCII, so UTF-16 without a mark shows as every other byte being 0.
        var unmarked = bytes switch
        {
            [> 0, 0, > 0, 0, ..] => Encoding.Unicode,
            [0, > 0, 0, > 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };
        var marked = bytes is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [0, 0, 0xFE, 0xFF, ..];
        var legacy = unmarked is null && !marked && !System.Text.Unicode.Utf8.IsValid(bytes);
        using var reader = new StreamReader(
            new MemoryStream(bytes),
            unmarked ?? (legacy ? CodePagesEncodingProvider.Instance.GetEncoding(1252)! : Encoding.UTF8)
        );
        var text = reader.ReadToEnd().TrimStart('\uFEFF').TrimEnd('\u001A', '\0');
        if (string.IsNullOrWhiteSpace(text))
            throw new InputException($"{name}: the file is empty, as a failed download leaves it. Get it again.");
        if (text.Contains('\0'))
            throw new InputException($"{name}: this is not a text file. Save it as CSV, JSON or plain text.");
        return new SourceFile(name, text) { CodePageAssumed = legacy };
    }

    public InputException Error(string cause) => new($"{Name}: {cause}");

    /// <summary>Null for a file of another kind.</summary>
    internal static Workbook? ReadWorkbook(string path) =>
        Open(path, bytes => Workbook.IsIn(bytes) ? new Workbook(path, bytes) : null);

    private static T Open<T>(string path, Func<byte[], T> read)
    {
        try
        {
            if (Directory.Exists(path))
                throw new InputException($"{path}: this is a folder. Name a file in it.");
            if (!File.Exists(path))
                throw new InputException($"{path}: there is no such file. Check the path.");

            // On Windows, a spreadsheet that has the file open keeps it open for writing.
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            if (stream.CanSeek && stream.Length > MaxBytes)
                throw TooLarge(path);
            return read(ReadAll(path, stream));
        }
        catch (InvalidDataException error)
        {
            throw new InputException($"{path}: the archive is damaged or cut short. Download or copy it again.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"{path}: it cannot be read ({error.Message}). Check its permissions, and close any program that holds it.",
                error
            );
        }
    }

    private static byte[] Unpack(string path, byte[] bytes)
    {
        if (bytes is [0x1F, 0x8B, _, _, ..])
        {
            // The trailer states the size, which refuses an honest giant at once; the count below stops a lying one.
            using var gzip = new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress);
            var stated = BitConverter.ToUInt32(bytes.AsSpan(^4));
            if (stated > MaxBytes && stated / 1100 < bytes.Length)
                throw TooLarge(path);
            var unpacked = ReadAll(path, gzip);
            return unpacked.Length >= stated ? unpacked : throw new InvalidDataException();
        }

        if (bytes is not [(byte)'P', (byte)'K', 3, 4, ..])
            return bytes;
        using var zip = new ZipArchive(new MemoryStream(bytes));
        if (zip.GetEntry("mimetype") is not null)
            throw new InputException($"{path}: this is an OpenDocument workbook. Save it as .xlsx or CSV.");
        var entries = zip.Entries.Where(entry => entry.Name != "" && !entry.Name.StartsWith('.')).ToList();
        if (entries.Count != 1)
            throw new InputException($"{path}: the archive holds {entries.Count} files. Unpack it and name the ones to read.");
        if (entries[0].Length > MaxBytes)
            throw TooLarge(path);
        using var content = entries[0].Open();
        return ReadAll(path, content);
    }

    private static byte[] ReadAll(string path, Stream stream)
    {
        using var all = new MemoryStream();
        var buffer = new byte[1 << 16];
        while (stream.Read(buffer) is > 0 and var count)
        {
            if (all.Length + count > MaxBytes)
                throw TooLarge(path);
            all.Write(buffer, 0, count);
        }

        return all.ToArray();
    }

    internal static InputException TooLarge(string path) =>
        new($"{path}: it holds more than the limit of {MaxBytes >> 20} MB. Split it, or cut it to the days that you need.");
}
