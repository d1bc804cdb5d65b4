using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>The two samples of a reversal test.</summary>
internal static class PolarityHalves
{
    /// <summary>The points on either side of the plane across their principal axis. The heavier side comes first.</summary>
    public static Fin<KeyValuePair<string, Points>[]> Of(Points points)
    {
        var width = points.Manifold.Width;
        double[] Products(PointBatch batch)
        {
            var columns = Matrix.OfRows(batch.Coordinates, batch.Count);
            var products = columns.WithColumnsScaled(Spans.Generate(batch.Count, batch.Weight)) * columns.Transposed;
            return Spans.Generate(width * width, i => products[i / width, i % width]);
        }
        return from _ in RequirePolar(points.Manifold)
               from tensor in points.Sum(width * width, batch => batch.Count == 0 ? new double[width * width] : Products(batch))
               let axis = SymmetricEigen.Of(new Matrix(tensor.Sums, width, width)).Vectors.Row(width - 1).ToArray()
               from sides in points.Sum(4, batch => Sides(batch, axis))
               from __ in Outcomes.Require(
                   Math.Min(sides.Sums[2], sides.Sums[3]) >= 2,
                   "the reversal test needs at least 2 directions of each polarity, and these have "
                       + $"{Wording.Exact(Math.Min(sides.Sums[2], sides.Sums[3]))} of the rarer; give the other polarity as `with=`"
               )
               let heavier = sides.Sums[0] >= sides.Sums[1] ? 0 : 1
               select new KeyValuePair<string, Points>[]
               {
                   new("commoner polarity", Half(points, axis, heavier)),
                   new("rarer polarity", Half(points, axis, 1 - heavier)),
               };
    }

    public static Fin<KeyValuePair<string, Points>[]> WithSecondReversed(KeyValuePair<string, Points>[] samples) =>
        from _ in RequirePolar(samples[0].Value.Manifold)
        from __ in Outcomes.Require(
            samples.Length == 2,
            $"the reversal test takes two groups, one of each polarity, and there are {samples.Length}; leave out `groupBy`, and it splits the points itself"
        )
        select new[] { samples[0], new(samples[1].Key, Reversed(samples[1].Value)) };

    /// <summary>Whether some directions lie about both ends of one axis, as those of two polarities do.</summary>
    public static bool AreSeenIn(Census census)
    {
        // A mean squared cosine of 2/3 is a scatter of about 35°.
        const double Clustered = 2.0 / 3;
        double[][] points = [.. census.Sightings.Select(each => each.Point)];
        var width = points[0].Length;
        var eigen = SymmetricEigen.Of(Matrix.Of(width, width, (i, j) => points.Average(point => point[i] * point[j])));
        var above = points.Count(point => Spans.Dot(point, eigen.Vectors.Row(width - 1)) >= 0);
        return eigen.Values[^1] > Clustered && Math.Min(above, points.Length - above) >= 2;
    }

    private static Fin<Unit> RequirePolar(Manifold manifold) =>
        Outcomes.Require(
            manifold.Factors is [var only] && !Equivalents.HasNoSign(only) && only is not CircleFactor { IsAxial: true },
            "the reversal test is for directions on one circle or sphere; axes, rotations and products have no polarity"
        );

    private static int Side(PointBatch batch, int row, double[] axis) => Spans.Dot(batch.Point(row), axis) >= 0 ? 0 : 1;

    // Each side's weight, and then each side's number of rows.
    private static double[] Sides(PointBatch batch, double[] axis)
    {
        var sums = new double[4];
        for (var row = 0; row < batch.Count; row++)
        {
            var side = Side(batch, row, axis);
            sums[side] += batch.Weight(row);
            sums[2 + side] += Math.Sign(batch.Weight(row));
        }
        return sums;
    }

    private static Points Half(Points points, double[] axis, int side) =>
        points with
        {
            Batches = points.Batches.Select(batch => batch.Where(row => Side(batch, row, axis) == side)),
        };

    private static Points Reversed(Points points) =>
        points with
        {
            Batches = points.Batches.Select(batch => batch with { Coordinates = Array.ConvertAll(batch.Coordinates, Negated) }),
            Exposure = points.Exposure is { } exposure
                ? Exposure.On(points.Manifold, point => exposure.At(Negated([.. point])))
                : null,
        };

    private static double[] Negated(double[] numbers) => Array.ConvertAll(numbers, number => -number);
}
