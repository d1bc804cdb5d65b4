using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>
/// Draws from a linear model's posterior by Matheron's rule: a draw from the prior, plus the estimate from what the data differ
/// from a sample of that draw. It needs no root of the posterior covariance.
/// </summary>
internal static class GaussianDraws
{
    // Each noise ratio costs a factorisation. With more rows than this its posterior is narrow, and one ratio stands for it.
    private const int MostRowsIntegrated = 400,
        DrawsPerRatio = 8;

    /// <summary>The prior is drawn only within the component's reported subspace, and the draws end there.</summary>
    public static FunctionDraws Of(GaussianModel model, GaussianComponent component, int count, SplitMix random)
    {
        var (ratios, width) = (component.Ratios, 1 + component.Reported.Degrees.Length);
        var chosen =
            component.Profile.Eigenvalues.Length > MostRowsIntegrated || count % DrawsPerRatio != 0
                ? [ratios.Typical]
                : Array.ConvertAll(FunctionDraws.Systematic(ratios.Probabilities, count / DrawsPerRatio), i => ratios.Values[i]);
        var draws = new Matrix(count, width);
        var covariances = model.Blocks.Select(block => GaussianModel.Covariance(block.Rest, component.Prior)).ToArray();
        var first = 0;
        foreach (var same in chosen.GroupBy(ratio => ratio))
        {
            var (ratio, rows) = (same.Key, same.Count() * count / chosen.Length);
            var amplitude = Math.Sqrt(component.Profile.Scale(ratio));
            var own = FromPrior(component.Prior, rows, width, random);
            Spans.Scale(own.Data, amplitude);
            foreach (var (block, (cross, observations)) in model.Blocks.Select(block => block.Rest).Zip(covariances))
            {
                var kept = block.Columns.Count(column => column < width);
                if (kept == 0 || block.Values.Length == 0)
                {
                    continue;
                }
                var misfit = Responses(model, block, component.Profile, ratio, rows, random);
                Product.Add(misfit, -1, own.WithColumns(block.Columns.AsSpan(..kept)), block.Design.Slice(.., ..kept).Transposed);
                var (noise, factor) = (amplitude * Math.Sqrt(ratio), Factor(observations, ratio));
                double[] Solved(int row) =>
                    factor.Solve([.. misfit.Row(row).ToArray().Select(y => y - (noise * random.Normal()))]);
                var update = Matrix.OfRows(Spans.Generate(rows, Solved), block.Values.Length) * cross.Slice(.., ..kept);
                for (var row = 0; row < rows; row++)
                {
                    for (var i = 0; i < kept; i++)
                    {
                        own[row, block.Columns[i]] += update[row, i];
                    }
                }
            }
            own.CopyTo(draws.Slice(first.., ..));
            first += rows;
        }
        return new(component.Reported, draws.Slice(.., 1..));
    }

    private static Matrix FromPrior(SeriesPrior prior, int rows, int width, SplitMix random)
    {
        var draws = FunctionDraws
            .Normals(rows, width, random)
            .WithColumnsScaled(Array.ConvertAll(prior.Variances[..width], Math.Sqrt));
        if (prior.Invariant is var (spaces, further))
        {
            double Deviation(int column) => Math.Sqrt(Math.Max(0, further[Numerics.Harmonics.HarmonicIndex.Degree(column)]));
            var invariant = spaces.Project(FunctionDraws.Normals(rows, width, random), Spans.Generate(width, column => column));
            Spans.AddScaled(draws.Data, 1, invariant.WithColumnsScaled(Spans.Generate(width, Deviation)).Data);
        }
        return draws;
    }

    // For each draw, the values less a draw of the covariates' part. The covariates' first row is the mean's, which the block lacks.
    private static Matrix Responses(
        GaussianModel model,
        LinearBlock block,
        NoiseProfile profile,
        double ratio,
        int rows,
        SplitMix random
    )
    {
        var responses = Matrix.Of(rows, block.Values.Length, (_, i) => block.Values[i]);
        if (model.Data.Covariates is { } covariates)
        {
            var (mean, covariance) = profile.Coefficients(ratio);
            var root = Cholesky.Pivoted(covariance, 0).Root;
            var spread = FunctionDraws.Normals(rows, root.Rows, random) * root;
            var columns = Matrix.OfRows(Array.ConvertAll(covariates.Columns, column => column[1..]), block.Values.Length);
            Product.Add(responses, -1, Matrix.Of(rows, mean.Length, (row, j) => mean[j] + spread[row, j]), columns);
        }
        return responses;
    }

    // Should rounding leave the matrix short of positive definite, a little more noise restores it.
    private static Cholesky Factor(Matrix observations, double ratio) =>
        Cholesky.Overwriting(Matrix.Of(observations.Rows, observations.Rows, (i, j) => observations[i, j] + (i == j ? ratio : 0)))
        ?? (
            ratio < 1e300
                ? Factor(observations, Math.Max(10 * ratio, 1e-300))
                : throw new ArithmeticException("The covariance is not positive definite.")
        );
}
