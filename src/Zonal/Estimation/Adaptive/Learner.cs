namespace Zonal;

/// <summary>The data under one symmetry in one pose, ready to be fitted with any spectrum. Densities and regression each have one.</summary>
internal abstract class Learner(Symmetry symmetry, bool evenOnly)
{
    /// <summary>The most coefficients in one dense problem. Its cost is cubic: about a second for each fit at this size.</summary>
    public const int MaxCoefficients = 2400;

    /// <summary>In place of a degree: the series has no end.</summary>
    public const int Unbounded = Spectrum.MaxDegree;

    private static readonly int[] Ladder = [12, 18, 26, 36, 48, 68, 96, 128];

    public Symmetry Symmetry => symmetry;

    public double[] Dimensions { get; } = Spectrum.DimensionsOf(symmetry, evenOnly);

    public abstract ImmutableArray<SpectrumFamily> Families { get; }

    /// <summary>The degrees to try in turn, for as long as the fit asks for more.</summary>
    public abstract IEnumerable<int> Degrees { get; }

    /// <summary>Reads what fits up to a degree need; gives the function that makes them, from a spectrum and a similar fit.</summary>
    public abstract Fin<Func<Spectrum, Candidate?, Candidate>> Prepare(int degree);

    /// <summary>The spectra's scale at which the data show structure that a fit up to a degree misses; null if they show none.</summary>
    public abstract double? MissedScale(Candidate best, int degree);

    /// <summary>The ladder's degrees that stay within the limits, or just the degree that the user fixed.</summary>
    protected IEnumerable<int> Affordable(int? fixedDegree, int most) =>
        fixedDegree is { } degree
            ? [degree]
            : Ladder.Where(
                (step, i) =>
                    i == 0
                    || (
                        Ladder[i - 1] < most
                        && step <= (symmetry.Group == SymmetryGroup.Axial ? 128 : 68)
                        && Count(step) <= MaxCoefficients
                    )
            );

    protected Fin<Unit> RequireAffordable(int degree) =>
        Outcomes.Require(
            Count(degree) <= 2 * MaxCoefficients,
            $"degree {degree} needs {Wording.Grouped((long)Count(degree))} coefficients, over the limit of {Wording.Grouped(2 * MaxCoefficients)}; lower `degree`, or leave it out"
        );

    protected double Count(int degree) => Dimensions.Take(degree + 1).Sum();
}

/// <summary>One spectrum's fit, with its amplitude integrated out.</summary>
/// <param name="Spectrum">The prior.</param>
/// <param name="Degree">Where its series ends.</param>
/// <param name="LogEvidence">The log marginal likelihood; minus infinity if it could not be computed.</param>
/// <param name="Neglected">The degrees of freedom that a longer series would add.</param>
internal abstract record Candidate(Spectrum Spectrum, int Degree, double LogEvidence, double Neglected)
{
    public double LogJoint => LogEvidence + Spectrum.LogPrior;

    /// <summary>The posterior in the data's frame, and its degrees of freedom.</summary>
    public abstract (Surface Surface, double Freedom) Posterior();

    /// <summary>
    /// A quick version of this fit for any pose of its symmetry: the log evidence, up to a constant, and a way to get the mean.
    /// </summary>
    public abstract Func<Rotation, (double LogEvidence, Func<double[]> Mean)> InAnyPose();
}
