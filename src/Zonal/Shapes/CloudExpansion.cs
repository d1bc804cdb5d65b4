using Zonal.Numerics;
using Zonal.Numerics.Dense;
using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>Least squares for the radii of scattered points, with the tables that an archive shares.</summary>
internal sealed class CloudExpansion
{
    public const int MaxDegree = 48;

    // Even points give a Gram matrix of eigenvalues 1. At this one, noise is amplified about 30 times.
    private const double LeastEigenvalue = 1e-3;
    private const double NotableError = 0.05;
    private const double GrossError = 0.2;
    private const int DegreeThatShouldFit = 8;
    private static readonly double[] Penalties = [0, 1e-3, 3e-3, 1e-2, 3e-2, 0.1, 0.3, 1, 3, 10, 100, 1000];

    private readonly Legendre once;
    private readonly Legendre twice;
    private readonly RingGrid grid;
    private readonly RingDesign design;
    private readonly Vec3[] probes;

    // The columns, by order.
    private readonly int[] harmonics;

    public CloudExpansion(int degree)
    {
        (once, twice, grid) = (new(degree), new(2 * degree), RingGrid.Gauss(4 * degree));
        harmonics = [.. Enumerable.Range(0, HarmonicIndex.Count(degree)).OrderBy(HarmonicIndex.Order)];
        design = RingDesign.At(harmonics, grid.Heights, Spans.Generate(grid.Sectors, sector => 2.0 * sector / grid.Sectors));
        var (x, y, z) = RingGrid.Gauss(47).Points();
        probes = Spans.Generate(x.Length, i => new Vec3(x[i], y[i], z[i]));
    }

    public Fin<Descriptor> Of(string name, Shape shape)
    {
        var (directions, distances, _) = Sightlines.Of(shape.Mesh, shape.Centre);
        return from _ in Outcomes.Require(!distances.Contains(0), "a point lies at its centre, and so has no direction")
               from __ in Outcomes.Require(
                   distances.Length >= harmonics.Length,
                   $"degree {once.Degree} needs {Wording.Counted(harmonics.Length, "point")}, and it has {Wording.Grouped(distances.Length)}; lower the degree"
               )
               from ___ in Surrounding(directions)
               from fit in Fitted(directions, distances)
               let error = fit.Errors[^1]
               from ____ in Outcomes.Require(
                   error < GrossError || once.Degree < DegreeThatShouldFit,
                   $"the series misses its points by {Wording.Rounded(100 * error, 3)}% of the mean radius; they may not lie on a star-shaped surface, so mesh them and use `harmonics method=shells`"
               )
               select Descriptor
                   .OfRadius(name, shape, fit.Series, fit.Errors)
                   .Noting(
                       [new("penalty", fit.Penalty)],
                       fit.Penalty > 0 ? "the points leave gaps at this degree, so the series was smoothed; see `penalty`" : null
                   )
                   .Noting(
                       [],
                       error > NotableError
                           ? "the series misses the points by over 5%: the degree is low, or they are not on a star-shaped surface"
                           : null
                   );
    }

    // A few points leave wide gaps by chance, so the limit starts near a hemisphere and falls with their number.
    private Fin<Unit> Surrounding(Vec3[] directions)
    {
        var widest = Math.Clamp(
            double.RadiansToDegrees(2 * Math.Sqrt((Math.Log(directions.Length) + 6) / directions.Length)),
            45,
            80
        );
        var cosine = double.CosPi(widest / 180);
        return Outcomes.Require(
            Array.TrueForAll(probes, probe => Array.Exists(directions, direction => direction.Dot(probe) > cosine)),
            $"its points do not surround its centre: some direction has none within {Wording.Rounded(widest, 2)}°; measure all sides"
        );
    }

    private Fin<(double[] Series, double[] Errors, double Penalty)> Fitted(Vec3[] directions, double[] distances)
    {
        var (x, y, z) = (
            Array.ConvertAll(directions, d => d.X),
            Array.ConvertAll(directions, d => d.Y),
            Array.ConvertAll(directions, d => d.Z)
        );
        var (count, mean) = (distances.Length, distances.Average());
        var centred = Array.ConvertAll(distances, distance => distance - mean);
        // A product of two harmonics has twice the degree, so the points' moments give the Gram matrix exactly.
        var (moments, sums) = (Scattered.Sums(twice, x, y, z, []), Scattered.Sums(once, x, y, z, centred));
        Spans.Scale(moments, 1.0 / count);
        var gram = design.Gram(Spans.Multiplied(grid.Synthesise(moments).Data, grid.NodeWeights()));
        gram.Symmetrise();
        var right = Array.ConvertAll(harmonics, i => sums[i] / count);
        var enough = Array.FindIndex(Penalties, penalty => Factored(gram, penalty, -LeastEigenvalue) is not null);
        if (enough < 0)
        {
            return Error.New($"its points do not determine a series of degree {once.Degree}; lower the degree");
        }
        var solved = Factored(gram, Penalties[enough], 0)!.Solve(right);
        var series = new double[harmonics.Length];
        for (var column = 0; column < series.Length; column++)
        {
            series[harmonics[column]] = solved[column];
        }
        series[0] += mean;
        var variance = Spans.SumOfSquares(centred) / count;
        double ErrorAt(int degree)
        {
            var cut = Spans.Generate(
                solved.Length,
                column => harmonics[column] < HarmonicIndex.Count(degree) ? solved[column] : 0
            );
            return Math.Sqrt(Math.Max(0, variance - (2 * Spans.Dot(cut, right)) + Spans.Dot(cut, gram * cut))) / series[0];
        }
        return (series, Spans.Generate(once.Degree + 1, ErrorAt), Penalties[enough]);
    }

    // The penalty is on bending energy, scaled to 1 at the highest degree.
    private Cholesky? Factored(Matrix gram, double penalty, double shift)
    {
        var (matrix, top) = (gram.Copy(), Math.Max(1, once.Degree * (once.Degree + 1.0)));
        for (var column = 0; column < harmonics.Length; column++)
        {
            var degree = HarmonicIndex.Degree(harmonics[column]);
            matrix[column, column] += shift + (penalty * Math.Pow(degree * (degree + 1) / top, 2));
        }
        return Cholesky.Overwriting(matrix);
    }
}
