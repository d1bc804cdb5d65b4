namespace Zonal;

/// <summary>The data under one symmetry in one pose, ready to be fitted with any spectrum.</summary>
internal abstract class Fitter(Manifold manifold, Symmetry symmetry)
{
    public Manifold Manifold => manifold;

    public Symmetry Symmetry => symmetry;

    public Levels Levels { get; } = Levels.Of(manifold, symmetry);

    public abstract ImmutableArray<SpectrumFamily> Families { get; }

    /// <summary>The degrees to try in turn, for as long as the fit asks for more.</summary>
    public abstract ImmutableArray<int> Degrees { get; }

    /// <summary>How many degrees a departure from a symmetry may span.</summary>
    public abstract int DepartureSpan { get; }

    /// <summary>A quick way to compare priors that are like a fit's, with series that end at a degree.</summary>
    public abstract Fin<EvidenceProbe> Probe(SpectrumFit like, int degree);

    /// <summary>Reads what fits up to a degree need; gives the function that makes them, from a spectrum and a similar fit.</summary>
    public abstract Fin<Func<Spectrum, SpectrumFit?, SpectrumFit>> Prepare(int degree);

    /// <summary>The spectra's scale at which the data show structure that a fit up to a degree misses; null if they show none.</summary>
    public abstract double? MissedScale(SpectrumFit best, int degree);

    /// <summary>The schedule, up to the first step that reaches the finest detail in the data; or the degree that the user fixed.</summary>
    protected IEnumerable<int> Affordable(int? fixedDegree, int finest) =>
        fixedDegree is { } degree ? [degree] : Levels.Schedule.Where((_, i) => i == 0 || Levels.Schedule[i - 1] < finest);
}

/// <summary>The functions up to any lower degree, and a prior's log evidence up to a constant.</summary>
internal sealed record EvidenceProbe(Func<int, ISubspace> Functions, Func<Spectrum, double> LogEvidence);

/// <summary>One spectrum's fit.</summary>
/// <param name="Spectrum">The prior.</param>
/// <param name="Degree">Where its series ends.</param>
/// <param name="LogEvidence">The log marginal likelihood.</param>
/// <param name="TruncatedDf">The degrees of freedom that a longer series would add.</param>
/// <param name="Posterior">In the data's frame.</param>
/// <param name="InPose">A quick version of this fit, for any pose of its symmetry.</param>
internal record SpectrumFit(
    Spectrum Spectrum,
    int Degree,
    double LogEvidence,
    double TruncatedDf,
    Func<Posterior> Posterior,
    Func<Rotation, PosedFit> InPose
) : Candidate(Spectrum.Family.Name, Spectrum.Scale, LogEvidence, Spectrum.LogPrior, Posterior);

/// <summary>The log evidence of a pose, up to a constant, and a way to get the posterior mean as a series.</summary>
internal sealed record PosedFit(double LogEvidence, Func<double[]> Mean);
