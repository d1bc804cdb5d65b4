namespace Zonal;

/// <summary>What chooses the bandwidth of a kernel estimate of a density.</summary>
public enum BandwidthCriterion
{
    /// <summary>The leave-one-out log likelihood.</summary>
    Likelihood,

    /// <summary>The leave-one-out estimate of the integrated squared error.</summary>
    LeastSquares,
}

/// <summary>Options of <see cref="Estimate.KernelDensity"/>; none needs setting.</summary>
public sealed record KernelOptions
{
    internal const string BandwidthRange = "from 1e-6 to 1000 degrees";

    /// <summary>In degrees; in radians it is one over the root of the concentration. By default the criterion chooses it.</summary>
    public double? Bandwidth { get; init; }

    /// <summary>For values, both criteria are the leave-one-out squared error.</summary>
    public BandwidthCriterion Criterion { get; init; } = BandwidthCriterion.Likelihood;

    internal double? Concentration => Bandwidth is { } degrees ? Math.Pow(double.DegreesToRadians(degrees), -2) : null;

    internal static bool IsBandwidth(double degrees) => degrees is >= 1e-6 and <= 1000;
}

public static partial class Estimate
{
    /// <summary>The von Mises-Fisher kernel estimate; with values, Nadaraya-Watson regression. It assumes no symmetry.</summary>
    public static Fin<Fit> KernelDensity(Sample sample, KernelOptions? options = null) =>
        Outcomes
            .Require(
                options?.Bandwidth is not { } degrees || KernelOptions.IsBandwidth(degrees),
                $"the bandwidth must be {KernelOptions.BandwidthRange}"
            )
            .Bind(_ => KernelEstimator.Of(Decomposition.Observed(sample), options ?? new()))
            .Map(fit => fit.NotingUnusedBlocks(sample, "`kernelDensity`"));
}
