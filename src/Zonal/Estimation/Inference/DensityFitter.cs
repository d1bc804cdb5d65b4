namespace Zonal;

/// <summary>Log-densities under one symmetry. A spectrum's amplitude τ has a half-Cauchy prior.</summary>
internal sealed class DensityFitter(
    DensitySample sample,
    Symmetry symmetry,
    ImmutableArray<SpectrumFamily> families,
    int? fixedDegree
) : Fitter(sample.Space.Manifold, symmetry)
{
    // From three dimensions on, a first round with more functions than this is preceded by one with about half of them.
    private const int CheapCount = 100;
    private const double FirstLookShare = 0.55;

    // The score test is made at every degree and in three bands, so it asks for this many standard deviations.
    private const double Significant = 4;

    // An empty place that was not seen rules out no density, so bands through an exposure count on next to no observations.
    private const double UnseenObservations = 1e-9;

    public override ImmutableArray<SpectrumFamily> Families => families;

    public override ImmutableArray<int> Degrees
    {
        get
        {
            var count = Levels.Count(Levels.Schedule[0]);
            var firstLook = Levels.Highest(FirstLookShare * count, Levels.Schedule[0]);
            var isCostly = fixedDegree is null && Manifold.Dimension >= 3 && count > CheapCount && Levels.Count(firstLook) > 0;
            ImmutableArray<int> usual = [.. Affordable(fixedDegree, sample.FinestDegree)];
            var all = isCostly ? usual.Insert(0, firstLook) : usual;
            return sample.IsBesideKernels ? [all[0]] : all;
        }
    }

    /// <summary>A broad factor on a sharp density adds only broad terms to its log.</summary>
    public override int DepartureSpan => 4;

    private double SampleSize => sample.Size;

    public static Fin<Fit> Fit(Sample data, ImmutableArray<Symmetry> symmetries, BayesOptions options) =>
        from sample in DensitySample.Of(data, symmetries.FirstOrDefault()?.Pose ?? Rotation.Identity)
        from fit in data is Points { HasCounts: false } observed
            ? DensityStacking.Fit(
                observed,
                sample,
                isSeriesAlone: options.Degree is not null,
                isShort => Series(data, sample with { IsBesideKernels = isShort }, symmetries, options)
            )
            : Series(data, sample, symmetries, options).Map(series => series.Fit)
        from checkedFit in data is Points points ? SeenChecks.Of(fit, points, sample.Seen?.Footprint) : fit
        select sample.Clumping?.RecordedIn(checkedFit) ?? checkedFit;

    public override Fin<Func<Spectrum, SpectrumFit?, SpectrumFit>> Prepare(int degree) =>
        from _ in Levels.RequireAffordable(degree)
        from problems in sample.UpTo(Symmetry, sample.IsBesideKernels ? degree : sample.Space.ProbeDegree(Levels, degree))
        select (Func<Spectrum, SpectrumFit?, SpectrumFit>)((spectrum, near) => Fit(problems, spectrum, degree, WarmStart(near)));

    public override Fin<EvidenceProbe> Probe(SpectrumFit like, int degree) =>
        from problems in sample.UpTo(Symmetry, sample.IsBesideKernels ? degree : sample.Space.ProbeDegree(Levels, degree))
        let problem = problems(Symmetry, degree)
        select new EvidenceProbe(
            lower => problems(Symmetry, lower).Subspace,
            spectrum => new ModeSolver(sample, problem, spectrum, Math.Max(degree, Degrees[0])).LogEvidenceAt(WarmStart(like)!)
        );

    /// <summary>A score test of the next degrees, in three bands. Crowded data have fewer independent residuals.</summary>
    public override double? MissedScale(SpectrumFit best, int degree)
    {
        if (sample.IsBesideKernels)
        {
            return null;
        }
        var probe = sample.Space.ProbeDegree(Levels, degree);
        var (peak, problem) = (((DensityFit)best).Peak, sample.UpTo(Symmetry, probe).ThrowIfFail()(Symmetry, probe));
        if (problem.Subspace.Degrees.Length == 0 || degree >= sample.FinestDegree)
        {
            return null;
        }
        var likelihood = problem.OnQuadrature(sample.Space.Finer(peak.Quadrature + probe - 1));
        var at = likelihood.At(problem.Subspace.Coordinates(peak.Series));
        var crowding = likelihood.MeanSquaredDensity(at) * (sample.Seen?.MeanSquaredDensity ?? 1);
        var peakedness = Math.Sqrt(at.Masses.Max() * at.Masses.Length);
        // Data at a pole of the symmetry see its functions at their largest, so there each varies by more than 1.
        double Noise(int k) => Math.Max(1, Math.Min(Levels.Multiplicities[k] / Levels.Dimensions[k], peakedness));
        // The cube root of a chi-squared variable is nearly normal (Wilson and Hilferty).
        bool IsSignificant(IEnumerable<(int Degree, double Energy)> band) =>
            Math.Cbrt(band.Sum(term => term.Energy) / band.Sum(term => Noise(term.Degree))) - 1
            > Significant * Math.Sqrt(2 / (9 * Math.Max(1, band.Count() / crowding)));
        return problem
            .Subspace.Degrees.Select((k, i) => (Degree: k, Energy: SampleSize * at.Gradient[i] * at.Gradient[i]))
            .Where(term => term.Degree > degree)
            .GroupBy(term => 3 * (term.Degree - degree - 1) / degree)
            .Where(IsSignificant)
            .Min(band => (double?)band.Min(term => term.Degree));
    }

    private static Fin<SeriesDensityFit> Series(
        Sample data,
        DensitySample sample,
        ImmutableArray<Symmetry> symmetries,
        BayesOptions options
    )
    {
        // Beside kernels, and with no symmetry to weigh, the most flexible family is enough.
        var families = FamiliesFor(data, symmetries);
        families = sample.IsBesideKernels && symmetries.IsEmpty ? [families[^1]] : families;
        return from average in AdaptivePrior.Weigh(
                symmetries,
                options.PriorSymmetric,
                symmetry => new DensityFitter(sample, symmetry, families, options.Degree),
                general => Guide(data, general)
            )
               let posterior = Density(sample, average)
               select new SeriesDensityFit(average, posterior, AdaptivePrior.Fit(average, data, sample.Census, posterior));
    }

    // The moments of a partly seen sample show the exposure's axis, and not the density's.
    private static Fin<double[]> Guide(Sample data, Candidate general) =>
        data.IsPartlySeen
            ? general.Posterior().Surface.Series().Values
            : data.Moments(PoseScan.Degree).Map(moments => moments.Shrunk(PoseScan.Degree));

    private static Posterior Density(DensitySample sample, ModelAverage average)
    {
        var log = average.Posterior(AdaptivePrior.Trimmed);
        var exact = sample.Space.Finer(average.Hypotheses.Max(each => ((DensityFit)each.Best).Peak.Quadrature));
        var observationsPerDf = sample.Seen is null ? sample.Size / (1 + log.EffectiveDf) : UnseenObservations;
        return log with { Surface = sample.Space.Density(log.Surface, observationsPerDf, exact, sample.ScaledOver) };
    }

    // Odd degrees are what changes sign at the antipode of a sphere. Damping them would let the general model pass for an antipodal one.
    private static ImmutableArray<SpectrumFamily> FamiliesFor(Sample sample, ImmutableArray<Symmetry> symmetries) =>
        sample.Manifold.Factors is [SphereFactor { IsAxial: false }] && !symmetries.Contains(Symmetry.Antipodal)
            ? SpectrumFamily.NearlyEven.AddRange(SpectrumFamily.ForDensities)
            : SpectrumFamily.ForDensities;

    // Off the sphere, a symmetric series is in other coordinates than a nearly symmetric one.
    private DensityMode? WarmStart(SpectrumFit? near) =>
        near is not DensityFit fit ? null
        : Symmetry.BrokenTo > 0 && near.Spectrum.Family.Departure is null && !Manifold.IsSphere ? fit.Peak with { Series = [] }
        : fit.Peak;

    private DensityFit Fit(Func<Symmetry, int, DensityProblem> problems, Spectrum spectrum, int longest, DensityMode? near)
    {
        var degree = Math.Min(longest, spectrum.Degree);
        var solver = new ModeSolver(sample, problems(Symmetry, degree), spectrum, longest);
        var (modes, logEvidence) = solver.OverAmplitudes(near);
        var peak = modes.MaxBy(each => each.Weight).Mode;
        double Gain(DensityMode mode) => SampleSize * mode.MeanSquaredDensity * Math.Exp(2 * mode.LogAmplitude);
        var truncatedDf = double.IsFinite(logEvidence)
            ? modes.Sum(each => each.Weight * spectrum.TruncatedDf(degree, Gain(each.Mode)))
            : 0;

        // Points are turned to meet the symmetry, so their series is in its standard position. Cells cannot be turned.
        var frame = solver.Problem.Subspace.Frame;
        var standard = new Lazy<double[]>(() => frame.IsIdentity ? Symmetry.Pose.Inverse.Turn(peak.Series) : peak.Series);
        PosedFit InPose(Rotation pose)
        {
            var quick = Math.Min(degree, Symmetry.Group == SymmetryGroup.Axial ? sample.QuickZonalDegree : PoseScan.Degree);
            var posed = Symmetry.At(pose);
            var problem = problems(posed, quick);
            var start = problem.Subspace.Frame.IsIdentity ? posed.Pose.Turn(standard.Value) : standard.Value;
            return new ModeSolver(sample, problem, spectrum, longest).Quick(peak with { Series = start }) is { } mode
                ? new(mode.LogEvidence, () => problem.Subspace.Frame.Turn(mode.Series))
                : new(double.NegativeInfinity, () => frame.Turn(peak.Series[..((quick + 1) * (quick + 1))]));
        }
        var fit = new SpectrumFit(spectrum, degree, logEvidence, truncatedDf, () => solver.Posterior(modes), InPose)
        {
            Draws = (count, random) => solver.Draws(modes, count, random),
            AmplitudeGain = factor => ModeSolver.AmplitudeGain(modes, factor),
            Remainder = () => RemainderOf(solver, peak, problems),
        };
        return new(fit, peak);
    }

    // A degree that the user fixed is the model, and kernels hold what a short series leaves.
    private Surface? RemainderOf(ModeSolver solver, DensityMode peak, Func<Symmetry, int, DensityProblem> problems)
    {
        var fitted = solver.Problem.Subspace.Degree;
        var available = Math.Min(sample.Space.ProbeDegree(Levels, solver.Longest), Math.Max(solver.Longest, Levels.Schedule[0]));
        if (fixedDegree is not null || sample.IsBesideKernels || Remainder.Degree(Levels, fitted, available) is not { } degree)
        {
            return null;
        }
        return Remainder.Of(
            solver.Linearised(peak, problems(Symmetry, degree)),
            Levels,
            solver.Spectrum,
            fitted,
            Math.Exp(2 * peak.LogAmplitude)
        );
    }

    private sealed record DensityFit : SpectrumFit
    {
        public DensityFit(SpectrumFit fit, DensityMode peak)
            : base(fit) => Peak = peak;

        /// <summary>The mode at the likeliest amplitude.</summary>
        public DensityMode Peak { get; }
    }
}
