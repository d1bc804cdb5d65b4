using Zonal.Numerics;

namespace Zonal;

/// <summary>The likeliest κ of the density exp(κ t²), where t is the cosine of the angle from an axis.</summary>
internal static class WatsonConcentration
{
    private static readonly GaussLegendre Rule = GaussLegendre.Of(48);

    /// <summary>For a cluster, from the mean of 1 - t². It is positive.</summary>
    public static double Bipolar(double meanSquaredSine) => new PolarLaw(3, IsAxial: true).Likeliest(meanSquaredSine);

    /// <summary>For a girdle, from the mean of t². It is negative.</summary>
    public static double Girdle(double meanSquaredCosine) =>
        -Solve(meanSquaredCosine, kappa => Mean(kappa, Math.Sqrt(40 / kappa), t => t * t));

    private static double Solve(double observed, Func<double, double> expected) =>
        observed <= 0
            ? double.PositiveInfinity
            : double.ExpM1(Search.Minimum(log => Math.Abs(Math.Log(expected(double.ExpM1(log)) / observed)), 0, 40, 1e-12));

    // The mean of a loss under exp(-κ loss), over the part of [0, 1] where that is not negligible.
    private static double Mean(double kappa, double reach, Func<double, double> loss)
    {
        var losses = Array.ConvertAll(Rule.Nodes, node => loss(Math.Min(1, reach) * (1 + node) / 2));
        var masses = Spans.Generate(losses.Length, i => Rule.Weights[i] * Math.Exp(-kappa * losses[i]));
        return Spans.Dot(masses, losses) / masses.Sum();
    }
}
