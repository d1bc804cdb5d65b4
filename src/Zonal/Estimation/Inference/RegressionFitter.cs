using Zonal.Numerics;

namespace Zonal;

/// <summary>A Gaussian model under one symmetry, with v = σ²/τ² ~ F(1, 1). It takes the series or the kernel form, whichever is smaller.</summary>
internal sealed class RegressionFitter(LinearSample sample, Symmetry symmetry, int? fixedDegree)
    : Fitter(sample.Manifold, symmetry)
{
    // In place of a degree: the kernel form, whose series has no end.
    private const int Unbounded = Spectrum.MaxDegree;

    // With fewer sites than this for each coefficient, the kernel form costs less than the series.
    private const double SitesPerCoefficient = 1.5;

    // A survey's finest useful spectrum has about this many waves across it.
    private const double WavesAcrossSurvey = 4;

    // Fits of these degrees are quick enough to try in hundreds of poses.
    private const int QuickZonalDegree = 36,
        QuickDegree = 12;

    private readonly bool hasKernel = fixedDegree is null && sample.HasKernel(symmetry);

    public override ImmutableArray<SpectrumFamily> Families => SpectrumFamily.ForRegression;

    public override ImmutableArray<int> Degrees =>
        hasKernel
            ? [.. Levels.Schedule.Where((degree, i) => i == 0 || IsCheaperThanKernel(degree)), Unbounded]
            : [.. Affordable(fixedDegree, sample.FinestDegree).Select(degree => Math.Min(degree, sample.FinestDegree))];

    /// <summary>A broad factor on a sharp function makes a departure that is as sharp.</summary>
    public override int DepartureSpan => 8;

    /// <summary>The series alone, for a sample whose covariates are coded so in its linear models.</summary>
    public static Fin<Fit> Fit(
        Sample sample,
        CovariateCoding coding,
        LinearSample linear,
        ImmutableArray<Symmetry> symmetries,
        BayesOptions options
    ) =>
        from average in Weigh(linear, symmetries, options.PriorSymmetric, options.Degree)
        let posterior = average.Posterior(AdaptivePrior.Trimmed)
        from fit in WithCovariates(sample, coding, posterior, AdaptivePrior.Fit(average, sample, linear.Census, posterior))
        select sample.HasValues ? fit.WithDiagnostic("noise_sd", ((GaussianFit)average.Leader.Best).NoiseDeviation) : fit;

    public static Fin<ModelAverage> Weigh(LinearSample linear, ImmutableArray<Symmetry> symmetries, double prior, int? degree) =>
        AdaptivePrior.Weigh(
            symmetries,
            prior,
            symmetry => new RegressionFitter(linear, symmetry, degree),
            general => general.Posterior().Surface.Series().Values
        );

    /// <summary>Adds any covariates to a fit of place. Its census then keeps the values less their part, as maps need them.</summary>
    public static Fin<Fit> WithCovariates(Sample sample, CovariateCoding coding, Posterior posterior, Fit fit)
    {
        if (posterior.Coefficients is not { } coefficients)
        {
            return fit;
        }
        var df = Math.Max(3, fit.Census.Count - posterior.EffectiveDf);
        var surface = new CovariateSurface(posterior.Surface, coding, coefficients, Surface.StudentCriticalValue(df));
        PointBatch Adjusted(PointBatch batch) =>
            batch with
            {
                Values = Spans.Subtracted(batch.Values, surface.Shifts(coding.Columns(batch))),
            };
        var points = (Points)sample;
        return (points with { Batches = points.Batches.Select(Adjusted) })
            .Sum(0, _ => [])
            .Map(adjusted => fit with { Surface = surface, Census = adjusted.Census });
    }

    public override Fin<Func<Spectrum, SpectrumFit?, SpectrumFit>> Prepare(int degree)
    {
        var longest = degree == Unbounded ? Degrees[^2] : degree;
        return Levels
            .RequireAffordable(longest)
            .Bind(_ => sample.UpTo(Symmetry, longest))
            .Map(sums => Fits(sums, longest, degree == Unbounded));
    }

    public override Fin<EvidenceProbe> Probe(SpectrumFit like, int degree) =>
        from sums in sample.UpTo(Symmetry, degree)
        from model in GaussianModel.Of(sums.In(Symmetry, degree), flatDegree: 0)
        select new EvidenceProbe(
            lower => sums.In(Symmetry, lower).Subspace,
            spectrum => Weighed(GaussianProblem.OfSeries(model, spectrum).Profile).LogEvidence
        );

    public override double? MissedScale(SpectrumFit best, int degree) =>
        hasKernel && degree != Unbounded && sample.IsCrowded ? WavesAcrossSurvey / Math.Max(1e-6, sample.Sites!.Spread) : null;

    private (NoiseRatios Ratios, double LogEvidence) Weighed(NoiseProfile profile) =>
        (profile with { LeastRatio = Math.Max(profile.LeastRatio, sample.LeastRatio) }).Posterior(1, 1);

    private bool IsCheaperThanKernel(int degree) =>
        !sample.IsCrowded && Levels.Count(degree) < sample.Sites!.Length / SitesPerCoefficient;

    private Func<Spectrum, SpectrumFit?, SpectrumFit> Fits(SampleSums<LinearData> sums, int longest, bool allowsKernel)
    {
        GaussianModel ModelOf(Symmetry posed, int degree) =>
            GaussianModel.Of(sums.In(posed, degree), flatDegree: 0).ThrowIfFail();
        var models = new Memoised<int, GaussianModel>(degree => ModelOf(Symmetry, degree));
        return (spectrum, _) =>
        {
            var degree = Math.Min(longest, spectrum.Degree);
            var isKernel = allowsKernel && spectrum.Degree > longest && spectrum.Family.LogShape is not null;
            var problem = isKernel
                ? GaussianProblem.OfKernel(new(Manifold, spectrum.Variances, Symmetry, sample.Sites!))
                : GaussianProblem.OfSeries(models[degree], spectrum);
            var profile = problem.Profile;
            var (ratios, logEvidence) = Weighed(profile);
            PosedFit InPose(Rotation pose)
            {
                var quick = Math.Min(degree, Symmetry.Group == SymmetryGroup.Axial ? QuickZonalDegree : QuickDegree);
                var posed = GaussianProblem.OfSeries(ModelOf(Symmetry.At(pose), quick), spectrum);
                return new(
                    Weighed(posed.Profile).LogEvidence,
                    () => posed.Posterior(NoiseRatios.Known(ratios.Typical)).Surface.Series().Values
                );
            }
            Posterior Posterior() => problem.Posterior(ratios);
            var truncatedDf = isKernel
                ? 0
                : spectrum.TruncatedDf(degree, sample.Count * sums.MeanSquaredDensity / ratios.Typical);
            // A degree that the user fixed is the model. The moments of a density have no dense information.
            Surface? Error() =>
                fixedDegree is null
                && !isKernel
                && !models[degree].Data.IsDensity
                && Remainder.Degree(Levels, degree, longest) is { } end
                    ? Remainder.Of(
                        problem.Linearised(models[end], spectrum, ratios.Typical),
                        Levels,
                        spectrum,
                        degree,
                        profile.Scale(ratios.Typical)
                    )
                    : null;
            var fit = new SpectrumFit(spectrum, isKernel ? Unbounded : degree, logEvidence, truncatedDf, Posterior, InPose)
            {
                Draws = isKernel
                    ? (count, random) => DrawsOfKernel(models[degree], spectrum, count, random)
                    : (count, random) => problem.Draws!(ratios, count, random),
                AmplitudeGain = factor => Weighed(profile.Amplified(factor)).LogEvidence - logEvidence,
                Remainder = Error,
            };
            return new GaussianFit(fit, profile.NoiseDeviation(ratios.Typical));
        };
    }

    // The longest series stands in for the kernel form. The sites say little of the degrees beyond it, which keep their prior variance.
    private FunctionDraws DrawsOfKernel(GaussianModel model, Spectrum spectrum, int count, SplitMix random)
    {
        var series = GaussianProblem.OfSeries(model, spectrum);
        var ratios = Weighed(series.Profile).Ratios;
        var scale = Symmetry == Symmetry.None ? series.Profile.Scale(ratios.Typical) : 0;
        return series.Draws!(ratios, count, random) with
        {
            Beyond =
            [
                .. spectrum.Variances.Select(
                    (variance, k) => k > model.Data.Degree ? scale * variance * spectrum.Dimensions[k] : 0
                ),
            ],
        };
    }

    private sealed record GaussianFit : SpectrumFit
    {
        public GaussianFit(SpectrumFit fit, double noiseDeviation)
            : base(fit) => NoiseDeviation = noiseDeviation;

        public double NoiseDeviation { get; }
    }
}
