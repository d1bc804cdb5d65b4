using Zonal.Data;

namespace Zonal.Pipelines;

/// <summary>A census with its points' ranks, so that it still merges with others.</summary>
internal static class StoredCensus
{
    public static void Put(this Census census, ModelFields fields)
    {
        fields.Put("totals", census.Count, census.TotalWeight, census.SquaredWeight);
        fields.Put("ranks", census.Ranked.SelectMany(entry => new double[] { entry.Rank >> 32, (uint)entry.Rank }));
        fields.Put(
            "points",
            census.Ranked.SelectMany(entry => (double[])[entry.Point.Weight, entry.Point.Value, .. entry.Point.Point])
        );
    }

    public static Census Get(ModelFields fields)
    {
        double[] totals = fields.Numbers("totals"),
            ranks = fields.Numbers("ranks"),
            points = fields.Numbers("points");
        return new(
            (long)totals[0],
            totals[1],
            totals[2],
            ranks.Length == 0
                ? []
                :
                [
                    .. points
                        .Chunk(2 * points.Length / ranks.Length)
                        .Select(
                            (row, i) =>
                                (((ulong)ranks[2 * i] << 32) | (uint)ranks[(2 * i) + 1], new Sighting(row[2..], row[0], row[1]))
                        ),
                ]
        );
    }
}
