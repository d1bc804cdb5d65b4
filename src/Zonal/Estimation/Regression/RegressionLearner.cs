using System.Collections.Concurrent;
using Zonal.Numerics;

namespace Zonal;

/// <summary>Gaussian regression under one symmetry, with v = σ²/τ² ~ F(1, 1). It takes the series or the kernel form, whichever is smaller.</summary>
internal sealed class RegressionLearner(ValueSource source, Symmetry symmetry, int? fixedDegree)
    : Learner(symmetry, source.IsAxial)
{
    private const int FirstDegree = 18;

    // The kernel costs a lookup for each element of the group, while the series shrinks by the same factor.
    private const int LargestKernelGroup = 8;

    // Sites this crowded can resolve detail that no affordable series reaches.
    private const double Crowded = 4;

    // Above this many rows one noise ratio stands for its posterior, which is then narrow, and spares the eigenvectors.
    private const int MostRowsIntegrated = 150;

    private readonly ConcurrentDictionary<int, Lazy<GaussianModel>> models = new();
    private int prepared;

    public override ImmutableArray<SpectrumFamily> Families => SpectrumFamily.ForRegression;

    public override IEnumerable<int> Degrees =>
        !HasKernel
            ? Affordable(fixedDegree, int.MaxValue)
            :
            [
                .. Affordable(null, int.MaxValue)
                    .Where(
                        (degree, i) => i == 0 || (source.Moments.Crowding < Crowded && Count(degree) < source.Sites!.Length / 1.5)
                    ),
                Unbounded,
            ];

    private ValueSource Source => source;

    private bool HasKernel =>
        fixedDegree is null && source.Sites is { Length: > 1 } && Symmetry.Group.Elements.Length is > 0 and <= LargestKernelGroup;

    public static Fin<Fit> Fit(Sample sample, ImmutableArray<Symmetry> symmetries, BayesOptions options) =>
        from source in ValueSource.Of(sample, FirstDegree)
        from average in ModelAverage.Of(
            symmetries,
            options.PriorSymmetric,
            symmetry => new RegressionLearner(source, symmetry, options.Degree),
            best => best.Posterior().Surface.Series().Values
        )
        let fit = average.Fit(sample, source.Moments.Census, (parts, _) => MixedSurface.Of(parts))
        let best = (Fitted)
            average.Hypotheses[Array.IndexOf(average.Weighing.Probabilities, average.Weighing.Probabilities.Max())].Search.Best
        select fit with
        {
            Diagnostics = fit.Diagnostics.Add(new("noise_sd", Math.Sqrt(best.Typical * best.Profile.Scale(best.Typical)))),
        };

    public override Fin<Func<Spectrum, Candidate?, Candidate>> Prepare(int degree) =>
        from _ in degree == Unbounded ? Outcomes.Done : RequireAffordable(prepared = degree).Bind(_ => source.Extend(degree))
        select (Func<Spectrum, Candidate?, Candidate>)(
            (spectrum, _) =>
                degree == Unbounded && spectrum.Degree > prepared && spectrum.Family.LogShape is not null
                    ? WithKernel(spectrum)
                    : WithSeries(spectrum, Math.Min(prepared, spectrum.Degree))
        );

    // The sites' spread, from their mean resultant length, is the longest scale that a regional survey can show.
    public override double? MissedScale(Candidate best, int degree) =>
        HasKernel && degree != Unbounded && source.Moments.Crowding >= Crowded
            ? 4
                / Math.Sqrt(
                    Math.Max(
                        1e-12,
                        2 - (2 * Math.Sqrt(Spans.SumOfSquares(source.Moments.Weights.AsSpan(1, 3)) / 3) / source.Moments.Count)
                    )
                )
            : null;

    private static GaussianModel Model(LinearData data) => GaussianModel.Of(data, flatDegree: 0).ThrowIfFail();

    private SeriesPrior Prior(Spectrum spectrum, int degree) =>
        new(Symmetry.About(Direction.North).Spaces(degree), spectrum.Variances[..(degree + 1)], new double[degree + 1]);

    private Fitted WithSeries(Spectrum spectrum, int degree)
    {
        var model = models.GetOrAdd(degree, _ => new(() => Model(source.Linear(Symmetry, degree)))).Value;
        var prior = Prior(spectrum, degree);
        var profile = model.Profile(prior);
        var ratios = profile.Posterior(1, 1);
        var gain = source.Moments.Count * source.Moments.Crowding / Math.Exp(Spans.Dot(ratios.Nodes, ratios.Probabilities));
        return new(
            this,
            spectrum,
            degree,
            spectrum.Neglected(degree, gain),
            profile,
            ratios,
            fit =>
                Shifted(
                        GaussianPosterior.Of(
                            model,
                            [
                                profile.Eigenvalues.Length > MostRowsIntegrated
                                    ? new(prior, profile, [fit.Typical], [1], degree)
                                    : new(prior, profile, Array.ConvertAll(ratios.Nodes, Math.Exp), ratios.Probabilities, degree),
                            ],
                            isDensity: false
                        )
                    )
                    .Turned(Symmetry.Pose)
        );
    }

    private Fitted WithKernel(Spectrum spectrum)
    {
        var kernel = new SiteKernel(spectrum.Variances, Symmetry, source.Sites!);
        var profile = kernel.Profile();
        return new(
            this,
            spectrum,
            Unbounded,
            0,
            profile,
            profile.Posterior(1, 1),
            fit => new KernelSurface(kernel, fit.Typical, profile.Scale(fit.Typical))
        );
    }

    private SeriesSurface Shifted(SeriesSurface centred) => centred.Raised(source.Moments.Offset);

    private sealed record Fitted(
        RegressionLearner Learner,
        Spectrum Spectrum,
        int Degree,
        double Neglected,
        NoiseProfile Profile,
        PeakQuadrature Ratios,
        Func<Fitted, Surface> Surface
    ) : Candidate(Spectrum, Degree, Ratios.LogIntegral, Neglected)
    {
        public double Typical => Math.Exp(Spans.Dot(Ratios.Nodes, Ratios.Probabilities));

        public override (Surface, double) Posterior() => (Surface(this), 1 + Profile.FittedFreedom(Typical));

        public override Func<Rotation, (double, Func<double[]>)> InAnyPose()
        {
            var degree = Math.Min(
                Math.Min(Spectrum.Degree, Learner.prepared),
                Learner.Symmetry.Group == SymmetryGroup.Axial ? 36 : 12
            );
            var prior = Learner.Prior(Spectrum, degree);
            return pose =>
            {
                var posed = Learner.Symmetry.At(pose);
                var model = Model(Learner.Source.Linear(posed, degree));
                var profile = model.Profile(prior);
                return (
                    profile.Posterior(1, 1).LogIntegral,
                    () =>
                        posed.Pose.Turn(
                            GaussianPosterior
                                .Of(model, [new(prior, profile, [Typical], [1], degree)], isDensity: false)
                                .Mean.Values
                        )
                );
            };
        }
    }
}
