using System.Text.RegularExpressions;

namespace GridOps.Formats;

/// <summary>The sections of a RAW file, in their order.</summary>
internal enum RawSection
{
    SystemWide,
    Bus,
    Load,
    FixedShunt,
    Generator,
    Branch,
    SwitchingDevice,
    Transformer,
    Area,
    TwoTerminalDc,
    VoltageSourceConverter,
    ImpedanceCorrection,
    MultiTerminalDc,
    MultiSectionLine,
    Zone,
    InterAreaTransfer,
    Owner,
    Facts,
    SwitchedShunt,
    Gne,
    InductionMachine,
    Substation,
}

/// <summary>A PSS/E RAW file of version 33 to 35, as the records of each section.</summary>
internal sealed partial class RawFile
{
    private const int MostLines = 3_000_000;
    private const int TitleLines = 2;

    private readonly Dictionary<RawSection, List<RawRecord>> _sections = Enum.GetValues<RawSection>()
        .ToDictionary(section => section, _ => new List<RawRecord>());

    public RawFile(SourceFile file)
    {
        if (Math.Max(file.Text.Count('\n'), file.Text.Count('\r')) > MostLines)
            throw file.Error($"it has more than the limit of {MostLines} lines. Save a part of the network.");
        var records = file
            .Text.ReplaceLineEndings("\n")
            .Split('\n')
            .Index()
            .Where(line => !line.Item.TrimStart().StartsWith("@!", StringComparison.Ordinal))
            .Select(line => new RawRecord(file, line.Index + 1, line.Item))
            .SkipWhile(record => record.IsEmpty)
            .ToList();
        var head = records.FirstOrDefault() ?? throw file.Error("it holds only comments. Save the case again.");
        if (head.Number(0, "IC") != 0)
            throw head.Error("it holds changes to another case. Save the whole case.");
        var version = head.Number(2, "REV");
        if (version is not (33 or 34 or 35))
            throw head.Error($"its version is {head.Text(2, "not given")}, and 33 to 35 are read. Save it as one of them.");
        Version = (int)version;
        BaseMva = head.Number(1, "SBASE", 100);
        if (BaseMva <= 0)
            throw head.Error("SBASE must be above 0. Give the system's base in MVA.");
        FrequencyHz = head.Number(5, "BASFRQ");
        if (Part([.. records.Skip(1 + TitleLines).Where(record => !record.IsEmpty)]) is { } open)
            throw file.Error($"it ends within its {open} data, so it is cut short. Copy it again, or close it with a line Q.");
    }

    public int Version { get; }

    public double BaseMva { get; }

    /// <summary>0 where the file does not say.</summary>
    public double FrequencyHz { get; }

    public List<RawRecord> this[RawSection section] => _sections[section];

    public static bool IsIn(SourceFile file) =>
        file.Name.EndsWith(".raw", StringComparison.OrdinalIgnoreCase)
        || Heading().IsMatch(file.Text.AsSpan(0, Math.Min(2000, file.Text.Length)));

    /// <returns>The section within which the file breaks off, or null.</returns>
    private RawSection? Part(List<RawRecord> records)
    {
        // Not every program writes the two sections that came with version 34.
        var hasOptions = Version > 33 && records is [var first, ..] && (first.IsEnd || first.Text(0).Any(char.IsLetter));
        var section = hasOptions ? RawSection.SystemWide : RawSection.Bus;
        foreach (var record in records)
        {
            if (record.Text(0) is "Q" or "q" && record.Text(1) == "")
                return null;
            if (!record.IsEnd)
                _sections[section].Add(record);
            else if (section == RawSection.Branch && (Version == 33 || record.Mentions("BEGIN TRANSFORMER")))
                section = RawSection.Transformer;
            else if (section < RawSection.Substation)
                section++;
        }

        return section > RawSection.SwitchedShunt ? null : section;
    }

    [GeneratedRegex(@"\A\s*(@!.*\s+)*[01][ \t,]+[0-9.]+[ \t,]+(29|3[0-9])\b")]
    private static partial Regex Heading();
}
