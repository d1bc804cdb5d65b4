using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>Brings normal and reversed directions to one polarity.</summary>
public static class Polarity
{
    // With a smaller ratio of the two largest eigenvalues there is hardly an axis, and flipping makes a cluster out of nothing.
    private const double ClearAxis = 2;

    // The cosine of 80 degrees. A direction further than this from both ends of the axis does not choose between them.
    private const double LeastLean = 0.17;

    /// <summary>
    /// Replaces each direction that lies nearer the other end of the principal axis by its opposite. The end that is kept is
    /// the one nearer <paramref name="towards"/>, or else the one with more of the weight.
    /// </summary>
    public static Fin<Points> Flipped(this Points points, Direction? towards = null) =>
        KeptEnd(points, towards).Map(end => FlippedTo(points, end));

    internal static Fin<Unit> RequireDirections(Points points, string what) =>
        from _ in points.Manifold.RequireSphere(what)
        from __ in Outcomes.Require(
            !points.IsAxial,
            $"{what} is for directions, and axes have no polarity; leave out `axial=true`"
        )
        from ___ in Outcomes.Require(!points.IsPartlySeen, $"{what} cannot carry an `exposure` or `count=`; leave it out")
        select Unit.Default;

    internal static Fin<PolarityAxis> KeptEnd(Points points, Direction? towards) =>
        from _ in RequireDirections(points, "`flip`")
        from tensor in points.Sum(9, Tensor)
        let eigen = SymmetricEigen.Of(Matrix.Of(3, 3, (i, j) => tensor.Sums[(3 * i) + j]))
        let axis = new Direction(eigen.Vectors[2, 0], eigen.Vectors[2, 1], eigen.Vectors[2, 2]).AsAxis
        from lean in Lean(points, axis, towards)
        select new PolarityAxis(lean < 0 ? axis.Opposite : axis, eigen.Values[2] >= ClearAxis * eigen.Values[1]);

    internal static Points FlippedTo(Points points, PolarityAxis axis)
    {
        var doubt = new Remark.Suspicion(
            "the directions do not gather about one axis, so their polarities are unclear, and flipping makes them look "
                + "more clustered than they are; look at them with `describe` first"
        );
        PointBatch Flip(PointBatch batch) =>
            batch with
            {
                Coordinates = PointBatch.Columns(
                    Spans.Generate(batch.Count, row => axis.Flips(batch[row]) ? batch[row].Opposite : batch[row])
                ),
                Remarks = axis.IsClear ? batch.Remarks : batch.Remarks.Add(doubt),
            };
        return points.MovedTo(points.Manifold, points.Batches.Select(Flip));
    }

    private static Fin<double> Lean(Points points, Direction axis, Direction? towards)
    {
        if (towards is not { } wanted)
        {
            double Majority(PointBatch batch) =>
                Enumerable.Range(0, batch.Count).Sum(row => batch.Weight(row) * Math.Sign(batch[row].Dot(axis)));
            return points.Sum(1, batch => [Majority(batch)]).Map(total => total.Sums[0]);
        }
        return Math.Abs(wanted.Dot(axis)) >= LeastLean
            ? wanted.Dot(axis)
            : Error.New(
                $"`towards` is nearly at right angles to the directions' axis, [{Wording.Rounded(axis.Longitude)}, "
                    + $"{Wording.Rounded(axis.Latitude)}]; give a direction nearer one of its ends"
            );
    }

    private static double[] Tensor(PointBatch batch)
    {
        var weighted = Array.ConvertAll(
            batch.Coordinates,
            column => batch.Weights is { } weights ? Spans.Multiplied(column, weights) : column
        );
        return Spans.Generate(9, entry => Spans.Dot(weighted[entry / 3], batch.Coordinates[entry % 3]));
    }
}

/// <param name="End">Of the principal axis, the end that is kept.</param>
/// <param name="IsClear">Whether the directions gather about the axis.</param>
internal sealed record PolarityAxis(Direction End, bool IsClear)
{
    public bool Flips(Direction point) => point.Dot(End) < 0;
}
