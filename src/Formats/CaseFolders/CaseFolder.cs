using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>The product's own case format: a folder of tables.</summary>
public static class CaseFolder
{
    internal const string Settings = "case.yaml",
        Load = "load.csv",
        CostCurves = "cost_curves.csv",
        StartupCosts = "startup_costs.csv";
    internal const string Offers = "offers.csv",
        ReserveCurves = "reserve_curves.csv";
    internal const string OfferCurves = "offer_curves.csv";
    internal const string CarbonPrice = "carbon_price";
    internal const string LoadDeviation = "load_deviation",
        WindDeviation = "wind_deviation";

    /// <summary>Raised only by a change that older releases would misread. Folders without a version are version 1.</summary>
    internal const int Version = 2;

    /// <summary>Every file that a case folder may hold.</summary>
    public static ImmutableArray<string> FileNames { get; } =
    [
        Settings,
        Load,
        CostCurves,
        StartupCosts,
        SeriesBook.Means,
        SeriesBook.Ends,
        SeriesBook.Recorded,
        CaseTables.Buses.File,
        CaseTables.Lines.File,
        CaseTables.Links.File,
        CaseTables.Interfaces.File,
        CaseTables.Units.File,
        CaseTables.Fuels.File,
        CaseTables.Renewables.File,
        CaseTables.Storage.File,
        CaseTables.FlexibleLoads.File,
        CaseTables.Hydro.File,
        CaseTables.Interties.File,
        CaseTables.EmergencyResources.File,
        CaseTables.Reserves.File,
        CaseTables.Quotas.File,
        Offers,
        OfferCurves,
        ReserveCurves,
    ];

    public static ImmutableArray<string> BuiltInNames { get; } = BuiltIns.Under("cases");

    /// <exception cref="InputException">A file is missing or malformed.</exception>
    public static Case Read(string folder, Action<string>? warn = null)
    {
        if (warn is not null && Directory.Exists(folder))
            Folders.WarnOfUnread(folder, FileNames, warn);
        SourceFile? Open(string name) => Folders.FindTable(folder, name) is { } path ? SourceFile.Read(path) : null;
        return new CaseFolderReader(folder, Open, warn ?? (_ => { })).Read();
    }

    /// <summary>Reads what <see cref="ToFiles"/> wrote.</summary>
    public static Case Read(IReadOnlyDictionary<string, string> files) =>
        new CaseFolderReader(
            "case",
            name => files.TryGetValue(name, out var text) ? new SourceFile(name, text) : null,
            _ => { }
        ).Read();

    public static Case BuiltIn(string name) => new CaseFolderReader(name, file => BuiltInFile(name, file), _ => { }).Read();

    /// <summary>The text of each file, by name.</summary>
    public static IReadOnlyDictionary<string, string> ToFiles(Case source) => CaseFolderWriter.Write(source);

    public static void Write(Case source, string folder) => Write(ToFiles(source), folder);

    /// <summary>Tables that the case does not have are removed, since they would be read as part of it.</summary>
    public static void Write(IReadOnlyDictionary<string, string> files, string folder) =>
        Folders.Fill(folder, FileNames, files.GetValueOrDefault);

    /// <summary>The earliest format that holds all of a case, so that older releases open what they can and refuse the rest.</summary>
    internal static int VersionOf(Case source)
    {
        var hasLaterResources = !source.Hydro.IsEmpty || !source.Interties.IsEmpty || !source.EmergencyResources.IsEmpty;
        var hasPrices = !source.Fuels.IsEmpty || source.CarbonPrice.Highest > 0;
        var hasLaterUnits = source.Units.Any(unit => unit is not { NoLoadMmbtuPerHour: 0, StartupMmbtu: 0, SingleLossShare: 1 });
        var hasLaterReserves = source.Reserves.Any(service =>
            service.FollowsTheGrid || service is not { IsTotal: false, IsFlexibleRamp: false, ShedBelowShare: 0 }
        );
        return hasLaterResources || hasPrices || hasLaterUnits || hasLaterReserves || !source.Interfaces.IsEmpty ? Version : 1;
    }

    internal static SourceFile? BuiltInFile(string name, string file) => BuiltIns.Open("cases", $"{name}/{file}");
}
