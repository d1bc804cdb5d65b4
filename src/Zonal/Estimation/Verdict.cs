namespace Zonal;

/// <summary>How probable a symmetry is, given the data.</summary>
/// <param name="Symmetry">The symmetry, with its axis: the likeliest one, if that was left to the data.</param>
/// <param name="Prior">Its probability before the data.</param>
/// <param name="Probability">Its probability after the data.</param>
/// <param name="LogBayesFactor">The natural log of its evidence over that of the general model.</param>
public sealed record Verdict(Symmetry Symmetry, double Prior, double Probability, double LogBayesFactor)
{
    /// <summary>For an axis that was left to the data, the angle in degrees from it that holds 95% of its posterior.</summary>
    public double? AxisRadius { get; init; }

    /// <summary>
    /// The posterior mean of the share of the function's variance that breaks the symmetry, from 0 to 1. It is NaN, as are its
    /// limits, in a fit that was saved without it.
    /// </summary>
    public double Asymmetry { get; init; } = double.NaN;

    /// <summary>The lower end of a 95% interval for <see cref="Asymmetry"/>. It is exactly 0 unless the symmetry is ruled out.</summary>
    public double AsymmetryLower { get; init; } = double.NaN;

    /// <summary>The upper end: how much asymmetry the data allow, however probable the symmetry is.</summary>
    public double AsymmetryUpper { get; init; } = double.NaN;
}

/// <summary>One of the models that a Bayes estimate averages.</summary>
/// <param name="Hypothesis">A symmetry's name, or "general".</param>
/// <param name="Truncation">The degree at which the model's prior begins to fall.</param>
/// <param name="LogEvidence">The log marginal likelihood, less the largest among the models.</param>
/// <param name="Probability">The model's posterior probability.</param>
public sealed record ModelEvidence(string Hypothesis, double Truncation, double LogEvidence, double Probability)
{
    internal const string General = "general";

    /// <summary>How the prior falls.</summary>
    public string Spectrum { get; init; } = TruncatedPrior.Name;
}

/// <summary>Angers and Kim's (4.18) and (4.19) for one truncation level, each against the highest level.</summary>
internal sealed record TruncationLevel(
    int Truncation,
    double LogBayesFactor,
    double Probability,
    double Schwarz,
    double SchwarzSymmetric
);
