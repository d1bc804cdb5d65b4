using Zonal.Numerics;

namespace Zonal;

/// <summary>
/// The density exp(-κ loss) on unit vectors of any width. With θ the angle from the mean, the loss is 1 - cos θ (von Mises and
/// Fisher), or for axes sin² θ (Watson). Quadrature in logs serves every κ and width, where Bessel's functions overflow.
/// </summary>
internal readonly record struct PolarLaw(int Width, bool IsAxial = false)
{
    private static readonly GaussLegendre Rule = GaussLegendre.Of(128);

    /// <summary>The log of the factor that gives the density a mean of one.</summary>
    public double LogPeak(double kappa) => Spans.LogSumExp(Nodes(0).Logs) - Spans.LogSumExp(Nodes(kappa).Logs);

    public double MeanLoss(double kappa) => Nodes(kappa) is var (logs, losses) ? Spans.Dot(Spans.Softmax(logs), losses) : 0;

    /// <summary>The likeliest κ that is not negative, from a sample's mean loss.</summary>
    public double Likeliest(double meanLoss)
    {
        var law = this;
        return meanLoss <= 0 ? double.PositiveInfinity
            : meanLoss >= MeanLoss(0) ? 0
            : double.ExpM1(Search.Minimum(log => Math.Abs(Math.Log(law.MeanLoss(double.ExpM1(log)) / meanLoss)), 0, 80, 1e-12));
    }

    // κ loss is nearly a gamma variable, so the rule ends where its tail does.
    private (double[] Logs, double[] Losses) Nodes(double kappa)
    {
        var (shape, span, power) = ((Width - 1) / 2.0, IsAxial ? 1 : 2, Width - 2);
        var end = span * Math.Asin(Math.Sqrt(Math.Min(1, (shape + (9 * Math.Sqrt(shape)) + 40) / (span * kappa))));
        var angles = Array.ConvertAll(Rule.Nodes, node => end * (1 + node) / 2);
        var losses = Array.ConvertAll(angles, angle => span * Math.Pow(Math.Sin(angle / span), 2));
        return (
            Spans.Generate(
                angles.Length,
                i => Math.Log(end * Rule.Weights[i]) + (power * Math.Log(Math.Sin(angles[i]))) - (kappa * losses[i])
            ),
            losses
        );
    }
}
