using Zonal.Numerics;
using Zonal.Numerics.Dense;
using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>The prior covariance of a function between any point and some sites: a spectrum's kernel, averaged over a finite group.</summary>
/// <param name="variances">Of one coefficient, by degree.</param>
/// <param name="symmetry">A finite group.</param>
/// <param name="sites">The observations.</param>
internal sealed class SiteKernel(double[] variances, Symmetry symmetry, SiteMeans sites)
{
    private readonly ZonalKernel kernel = new([.. variances.Select((variance, k) => ((2 * k) + 1) * variance)]);
    private readonly Motion[] elements = [.. symmetry.Elements];

    public double[] Variances => variances;

    public Symmetry Symmetry => symmetry;

    public SiteMeans Sites => sites;

    /// <summary>points x sites</summary>
    public Matrix Between(double[][] points)
    {
        var covariance = new Matrix(points[0].Length, sites.Length);
        Workers.For(
            covariance.Rows,
            i => Add(covariance.Row(i), new(points[0][i], points[1][i], points[2][i]), sites.Coordinates)
        );
        return covariance;
    }

    /// <summary>sites x sites, in the lower triangle.</summary>
    public Matrix Among()
    {
        var (covariance, at) = (new Matrix(sites.Length, sites.Length), sites.Coordinates);
        Workers.For(covariance.Rows, i => Add(covariance.Row(i)[..(i + 1)], new(at[0][i], at[1][i], at[2][i]), at));
        return covariance;
    }

    public double Own(Direction point)
    {
        Span<double> variance = [0];
        Add(
            variance,
            point,
            [
                [point.X],
                [point.Y],
                [point.Z],
            ]
        );
        return variance[0];
    }

    /// <summary>The weighted model, with the constant projected out by one reflection.</summary>
    public NoiseProfile Profile()
    {
        var roots = Array.ConvertAll(sites.Weights, Math.Sqrt);
        var (covariance, values, reflection) = (
            Among().WithRowsScaled(roots).WithColumnsScaled(roots),
            Spans.Multiplied(sites.Centred().Values, roots),
            roots.ToArray()
        );
        covariance.Symmetrise();
        Householder.Make(reflection, 0);
        Householder.Apply(reflection, values);
        var product = covariance * reflection;
        Spans.AddScaled(product, -Spans.Dot(reflection, product) / 2, reflection);
        for (var i = 0; i < sites.Length; i++)
        {
            Spans.AddScaled(covariance.Row(i), -reflection[i], product);
            Spans.AddScaled(covariance.Row(i), -product[i], reflection);
        }
        // The table's own error, about 1e-10 of the peak, sets the least noise that can be told from it.
        return NoiseProfile.Of(
            [(covariance.Slice(1.., 1..), values[1..])],
            sites.Count - sites.Length,
            sites.Scatter + 1e-280
        ) with
        {
            LeastRatio = 1e-9 * sites.Weights.Max() * Math.Sqrt(sites.Length) * Own(Direction.North),
        };
    }

    private void Add(Span<double> row, Direction point, double[][] others)
    {
        foreach (var image in elements.Select(motion => motion * point))
        {
            kernel.AddTo(row, 1.0 / elements.Length, image.X, image.Y, image.Z, others);
        }
    }
}
