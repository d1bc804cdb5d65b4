using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>
/// The Sobolev test that one factor is independent of the others, whatever their own distributions (Jupp and Spurr 1985): the
/// weighted squares of the covariances between the eigenfunctions of the two.
/// </summary>
internal static class IndependenceTest
{
    private const int Functions = 36;
    private const int MostPairs = 40_000;

    public static Fin<TestResult> Of(BasisSample sample, int factor, TestOptions options) =>
        Gathered(sample.Points, factor)
            .Map(each => Judged(sample, each.Scatter, each.Split, each.Columns, options) with { Factor = factor });

    /// <summary>For some rows, pairs x rows: the products of the two sides' centred functions, whose sums the test squares.</summary>
    public static Fin<(int Length, Func<PointBatch, Matrix> Of)> Products(Points points, int factor) =>
        Gathered(points, factor)
            .Map(each =>
            {
                var (means, split) = (each.Scatter.Means, each.Split);
                var length = split * (means.Length - split);
                Matrix Of(PointBatch rows)
                {
                    var values = each.Columns(rows.Coordinates);
                    double Centred(int i, int row) => values[i][row] - means[i];
                    return Matrix.Of(length, rows.Count, (i, row) => Centred(i % split, row) * Centred(split + (i / split), row));
                }
                return (length, (Func<PointBatch, Matrix>)Of);
            });

    // The factor's functions come first, up to the split.
    private static Fin<(Scatter Scatter, int Split, Func<double[][], double[][]> Columns)> Gathered(Points sample, int factor)
    {
        var manifold = sample.Manifold;
        return from own in BasisSample.Lowest(new(manifold.Factors[factor - 1]), Functions)
               from rest in BasisSample.Lowest(new(manifold.Factors.RemoveAt(factor - 1)), Functions)
               from _ in Outcomes.Require(
                   own.Count * rest.Count <= MostPairs,
                   $"the test of independence is limited to {Wording.Grouped(MostPairs)} pairs of functions; use fewer coordinates"
               )
               let span = manifold.Span(factor - 1)
               let columns = (Func<double[][], double[][]>)(
                   points => [.. Weighed(own, points[span]), .. Weighed(rest, [.. points[..span.Start], .. points[span.End..]])]
               )
               from scatter in sample.Batches.Fold(
                   Scatter.Empty(own.Count + rest.Count),
                   batch => Scatter.Of(columns(batch.Coordinates), Spans.Generate(batch.Count, batch.Weight)),
                   (a, b) => a.With(b)
               )
               select (scatter, own.Count, columns);
    }

    private static double[][] Weighed(Basis basis, double[][] points)
    {
        var parts = Array.ConvertAll(Basis.Chunks(points), rows => basis.At(Array.ConvertAll(points, column => column[rows])));
        return
        [
            .. BasisSample
                .Roots(basis)
                .Select((root, i) => parts.SelectMany(part => Spans.Generate(part.Columns, j => root * part[i, j])).ToArray()),
        ];
    }

    private static TestResult Judged(
        BasisSample sample,
        Scatter scatter,
        int split,
        Func<double[][], double[][]> columns,
        TestOptions options
    )
    {
        const string Name = "independence";
        double Statistic(Matrix products) =>
            Spans.SumOfSquares(products.Copy().Data) / (sample.Census.SquaredWeight * sample.Clumping.Factor);
        var statistic = Statistic(scatter.Products.Slice(..split, split..));
        if (!sample.IsMovable)
        {
            double[] Variances(Range part) =>
                [
                    .. BasisSample.Variances(
                        Matrix.Of(scatter.Means.Length, scatter.Means.Length, scatter.Covariance).Slice(part, part).Copy()
                    ),
                ];
            var (first, second) = (Variances(..split), Variances(split..));
            return new(
                Name,
                statistic,
                new WeightedChiSquare([.. from a in first from b in second select (a * b, 1.0)]).Tail(statistic),
                PValueMethod.Asymptotic
            );
        }
        var (values, count) = (
            columns(PointBatch.Columns(Array.ConvertAll(sample.Some, each => each.Point), sample.Basis.Manifold.Width)),
            sample.Some.Length
        );
        var (centred, others) = (
            Matrix.Of(split, count, (i, j) => sample.Some[j].Weight * (values[i][j] - scatter.Means[i])),
            Matrix.OfRows(values[split..], count)
        );
        double[] Draw(SplitMix random)
        {
            var order = Spans.Generate(count, i => i);
            Array.Sort(Spans.Generate(count, _ => random.Uniform()), order);
            return [Statistic(centred * others.WithColumns(order).Transposed)];
        }
        return new(Name, statistic, Calibration.PValues([statistic], options, Draw)[0], PValueMethod.Randomisation);
    }
}
