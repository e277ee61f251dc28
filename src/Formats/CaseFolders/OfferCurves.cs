using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>The table of the blocks in which interties and hydro offer, both ways.</summary>
internal static class OfferCurves
{
    public const string Key = "resource";
    private const string UpTo = "up_to_mw";
    private const string Price = "price";

    public static string[] Header => [Key, UpTo, Price];

    public static IEnumerable<object?[]> Rows(Case source, SeriesBook book)
    {
        foreach (var resource in source.AllResources().OfType<OfferedResource>())
        {
            foreach (var (index, block) in resource.Blocks.Index())
            {
                var upTo = book.Put(resource.Name, SeriesOf(index, UpTo), block.UpToMw);
                var price = book.Put(resource.Name, SeriesOf(index, Price), block.Price);
                yield return [resource.Name, upTo, price];
            }
        }
    }

    /// <summary>One resource's rows, in any order.</summary>
    public static ImmutableArray<OfferBlock> Blocks(string name, IEnumerable<TableRow> rows, SeriesBook book)
    {
        OfferBlock Block(TableRow row, int index)
        {
            var upTo = book.Take(name, SeriesOf(index, UpTo)) ?? row.Number(UpTo);
            var price = book.Take(name, SeriesOf(index, Price)) ?? row.Number(Price);
            return new OfferBlock(upTo, price);
        }

        return [.. rows.OrderBy(row => row.Number(UpTo)).ThenBy(row => row.Number(Price)).Select(Block)];
    }

    private static string SeriesOf(int index, string column) => $"block{index + 1}_{column}";
}
