using Zonal.Numerics;

namespace Zonal;

/// <summary>Deals rows into folds: one by one, in their named blocks, or in areas.</summary>
internal sealed class Folds
{
    private readonly Points points;
    private readonly ScoreOptions options;
    private readonly BlockIndex? blocks;
    private readonly Areas? areas;
    private readonly int[] foldOfUnit;

    // With both blocks and areas: for each block, a bit for each fold that holds one of its rows.
    private readonly UInt128[] touched;

    private Folds(Points points, ScoreOptions options, BlockIndex? blocks, Areas? areas)
    {
        (this.points, this.options, this.blocks, this.areas) = (points, options, blocks, areas);
        var units = Spans.Generate(options.Areas ?? blocks?.Count ?? 0, unit => unit);
        if (options.Seed is { } seed)
        {
            Array.Sort(
                Array.ConvertAll(units, unit => SplitMix.Scramble(unchecked(SplitMix.Scramble((ulong)seed) + (ulong)unit))),
                units
            );
        }
        foldOfUnit = Array.ConvertAll(units, rank => rank % options.Folds);
        touched = new UInt128[areas is null ? 0 : blocks?.Count ?? 0];
    }

    /// <summary>The blocks or areas that are dealt whole; 0 if rows are dealt one by one.</summary>
    public int Units => foldOfUnit.Length;

    public static Fin<Folds> Of(Points points, ScoreOptions options) =>
        from _ in Outcomes.Require(
            options.Areas is not { } count || (count >= options.Folds && count <= ScoreOptions.MaxAreas),
            $"the `areas` must number from the {options.Folds} folds to {ScoreOptions.MaxAreas}"
        )
        from blocks in points.HasBlocks ? BlockIndex.Of(points).Map(index => new[] { index }) : Array.Empty<BlockIndex>()
        from areas in new[] { options.Areas }
            .OfType<int>()
            .Each(count => points.Sum(0, _ => []).Bind(total => Areas.Of(points.Manifold, total.Census, count)))
        let folds = new Folds(points, options, blocks.FirstOrDefault(), areas.FirstOrDefault())
        from __ in Outcomes.Require(
            folds.Units == 0 || folds.Units >= options.Folds,
            $"{Wording.Counted(folds.Units, "block")} cannot fill {options.Folds} folds; use fewer `folds`"
        )
        from ___ in folds.touched.Length > 0 ? points.Batches.ForEach(folds.NoteTouched) : Outcomes.Done
        select folds;

    /// <summary>Each row's area, or else its block, which is -1 for a row of no weight. Only if there are <see cref="Units"/>.</summary>
    public int[] UnitsOf(PointBatch batch) =>
        areas is null ? blocks!.Ids(batch) : Spans.Generate(batch.Count, row => areas.At(batch.Point(row)));

    /// <summary>Each row's fold.</summary>
    public int[] Of(PointBatch batch) =>
        Units == 0
            ? Spans.Generate(batch.Count, row => OfRow(batch.Origin, row))
            : Array.ConvertAll(UnitsOf(batch), unit => foldOfUnit[Math.Max(0, unit)]);

    public Points HeldOut(int fold) => Where(batch => Array.ConvertAll(Of(batch), own => own == fold), own => own == fold);

    /// <summary>The rows of the other folds, less those of any block that reaches into this one.</summary>
    public Points Training(int fold)
    {
        bool[] Kept(PointBatch batch) =>
            touched.Length == 0
                ? Array.ConvertAll(Of(batch), own => own != fold)
                : Array.ConvertAll(blocks!.Ids(batch), id => id >= 0 && (touched[id] & (UInt128.One << fold)) == 0);
        return Where(Kept, own => own != fold);
    }

    private int OfRow(Origin origin, int row) =>
        (int)(
            (
                options.Seed is { } seed
                    ? SplitMix.Scramble(
                        unchecked(SplitMix.Scramble((ulong)seed) + ((ulong)origin.Part << 40) + (ulong)origin.Row(row))
                    )
                    : (ulong)origin.Row(row)
            ) % (ulong)options.Folds
        );

    private void NoteTouched(PointBatch batch)
    {
        var (ids, folds) = (blocks!.Ids(batch), Of(batch));
        foreach (var row in Enumerable.Range(0, batch.Count).Where(row => ids[row] >= 0))
        {
            touched[ids[row]] |= UInt128.One << folds[row];
        }
    }

    // A density would take the other areas for empty, so they count as unseen.
    private Points Where(Func<PointBatch, bool[]> keptOf, Func<int, bool> isSeen)
    {
        PointBatch Kept(PointBatch batch)
        {
            var kept = keptOf(batch);
            return batch.Where(row => kept[row]).WithoutRemarks();
        }
        var some = points with { Batches = points.Batches.Select(Kept) };
        return areas is null || points.HasValues || points.HasCounts
            ? some
            : some.Through(Exposure.On(points.Manifold, point => isSeen(foldOfUnit[areas.At([.. point])]) ? 1 : 0)).ThrowIfFail();
    }
}
