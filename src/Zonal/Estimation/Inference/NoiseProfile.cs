using MathNet.Numerics;
using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>Values of the noise ratio v = σ²/τ², with their probabilities.</summary>
internal sealed record NoiseRatios(double[] Values, double[] Probabilities)
{
    /// <summary>The geometric mean.</summary>
    public double Typical => Math.Exp(Spans.Dot(Probabilities, Array.ConvertAll(Values, Math.Log)));

    public static NoiseRatios Known(double ratio) => new([ratio], [1]);
}

/// <summary>Everything about a Gaussian model that depends on the noise ratio v = σ²/τ², at a cost linear in its size.</summary>
internal sealed record NoiseProfile(double[] Eigenvalues, double[] Squares, long ResidualCount, double ResidualSumOfSquares)
{
    /// <summary>Stands for a sum of squares of zero, whose log the evidence could not take.</summary>
    public const double LeastSquares = 1e-280;

    // In logs, from the largest eigenvalue: below the first the small eigenvalues are rounding, and above the second the fit
    // no longer changes. The prior's own tail is negligible only beyond the third.
    private const double LowestLogRatio = -30,
        HighestLogRatio = 14,
        PriorLogRatio = 24;

    /// <summary>The observations that remain once the unpenalised columns are projected out.</summary>
    public long Df => Eigenvalues.Length + ResidualCount - CovariateCount;

    public int CovariateCount => Covariates?.Columns.Length ?? 0;

    /// <summary>The covariates' coordinates along the eigenvectors, and the values'; set together.</summary>
    private CovariateRows? Covariates { get; init; }

    private Matrix Responses { get; init; }

    /// <summary>Where the eigenvalues are less exact than rounding alone would make them, or where the prior bounds the amplitude.</summary>
    public double LeastRatio { get; init; }

    /// <summary>From independent blocks of observations, each with its prior covariance, which is overwritten. Covariates need one block.</summary>
    public static NoiseProfile Of(
        IEnumerable<(Matrix Covariance, double[] Values)> blocks,
        long residualCount,
        double residualSquares,
        CovariateRows? covariates = null
    )
    {
        SymmetricEigen Diagonalised((Matrix Covariance, double[] Values) block)
        {
            var reduced = Tridiagonal.Overwriting(block.Covariance);
            double[][] responses = [.. covariates?.Columns ?? [], block.Values];
            return SymmetricEigen.Of(
                reduced,
                Matrix.OfRows(Array.ConvertAll(responses, each => reduced.Into(each)), block.Values.Length).Transposed
            );
        }
        SymmetricEigen[] parts = [.. blocks.Select(Diagonalised)];
        double[] eigenvalues = [.. parts.SelectMany(part => part.Values).Select(value => Math.Max(0, value))];
        double[] squares = [.. parts.SelectMany(part => part.Vectors.Slice(.., ^1..).Copy().Data).Select(w => w * w)];
        return new(eigenvalues, squares, residualCount, residualSquares)
        {
            Covariates = covariates,
            Responses = covariates is null ? default : parts[0].Vectors,
        };
    }

    /// <summary>The posterior mean and covariance of the covariates' coefficients: generalised least squares.</summary>
    public (double[] Mean, Matrix Covariance) Coefficients(double ratio)
    {
        var products = Products(ratio);
        var inverse = Triangular.Inverse(Cholesky.Overwriting(products.Slice(..^1, ..^1).Copy())!.Lower);
        var covariance = Product.Symmetric(inverse.Transposed, inverse);
        var mean = covariance * products.Row(CovariateCount)[..^1].ToArray();
        Spans.Scale(covariance.Data, Scale(ratio));
        return (mean, covariance);
    }

    /// <summary>The posterior mean of τ².</summary>
    public double Scale(double ratio) => Reduced(ratio).Quadratic / (Df - 2);

    /// <summary>The root of the posterior mean of σ².</summary>
    public double NoiseDeviation(double ratio) => Math.Sqrt(ratio * Scale(ratio));

    /// <summary>With τ² integrated out under the prior 1/τ², up to a constant that all priors share: (4.14).</summary>
    public double LogLikelihood(double ratio)
    {
        var (logDeterminant, product) = (ResidualCount * Math.Log(ratio), 1.0);
        foreach (var eigenvalue in Eigenvalues)
        {
            product *= ratio + eigenvalue;
            if (product is > 1e100 or < 1e-100)
            {
                (logDeterminant, product) = (logDeterminant + Math.Log(product), 1);
            }
        }
        var (quadratic, ofCovariates) = Reduced(ratio);
        return -(logDeterminant + Math.Log(product) + ofCovariates + (Df * Math.Log(quadratic))) / 2;
    }

    /// <summary>The posterior of v under an F(a, b) prior, and the log evidence.</summary>
    public (NoiseRatios Ratios, double LogEvidence) Posterior(double a, double b)
    {
        var logConstant = (a / 2 * Math.Log(a / b)) - SpecialFunctions.BetaLn(a / 2, b / 2);
        double LogPrior(double log) => logConstant + (a / 2 * log) - ((a + b) / 2 * Math.Log(1 + (a / b * Math.Exp(log))));
        var (from, to) = LogRatios();
        var posterior = PeakQuadrature.Of(
            log => LogPrior(log) + LogLikelihood(Math.Exp(log)),
            from,
            Math.Max(to, PriorLogRatio),
            step: 1
        );
        return (new(Array.ConvertAll(posterior.Nodes, Math.Exp), posterior.Probabilities), posterior.LogIntegral);
    }

    /// <summary>The same model with its prior's amplitude multiplied by a factor.</summary>
    public NoiseProfile Amplified(double factor) =>
        this with
        {
            Eigenvalues = Array.ConvertAll(Eigenvalues, eigenvalue => factor * factor * eigenvalue),
            LeastRatio = factor * factor * LeastRatio,
        };

    /// <summary>The trace of the smoother, over the penalised part.</summary>
    public double EffectiveDf(double ratio) => Eigenvalues.Sum(eigenvalue => eigenvalue / (ratio + eigenvalue));

    /// <summary>The generalised cross-validation score, over the number of observations.</summary>
    public double CrossValidation(double ratio)
    {
        var shrunk = Eigenvalues.Zip(Squares, (eigenvalue, square) => square * Math.Pow(ratio / (ratio + eigenvalue), 2));
        var residualDf = ResidualCount + Eigenvalues.Sum(eigenvalue => ratio / (ratio + eigenvalue));
        return (ResidualSumOfSquares + shrunk.Sum()) / (residualDf * residualDf);
    }

    /// <summary>The ratio with the lowest score, by a scan and then a golden-section search.</summary>
    public double Minimising(Func<double, double> score)
    {
        const double Step = 0.5;
        double AtLog(double log) => score(Math.Exp(log));
        var (from, to) = LogRatios();
        var best = Enumerable.Range(0, (int)((to - from) / Step) + 1).Select(i => to - (i * Step)).MinBy(AtLog);
        return Math.Exp(Search.Minimum(AtLog, Math.Max(from, best - Step), Math.Min(to, best + Step), tolerance: 1e-6));
    }

    // y'(v + D)⁻¹y less what the covariates explain, and the log determinant of their precision, as in restricted likelihood.
    private (double Quadratic, double LogDeterminant) Reduced(double ratio)
    {
        if (Covariates is null)
        {
            var sum = ResidualSumOfSquares / ratio;
            for (var i = 0; i < Eigenvalues.Length; i++)
            {
                sum += Squares[i] / (ratio + Eigenvalues[i]);
            }
            return (sum, 0);
        }
        var products = Products(ratio);
        var total = products[CovariateCount, CovariateCount];
        if (Cholesky.Overwriting(products.Slice(..^1, ..^1).Copy()) is not { } factor)
        {
            return (double.PositiveInfinity, 0);
        }
        var explained = Spans.SumOfSquares(factor.Forward(products.Row(CovariateCount)[..^1]));
        return (NormalEquations.Remainder(total, explained) + (LeastSquares / ratio), factor.LogDeterminant);
    }

    // Of the covariates and the values, under the precision (v + D)⁻¹.
    private Matrix Products(double ratio)
    {
        var precisions = Array.ConvertAll(Eigenvalues, eigenvalue => 1 / (ratio + eigenvalue));
        var products = Product.Symmetric(Responses.WithRowsScaled(precisions).Transposed, Responses);
        Spans.AddScaled(products.Data, 1 / ratio, Covariates!.ResidualProducts.Data);
        return products;
    }

    private (double From, double To) LogRatios()
    {
        var largest = Math.Round(Math.Log(Math.Max(Eigenvalues.DefaultIfEmpty().Max(), 1e-12)));
        var from = Math.Max(Math.Ceiling(Math.Log(LeastRatio)), largest + LowestLogRatio);
        return (from, Math.Max(from, largest) + HighestLogRatio);
    }
}
