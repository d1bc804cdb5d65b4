using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>A fit as a Gaussian linear problem, over more functions than its spectrum may use.</summary>
/// <param name="Subspace">The functions.</param>
/// <param name="Information">H: the curvature of the log likelihood, with the constant integrated out.</param>
/// <param name="Score">The gradient of that quadratic where the coefficients are zero.</param>
/// <param name="Means">What the constant loses for a unit of each coefficient.</param>
/// <param name="Prior">The variance of each coefficient.</param>
internal sealed record LinearisedFit(ISubspace Subspace, Matrix Information, double[] Score, double[] Means, double[] Prior);

/// <summary>
/// The part of the truth that a fit's spectrum rules out. The evidence favours a polynomial for as long as the rest of the function
/// is too faint to pay for its coefficients, yet that rest can exceed the sampling error. So the truth is taken to be the fit's
/// series plus a rough one, whose amplitude the residuals bound. The error that this would cause joins the band.
/// </summary>
internal static class Remainder
{
    // The residuals bound the remainder to about √(2 / df) of the sampling variance, so a long series gains little for its cubic cost.
    private const int MostFunctions = 250;

    // The posterior of the amplitude is taken at so many quantiles of its prior.
    private const int Quantiles = 200;

    // Matérn 2, the roughest that a density may have.
    private static readonly SpectrumFamily Rough = SpectrumFamily.ForDensities[^1];

    /// <summary>Where to end the functions, for a fit of a degree and sums that reach another; null if there would be too many.</summary>
    public static int? Degree(Levels levels, int fitted, int available) =>
        levels.Count(fitted) <= MostFunctions && levels.Count(available) > 0 ? levels.Highest(MostFunctions, available) : null;

    /// <summary>A function with the mean zero, whose variance is the squared error to add. Null if rounding defeats it.</summary>
    /// <param name="fit">The data.</param>
    /// <param name="levels">Those of its subspace.</param>
    /// <param name="spectrum">The fit's prior.</param>
    /// <param name="fitted">Where the fit's series ends. What its spectrum has beyond that is missed too.</param>
    /// <param name="squaredAmplitude">The spectrum's τ², which the remainder's mean square does not exceed.</param>
    public static Surface? Of(LinearisedFit fit, Levels levels, Spectrum spectrum, int fitted, double squaredAmplitude)
    {
        var (degrees, count) = (fit.Subspace.Degrees, fit.Score.Length);
        var deviations = Spans.Generate(count, j => degrees[j] <= fitted ? Math.Sqrt(fit.Prior[j]) : 0);
        if (Smoothing(fit.Information, deviations) is not var (missed, residualCovariance))
        {
            return null;
        }
        var rough = new Spectrum(Rough, 0, levels);
        // The remainder's mean square is in units of τ², so that the values' own units cancel.
        var roots = Array.ConvertAll(degrees, k => Math.Sqrt(squaredAmplitude * rough.Variances.ElementAtOrDefault(k)));

        // Squared errors are summed over the data in units of the noise, so the sampling variance is the degrees of freedom.
        var errors = Spans.Generate(
            count,
            j => Math.Max(0, Enumerable.Range(0, count).Sum(i => missed[i, j] * residualCovariance[i, j]))
        );
        var effectiveDf = count - Enumerable.Range(0, count).Sum(j => missed[j, j]);
        var even = (1 + effectiveDf) / Spans.Dot(errors, Spans.Multiplied(roots, roots));

        var eigen = SymmetricEigen.Of(residualCovariance.WithRowsScaled(roots).WithColumnsScaled(roots));
        var components = eigen.Vectors.WithColumnsScaled(roots);
        var precisions = Array.ConvertAll(eigen.Values, value => Math.Max(0, value));
        var scores = components * (missed.Transposed * fit.Score);
        var meanSquare = MedianMeanSquare(precisions, scores, even);
        var variances = Array.ConvertAll(precisions, precision => meanSquare / (1 + (meanSquare * precision)));

        // Where the data crowd, the fitted functions imitate the finer ones. The last degree shows how much they leave.
        int[] last = [.. Enumerable.Range(0, count).Where(j => degrees[j] == degrees.Max())];
        var left = Math.Min(1, last.Sum(j => errors[j]) / last.Sum(j => fit.Information[j, j]));
        var beyond =
            left * squaredAmplitude * (spectrum.ShareBeyond(fitted) + (meanSquare * rough.ShareBeyond(fit.Subspace.Degree)));
        var means = Spans.Multiplied(variances, scores);
        return double.IsFinite(beyond + Spans.SumOfSquares(means))
            ? Error(fit, components * missed.Transposed, means, variances, beyond)
            : null;
    }

    // With the prior covariance S, the estimate misses (I + S H)⁻¹ of any function. The residual scores have the covariance H times that.
    private static (Matrix Missed, Matrix ResidualCovariance)? Smoothing(Matrix information, double[] deviations)
    {
        var explained = information.WithRowsScaled(deviations);
        var hessian = Matrix.Of(
            deviations.Length,
            deviations.Length,
            (i, j) => (explained[i, j] * deviations[j]) + (i == j ? 1 : 0)
        );
        if (Cholesky.Overwriting(hessian) is not { } factor)
        {
            return null;
        }
        Triangular.Solve(factor.Lower, explained);
        var (missed, residualCovariance) = (Matrix.Identity(information.Rows), information.Copy());
        Product.Add(missed, -1, Triangular.Inverse(factor.Lower).WithColumnsScaled(deviations).Transposed, explained);
        Product.Add(residualCovariance, -1, explained.Transposed, explained);
        return (missed, residualCovariance);
    }

    // The root of the remainder's share of the whole squared error has a uniform prior. At `even` the share is one half.
    // The posterior's median stands for it, as a band's ends are quantiles and do not follow a long tail.
    private static double MedianMeanSquare(double[] precisions, double[] scores, double even)
    {
        double LogLikelihood(double meanSquare) =>
            precisions
                .Zip(
                    scores,
                    (precision, score) =>
                        (meanSquare * score * score / (1 + (meanSquare * precision))) - Math.Log(1 + (meanSquare * precision))
                )
                .Sum() / 2;
        static double Odds(double share) => share / (1 - share);
        var meanSquares = Spans.Generate(Quantiles, i => Math.Min(1, even * Odds(Math.Pow((i + 0.5) / Quantiles, 2))));
        var probabilities = Spans.Softmax(meanSquares.Select(LogLikelihood));
        var (rest, next) = (0.5, 0);
        for (; rest > probabilities[next]; next++)
        {
            rest -= probabilities[next];
        }
        return meanSquares[next];
    }

    // Each row is the error that a unit of one component causes. The components are independent, with the given means and variances.
    private static Surface Error(LinearisedFit fit, Matrix effects, double[] means, double[] variances, double everywhere)
    {
        var count = means.Length;
        var rows = new Matrix(count + 1, 1 + count);
        effects.CopyTo(rows.Slice(..count, 1..));
        (effects.Transposed * means).CopyTo(rows.Row(count)[1..]);
        new Matrix(Array.ConvertAll(rows.Slice(.., 1..) * fit.Means, mean => -mean), count + 1, 1).CopyTo(rows);
        var covariance = fit.Subspace.NewCovariance();
        covariance.Add(Spans.Generate(1 + count, column => column), rows, [.. variances, 1]);
        covariance.AddDiagonal([everywhere, .. new double[count]]);
        return covariance.Around(new double[1 + count], Surface.NormalCriticalValue);
    }
}
