using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>A Gaussian series on any manifold. The mean and the covariance both begin with the constant.</summary>
internal sealed record BasisPart(double Weight, Basis Basis, double[] Mean, Lazy<Matrix> Covariance, Lazy<Matrix> LazyRoot)
{
    /// <summary>The covariance is Root' Root.</summary>
    public Matrix Root => LazyRoot.Value;

    public static BasisPart OfRoot(double weight, Basis basis, double[] mean, Matrix root) =>
        new(weight, basis, mean, new(() => Product.Symmetric(root.Transposed, root)), new(root));

    public static BasisPart OfCovariance(double weight, Basis basis, double[] mean, Matrix covariance)
    {
        var rounding = 1e-14 * Enumerable.Range(0, mean.Length).Max(i => covariance[i, i]);
        return new(weight, basis, mean, new(covariance), new(() => Cholesky.Pivoted(covariance, rounding).Root.Copy()));
    }

    /// <summary>The mean and covariance of a mixture of series that share their symmetry, in the longest basis.</summary>
    public static BasisPart Mixture(IReadOnlyList<BasisPart> parts)
    {
        var (total, basis) = (parts.Sum(part => part.Weight), parts.MaxBy(part => part.Basis.Count)!.Basis);
        double[] shares = [.. parts.Select(part => part.Weight / total)];
        var means = Matrix.Of(parts.Count, 1 + basis.Count, (j, i) => parts[j].Mean.ElementAtOrDefault(i));
        var covariance = new DenseCovariance(basis);
        var mean = covariance.AddSpread(means, shares);
        foreach (var (part, share) in parts.Zip(shares))
        {
            for (var i = 0; i < part.Mean.Length; i++)
            {
                Spans.AddScaled(covariance.Sum.Row(i), share, part.Covariance.Value.Row(i));
            }
        }
        return OfCovariance(total, basis, mean, covariance.Sum);
    }

    /// <summary>With the covariance of a series of the same symmetry added, in the longer basis.</summary>
    public BasisPart Widened(BasisPart error)
    {
        var (shorter, longer) = Basis.Count < error.Basis.Count ? (this, error) : (error, this);
        var sum = longer.Covariance.Value.Copy();
        for (var i = 0; i < shorter.Mean.Length; i++)
        {
            Spans.AddScaled(sum.Row(i), 1, shorter.Covariance.Value.Row(i));
        }
        return OfCovariance(Weight, longer.Basis, Spans.Generate(sum.Rows, i => Mean.ElementAtOrDefault(i)), sum);
    }

    /// <summary>The constant's square is 1, so its variance is the same everywhere.</summary>
    public BasisPart Widened(double variance)
    {
        var sum = Covariance.Value.Copy();
        sum[0, 0] += variance;
        return OfCovariance(Weight, Basis, Mean, sum);
    }

    public double[] Variances(double[][] points) =>
        [.. Basis.Chunks(points).SelectMany(rows => Variances(Basis.At(Array.ConvertAll(points, column => column[rows]))))];

    private double[] Variances(Matrix functions)
    {
        var (whitened, squares) = (Root.Slice(.., 1..) * functions, new double[functions.Columns]);
        for (var j = 0; j < Root.Rows; j++)
        {
            System.Numerics.Tensors.TensorPrimitives.Add(whitened.Row(j), Root[j, 0], whitened.Row(j));
            Spans.AddProducts(squares, 1, whitened.Row(j), whitened.Row(j));
        }
        return squares;
    }
}

/// <summary>A function on any manifold: a mixture with one series for each symmetry, whose weights sum to one.</summary>
/// <param name="Parts">The series.</param>
/// <param name="CriticalValue">The half-width of the band, in standard deviations.</param>
/// <param name="ObservationsPerDf">Set if each series is the log of a density; see <see cref="LogSurface"/>.</param>
internal sealed record BasisSurface(ImmutableArray<BasisPart> Parts, double CriticalValue, double? ObservationsPerDf = null)
    : Surface
{
    public static BasisSurface Mixture(IReadOnlyList<(double Weight, BasisSurface Part)> surfaces)
    {
        var total = surfaces.Sum(each => each.Weight);
        var parts = surfaces.SelectMany(
            each => each.Part.Parts,
            (each, part) => part with { Weight = part.Weight * each.Weight / total }
        );
        return surfaces[0].Part with
        {
            Parts = [.. parts.GroupBy(part => part.Basis.Symmetry, (_, same) => BasisPart.Mixture([.. same]))],
        };
    }

    public override Surface Widened(Surface error) =>
        error is BasisSurface { Parts: [var added] }
            ? this with
            {
                Parts = [.. Parts.Select(part => part.Basis.Symmetry == added.Basis.Symmetry ? part.Widened(added) : part)],
            }
            : this;

    public override Surface Widened(double variance) => this with { Parts = [.. Parts.Select(part => part.Widened(variance))] };

    public override double[] Estimates(double[][] coordinates) =>
        Averaged([.. Parts.Select(part => part.Basis.Values(part.Mean, coordinates))]);

    public override Band[] At(double[][] coordinates)
    {
        double[][] means = [.. Parts.Select(part => part.Basis.Values(part.Mean, coordinates))],
            variances = [.. Parts.Select(part => part.Variances(coordinates))];
        Band Band(double estimate, int i)
        {
            var centre = Parts.Select((part, j) => part.Weight * means[j][i]).Sum();
            var variance = Parts.Select((part, j) => part.Weight * (variances[j][i] + Math.Pow(means[j][i] - centre, 2))).Sum();
            return ObservationsPerDf is { } observations
                ? LogSurface.Skewed(Math.Log(estimate), variance, observations)
                : Around(estimate, variance, CriticalValue);
        }
        return [.. Averaged(means).Select(Band)];
    }

    public override HarmonicSeries Series() =>
        throw new InvalidOperationException("Only a fit on the sphere is a series of spherical harmonics.");

    // Densities are averaged as densities, each of which integrates to one.
    private double[] Averaged(double[][] means)
    {
        double Value(double mean) => ObservationsPerDf is null ? mean : LogSurface.Positive(mean);
        return Spans.Generate(means[0].Length, i => Parts.Select((part, j) => part.Weight * Value(means[j][i])).Sum());
    }
}
