using System.Text.RegularExpressions;

namespace GridOps.Formats;

/// <summary>
/// What a recorded series is to a replay: a fuel of <see cref="CaisoFuels"/>, or one of these. A name must say so as a whole, since
/// a folder may hold the solar of one zone or the load of one area.
/// </summary>
internal static partial class SeriesRoles
{
    public const string Demand = "demand";
    public const string DayAheadForecast = "day_ahead_forecast";
    public const string HourAheadForecast = "hour_ahead_forecast";

    // EIA-930's own: hydro of every size, interchange with exports positive, and oil apart from the rest.
    public const string AllHydro = "hydro";
    public const string NetExports = "net_exports";
    public const string Oil = "oil";

    private static readonly Dictionary<string, string> ByKey = new (string Role, string[] Keys)[]
    {
        (Demand, ["demand", "currentdemand", "actualdemand", "load", "loadload", "totalcisodemand", "cisodemand", "caisotac"]),
        (DayAheadForecast, ["dayaheadforecast", "demandforecast", "loadforecast", "loadforecastloadforecast", "demanddam"]),
        (HourAheadForecast, ["houraheadforecast"]),
        (CaisoFuels.NaturalGas, ["naturalgas", "gas"]),
        (CaisoFuels.Imports, ["imports", "netimports"]),
        (CaisoFuels.LargeHydro, ["largehydro"]),
        (CaisoFuels.Batteries, ["batteries", "battery", "batterystorage"]),
        (CaisoFuels.Solar, ["solar"]),
        (CaisoFuels.Wind, ["wind"]),
        (CaisoFuels.Nuclear, ["nuclear"]),
        (CaisoFuels.Geothermal, ["geothermal"]),
        (CaisoFuels.Biomass, ["biomass"]),
        (CaisoFuels.Biogas, ["biogas"]),
        (CaisoFuels.SmallHydro, ["smallhydro"]),
        (CaisoFuels.Coal, ["coal"]),
        (CaisoFuels.Other, ["other", "otherfuelsources"]),
        (AllHydro, ["hydro", "hydropowerandpumpedstorage"]),
        (NetExports, ["netexport", "netexports", "totalinterchange"]),
        (Oil, ["oil", "petroleum", "allpetroleumproducts"]),
    }
        .SelectMany(entry => entry.Keys.Select(key => KeyValuePair.Create(key, entry.Role)))
        .ToDictionary();

    /// <summary>Null for a series that a replay has no use for.</summary>
    public static string? Of(string name)
    {
        var key = Table.Key(Bracketed().Replace(name, ""));
        return ByKey.GetValueOrDefault(key) ?? ByKey.GetValueOrDefault(Trimmings().Replace(key, ""));
    }

    public static bool IsFuel(string role) => role is not (Demand or DayAheadForecast or HourAheadForecast);

    /// <summary>As a message names it.</summary>
    public static string InWords(string role) => role.Replace('_', ' ');

    [GeneratedRegex(@"\([^)]*\)|\[[^]]*\]")]
    private static partial Regex Bracketed();

    [GeneratedRegex("^(fuelmix|netgenerationfrom)|(generation|withouthybrids|actual)?([mgk]wh?)?$")]
    private static partial Regex Trimmings();
}
