namespace Zonal;

/// <summary>The patterns that the orientation tensor tells apart. Eigenvalues are given largest first.</summary>
internal static class Fabric
{
    // Any two axes lie on a great circle, and three or four often nearly do.
    private const double LeastCount = 5;

    // The upper 1% point of chi-square with 5 degrees of freedom.
    private const double Critical = 15.086;

    // Below this Woodcock's strength, the mean or the dipole of directions says more than their girdle does.
    private const double LeastStrengthOfDirections = 1;

    // A single Fisher cluster with so large a first eigenvalue has hardly a point on its far side.
    private const double TightCluster = 2.0 / 3;

    // The mean of the cosines with the axis, over their root mean square, if one point in twenty lies at the far end.
    private const double OneEnded = 0.9;

    /// <summary>Whether Woodcock's shape is below 1, in a sample that is not uniform.</summary>
    public static bool IsGirdle(ImmutableArray<double> eigenvalues, double count, bool isAxial) =>
        IsAnisotropic(eigenvalues, count)
        && eigenvalues[0] * eigenvalues[2] < eigenvalues[1] * eigenvalues[1]
        && (isAxial || eigenvalues[0] > Math.Exp(LeastStrengthOfDirections) * eigenvalues[2]);

    /// <summary>Whether directions cluster at both ends of their principal axis, given their mean cosine with it.</summary>
    public static bool IsTwoEnded(ImmutableArray<double> eigenvalues, double count, double meanCosine) =>
        IsAnisotropic(eigenvalues, count)
        && eigenvalues[0] > TightCluster
        && Math.Abs(meanCosine) < OneEnded * Math.Sqrt(eigenvalues[0]);

    // Near uniformity this is Bingham's statistic, 15 n Σ(τ - 1/3)² / 2. Unlike that it is unbounded, so a few points can show a
    // thin girdle. Taking 3 from the count keeps its level in small samples.
    private static bool IsAnisotropic(ImmutableArray<double> eigenvalues, double count) =>
        count >= LeastCount && -5.0 / 3 * (count - 3) * eigenvalues.Sum(value => Math.Log(3 * value)) > Critical;
}
