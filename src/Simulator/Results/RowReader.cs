using System.Globalization;
using GridOps.Formats;
using nietras.SeparatedValues;

namespace GridOps.Simulator;

/// <summary>Reads one of a run's own tables into rows whose properties are named as its columns are.</summary>
internal static class RowReader
{
    public static ImmutableArray<T> Read<T>(byte[] csv)
        where T : class, new()
    {
        var properties = typeof(T).GetProperties().ToDictionary(property => Table.Key(property.Name));
        using var reader = Sep.New(',')
            .Reader(options => options with { Unescape = true, CreateToString = SepToString.PoolPerCol() })
            .From(csv);
        var columns = reader.Header.ColNames.Select(name => properties.GetValueOrDefault(Table.Key(name))).ToList();
        var rows = ImmutableArray.CreateBuilder<T>();
        foreach (var cells in reader)
        {
            var row = new T();
            foreach (var (index, property) in columns.Index())
                property?.SetValue(row, Parse(cells[index].ToString(), property.PropertyType));
            rows.Add(row);
        }

        return rows.DrainToImmutable();
    }

    /// <summary>The choice that a word such as time-limit stands for.</summary>
    public static object ParseWord(Type type, string word) => Enum.Parse(type, Table.Key(word), ignoreCase: true);

    private static object? Parse(string text, Type declared)
    {
        if (declared == typeof(string))
            return Csv.Unguard(text);
        if (text == "")
            return null;
        var type = Nullable.GetUnderlyingType(declared) ?? declared;
        if (type.IsEnum)
            return ParseWord(type, text);
        if (type == typeof(bool))
            return text is "yes" or "1";
        if (type == typeof(DateTimeOffset))
            return DateTimeOffset.Parse(text, CultureInfo.InvariantCulture);
        if (type == typeof(DateOnly))
            return DateOnly.Parse(text, CultureInfo.InvariantCulture);
        return Convert.ChangeType(text.Replace("inf", "Infinity"), type, CultureInfo.InvariantCulture);
    }
}
