using Zonal.Numerics;

namespace Zonal;

/// <summary>Weighted random points that stand for a fitted density, however sharp it is.</summary>
internal sealed record FittedMass(List<double[]> Points, List<double> Masses)
{
    // The proposal has kernels at this many observations, each as wide as the distance to the third nearest other.
    private const int Centres = 64,
        Neighbour = 3;

    /// <summary>Draws from the kernels that the fit holds, which no quadrature would find.</summary>
    public static FittedMass OfKernels(DensityParts parts, int count)
    {
        var points = parts.Bumps.Count > 0 && parts.Bumps.Mass > 0 ? parts.Bumps.Draws(count).Points : [];
        var each = points.Length == 0 ? 0 : parts.Bumps.Mass / points.Length;
        return new([.. points], [.. Enumerable.Repeat(each, points.Length)]);
    }

    /// <summary>The density as it is seen through any exposure. Where a series is negative it counts as zero.</summary>
    public static FittedMass Of(Fit fit, double[][] observed, int count)
    {
        var parts = DensityParts.Of(fit);
        var mass = OfKernels(parts, count);
        if (parts.SmoothWeight + parts.UniformWeight > 0)
        {
            var (points, volumes) = Proposed(fit.Manifold, observed, count);
            var smooth = Smooth(parts, PointBatch.Columns(points, fit.Manifold.Width));
            mass.Points.AddRange(points);
            mass.Masses.AddRange(Spans.Multiplied(smooth, volumes));
        }
        return fit.Exposure?.At(PointBatch.Columns(mass.Points, fit.Manifold.Width)) is { } exposures
            ? mass with
            {
                Masses = [.. Spans.Multiplied([.. mass.Masses], exposures)],
            }
            : mass;
    }

    /// <summary>All of the density but its kernels, at points in columns.</summary>
    public static double[] Smooth(DensityParts parts, double[][] points)
    {
        var values = parts.Smooth is { } smooth ? Surface.InChunks(points, smooth.Estimates) : new double[points[0].Length];
        return Array.ConvertAll(values, value => parts.UniformWeight + (parts.SmoothWeight * Math.Max(0, value)));
    }

    // Defensive importance sampling: half the draws are uniform, and half lie about the observations. Only one equivalent of
    // each place is covered, so a draw that strays to another is dropped. Each point comes with the volume that it stands for.
    private static (List<double[]> Points, double[] Volumes) Proposed(Manifold manifold, double[][] observed, int count)
    {
        var (equivalents, random) = (new Equivalents(manifold), new SplitMix(1));
        var copies = Math.Max(1, equivalents.Count);
        double[] Standard(double[] point) => copies > 1 ? equivalents.Standard(point) : point;
        var plain = new ProductKernel(new([.. manifold.Factors.Select(factor => Manifold.UnitVectors(factor.Width).Factors[0])]));
        double[][] centres = [.. observed.Take(Centres).Select(Standard)];
        var concentrations = Array.ConvertAll(centres, centre => Concentration(centre, centres, manifold.Dimension));
        var logPeaks = Array.ConvertAll(concentrations, plain.LogPeak);
        var (points, half) = (new List<double[]>(count), centres.Length * Math.Max(1, count / 2 / centres.Length));
        for (var i = 0; i < half; i++)
        {
            points.Add(Standard(manifold.Uniform(random)));
            var near = plain.Draw(centres[i % centres.Length], concentrations[i % centres.Length], random);
            if (copies == 1 || SquaredDistance(near, Standard(near)) < 1e-20)
            {
                points.Add(near);
            }
        }
        double Volume(double[] point)
        {
            var kernels = 0.0;
            for (var j = 0; j < centres.Length; j++)
            {
                kernels += Math.Exp(logPeaks[j] - (concentrations[j] * SquaredDistance(point, centres[j]) / 2));
            }
            return copies / (half * (copies + (kernels / centres.Length)));
        }
        return (points, [.. points.Select(Volume)]);
    }

    private static double Concentration(double[] centre, double[][] centres, int dimension)
    {
        const double LeastSquare = 1e-14;
        var squares = Array.FindAll(
            Array.ConvertAll(centres, other => SquaredDistance(centre, other)),
            each => each > LeastSquare
        );
        Array.Sort(squares);
        return squares.Length == 0 ? 1 : dimension / squares[Math.Min(Neighbour, squares.Length) - 1];
    }

    private static double SquaredDistance(double[] a, double[] b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
        {
            sum += (a[i] - b[i]) * (a[i] - b[i]);
        }
        return sum;
    }
}
