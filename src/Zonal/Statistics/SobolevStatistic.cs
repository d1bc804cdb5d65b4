using Zonal.Numerics;

namespace Zonal;

/// <summary>
/// A weighted sum of a sample's energies, on any manifold (Giné 1975). The energy of a degree is n times the sum of its
/// squared moments, which under uniformity tends to a chi-square with the degree's dimension.
/// </summary>
/// <param name="Weights">By degree, from 0.</param>
/// <param name="Dimensions">The number of eigenfunctions of each degree.</param>
/// <param name="Mean">The mean under uniformity of the whole, endless sum: the kernel at no distance.</param>
internal sealed record SobolevStatistic(double[] Weights, double[] Dimensions, double Mean)
{
    /// <summary>The limit under uniformity.</summary>
    public WeightedChiSquare Law =>
        new([.. Weights.Select((weight, k) => (Weight: weight, Dimensions[k])).Where(term => term.Weight > 0)], Rest);

    // The degrees beyond the last vary so little that their mean stands for them.
    private double Rest => Math.Max(0, Mean - Spans.Dot(Weights, Dimensions));

    public double Of(double[] energies) => Spans.Dot(Weights, energies) + Rest;
}
