using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>
/// Random steps from a log-density's mode, by Laplace's approximation. Where the mode is next to zero the likelihood has no
/// curvature, so a Gaussian step can raise a peak there that the data rule out. Such a step is drawn again.
/// </summary>
/// <param name="Likelihood">On the mode's quadrature.</param>
/// <param name="Fit">The mode.</param>
/// <param name="Lower">The Cholesky factor of the Hessian, in units of the prior's deviations.</param>
/// <param name="Deviations">The prior's.</param>
/// <param name="SampleSize">The number of independent observations.</param>
internal sealed record LaplaceSteps(
    DensityLikelihood Likelihood,
    Laplace Fit,
    Matrix Lower,
    double[] Deviations,
    double SampleSize
)
{
    /// <summary>A density with a smaller mean square than this leaves no place empty enough.</summary>
    public const double SharpFrom = 3;

    // A step may lose twice the log likelihood that the curvature predicts, and this much more.
    private const double Slack = 5;

    private const int MostTries = 8;

    public bool IsSharp { get; init; }

    public double[] Draw(SplitMix random)
    {
        var best = Try(random);
        for (var tries = 1; tries < MostTries && best.Excess > Slack; tries++)
        {
            var next = Try(random);
            best = next.Excess < best.Excess ? next : best;
        }
        return best.Step;
    }

    private (double[] Step, double Excess) Try(SplitMix random)
    {
        var whitened = Spans.Generate(Deviations.Length, _ => random.Normal());
        var squares = Spans.SumOfSquares(whitened);
        Triangular.Backward(Lower, whitened);
        var step = Spans.Multiplied(whitened, Deviations);
        if (!IsSharp)
        {
            return (step, 0);
        }
        var rise = Likelihood.LogNormaliser(Spans.Added(Fit.Mode, step)) - Fit.AtMode.LogNormaliser;
        var loss = SampleSize * (rise - Spans.Dot(Fit.AtMode.Means, step));
        return (step, loss - (squares - Spans.SumOfSquares(whitened)));
    }
}
