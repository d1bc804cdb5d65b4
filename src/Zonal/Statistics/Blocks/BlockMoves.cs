using Zonal.Numerics;
using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>Moves each block as a whole by its own random element of a group, which makes a test exact however few the blocks are.</summary>
/// <param name="Manifold">Where the points lie.</param>
/// <param name="Rows">Those of positive weight; none if they are too many, or were seen through an exposure.</param>
/// <param name="Blocks">Their number.</param>
internal sealed record BlockMoves(Manifold Manifold, BlockMoves.Row[] Rows, int Blocks)
{
    public static Fin<BlockMoves> Of(Points points, BlockIndex index)
    {
        IEnumerable<Row> RowsOf(PointBatch batch) =>
            index
                .Ids(batch)
                .Select((block, row) => new Row(batch.Point(row), batch.Weight(row), block))
                .Where(row => row.Weight > 0);
        return index.Census.Count > TestSample.MostHeld || points.IsPartlySeen
            ? new BlockMoves(points.Manifold, [], index.Count)
            : points
                .Batches.Collect()
                .Map(batches => new BlockMoves(points.Manifold, [.. batches.SelectMany(RowsOf)], index.Count));
    }

    /// <summary>Draws the moved points' energies by degree. Null without rows, and off the sphere for a group that is not finite.</summary>
    public Func<SplitMix, double[]>? Energies(Symmetry symmetry, Basis basis)
    {
        var isFinite = Manifold
            .ByFactor(symmetry)
            .Select((own, i) => own.Group != SymmetryGroup.Uniform && Manifold.Factors[i].Elements(own).Count > 0)
            .All(finite => finite);
        return Rows.Length == 0 ? null
            : Manifold.IsSphere ? OnSphere(symmetry, basis)
            : isFinite ? Elsewhere(symmetry, basis)
            : null;
    }

    // Energies are the same in any frame, so the work is in the group's own.
    private Func<SplitMix, double[]> OnSphere(Symmetry symmetry, Basis basis)
    {
        var (back, table) = (symmetry.Pose.Inverse, new Legendre(basis.Degree));
        var standard = Array.ConvertAll(Rows, row => back * new Direction(row.Point[0], row.Point[1], row.Point[2]));
        var weights = Array.ConvertAll(Rows, row => row.Weight);
        var isPresent = Spans.Generate(basis.Degree + 1, basis.Degrees.Contains);
        return random =>
        {
            var motions = Spans.Generate(Blocks, _ => symmetry.Group.Draw(random));
            var moved = PointBatch.Of(Spans.Generate(Rows.Length, i => motions[Rows[i].Block] * standard[i]));
            var sums = Scattered.Sums(table, moved.X, moved.Y, moved.Z, weights);
            return Spans.Generate(
                isPresent.Length,
                k => isPresent[k] ? Spans.SumOfSquares(sums.AsSpan(HarmonicIndex.Span(k))) : 0
            );
        };
    }

    // The rows of a block draw from equal streams, and so take the same element.
    private Func<SplitMix, double[]> Elsewhere(Symmetry symmetry, Basis basis)
    {
        var (move, weights) = (BasisTests.Mover(Manifold, symmetry), Array.ConvertAll(Rows, row => row.Weight));
        return random =>
        {
            var seeds = Spans.Generate(Blocks, _ => (ulong)BitConverter.DoubleToInt64Bits(random.Uniform()));
            var moved = Array.ConvertAll(Rows, row => move(row.Point, new(seeds[row.Block])));
            return basis.Energies(basis.Sums(PointBatch.Columns(moved, Manifold.Width), weights));
        };
    }

    internal sealed record Row(double[] Point, double Weight, int Block);
}
