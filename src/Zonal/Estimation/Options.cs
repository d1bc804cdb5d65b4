namespace Zonal;

/// <summary>What the harmonic series describes.</summary>
public enum Link
{
    /// <summary>The function itself.</summary>
    Identity,
}

/// <summary>Options of <see cref="Estimate.Bayes"/>; none needs setting.</summary>
public sealed record BayesOptions
{
    public Link? Link { get; init; }

    /// <summary>The probability of the symmetry before the data, strictly between 0 and 1.</summary>
    public double PriorSymmetric { get; init; } = 0.5;

    /// <summary>Fixes the truncation level; by default the levels 1 to 10 are averaged.</summary>
    public int? Truncation { get; init; }

    /// <summary>Whether the estimate includes the degrees above the truncation level.</summary>
    public bool KeepTail { get; init; } = true;

    public CellNoise Noise { get; init; } = CellNoise.Area;

    /// <summary>Where the series ends; by default the estimator chooses.</summary>
    public int? Degree { get; init; }
}

/// <summary>Options of <see cref="Estimate.Spline"/>; none needs setting.</summary>
public sealed record SplineOptions
{
    /// <summary>The order s of the penalty ∫|Δ^(s/2) u|², above 1.</summary>
    public double Order { get; init; } = 2;

    /// <summary>The penalty's weight ξ; by default generalised cross-validation chooses it.</summary>
    public double? Smoothing { get; init; }

    /// <summary>Degrees up to this one are not penalised.</summary>
    public int Truncation { get; init; }

    public CellNoise Noise { get; init; } = CellNoise.Area;

    /// <summary>Where the series ends; by default the estimator chooses.</summary>
    public int? Degree { get; init; }
}
