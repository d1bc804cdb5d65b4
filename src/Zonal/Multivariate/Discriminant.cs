using System.Numerics.Tensors;
using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>Linear discriminant analysis, with the pooled covariance S shrunk to (1 - γ) S + γ (tr S / p) I.</summary>
/// <param name="Origin">The mean of the training rows.</param>
/// <param name="Weights">A row for each class.</param>
/// <param name="Offsets">Of each class; minus infinity for one that the training rows lack.</param>
/// <param name="Shrinkage">γ.</param>
/// <param name="IsStandardised">Whether each feature was first divided by its standard deviation.</param>
internal sealed record Discriminant(double[] Origin, Matrix Weights, double[] Offsets, double Shrinkage, bool IsStandardised)
{
    public const double LeastShrinkage = 1e-8;

    /// <summary>The priors are the classes' shares. Without a shrinkage, it is the oracle approximating one.</summary>
    public static Discriminant Of(Matrix rows, int[] members, int classes, bool standardise, double? shrinkage = null)
    {
        var origin = FeatureRows.Mean(rows);
        var residuals = FeatureRows.Less(rows, origin);
        var scales = Scales(residuals, origin, standardise);
        for (var i = 0; i < rows.Rows; i++)
        {
            TensorPrimitives.Multiply(residuals.Row(i), scales, residuals.Row(i));
        }
        var (means, sizes) = FeatureRows.Means(residuals, members, classes);
        var total = Spans.SumOfSquares(residuals.Data);
        for (var i = 0; i < rows.Rows; i++)
        {
            Spans.AddScaled(residuals.Row(i), -1, means.Row(members[i]));
        }
        var (p, freedom) = (Math.Max(1, scales.Count(scale => scale > 0)), rows.Rows - sizes.Count(size => size > 0));
        var (gram, within) = (FeatureRows.SmallerGram(residuals), Spans.SumOfSquares(residuals.Data));

        // With no spread within the classes to go by, the rule is the nearest mean, on the scale of the whole spread.
        var hasSpread = freedom > 0 && within > 1e-24 * total;
        var gamma = hasSpread ? shrinkage ?? Oracle(Spans.SumOfSquares(gram.Data) / (within * within), p, freedom) : 1;
        var variance =
            hasSpread ? within / freedom / p
            : total > 0 ? total / rows.Rows / p
            : 1;
        var weights = Solved(residuals, gram, (1 - gamma) / Math.Max(freedom, 1), gamma * variance, means);
        return new(
            origin,
            weights.WithColumnsScaled(scales),
            Spans.Generate(classes, k => Math.Log((double)sizes[k] / rows.Rows) - (Spans.Dot(weights.Row(k), means.Row(k)) / 2)),
            gamma,
            standardise
        );
    }

    /// <summary>Each row's probability of each class.</summary>
    public double[][] Probabilities(Matrix rows) => Array.ConvertAll(Scores(rows), scores => Spans.Softmax(scores));

    /// <summary>The logarithms of the probabilities, but for a constant in each row.</summary>
    public double[][] Scores(Matrix rows)
    {
        var scores = FeatureRows.Less(rows, Origin) * Weights.Transposed;
        return Spans.Generate(rows.Rows, i => Spans.Added(scores.Row(i), Offsets));
    }

    /// <summary>With its scores multiplied by a positive number. The likeliest classes stay the same.</summary>
    public Discriminant Tempered(double confidence) =>
        this with
        {
            Weights = Weights.WithRowsScaled(Spans.Generate(Weights.Rows, _ => confidence)),
            Offsets = Array.ConvertAll(Offsets, offset => confidence * offset),
        };

    // A feature that varies only by rounding gets no weight.
    private static double[] Scales(Matrix centred, double[] origin, bool standardise)
    {
        var squares = new double[centred.Columns];
        for (var i = 0; i < centred.Rows; i++)
        {
            TensorPrimitives.FusedMultiplyAdd(centred.Row(i), centred.Row(i), squares, squares);
        }
        var deviations = Array.ConvertAll(squares, square => Math.Sqrt(square / centred.Rows));
        var floor = 1e-10 * Math.Max(deviations.Max(), origin.Max(Math.Abs));
        return Array.ConvertAll(
            deviations,
            deviation =>
                deviation <= floor ? 0
                : standardise ? 1 / deviation
                : 1
        );
    }

    // The OAS rule of Chen, Wiesel, Eldar and Hero, from tr S² / tr² S. Unlike Ledoit and Wolf's, it is not 0 for a pair of rows.
    private static double Oracle(double ratio, double p, int freedom) =>
        p == 1 || ratio <= 1 / p
            ? 1
            : Math.Clamp((((1 - (2 / p)) * ratio) + 1) / ((freedom + 1 - (2 / p)) * (ratio - (1 / p))), LeastShrinkage, 1);

    // (a R'R + b I)⁻¹ times each mean; by Woodbury's identity when R is wide. The Gram matrix is overwritten.
    private static Matrix Solved(Matrix residuals, Matrix gram, double a, double b, Matrix means)
    {
        Spans.Scale(gram.Data, a);
        for (var i = 0; i < gram.Rows; i++)
        {
            gram[i, i] += b;
        }
        var factor = Cholesky.Overwriting(gram)!;
        double[] Wide(double[] mean)
        {
            Spans.AddScaled(mean, -a, residuals.Transposed * factor.Solve(residuals * mean));
            Spans.Scale(mean, 1 / b);
            return mean;
        }
        return Matrix.OfRows(
            Spans.Generate(
                means.Rows,
                k => residuals.Rows < residuals.Columns ? Wide(means.Row(k).ToArray()) : factor.Solve(means.Row(k))
            ),
            means.Columns
        );
    }
}
