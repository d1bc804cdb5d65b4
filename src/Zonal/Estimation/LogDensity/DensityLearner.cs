using Zonal.Numerics;
using Zonal.Numerics.Dense;
using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>Log-densities under one symmetry. A spectrum's amplitude τ has a half-Cauchy prior.</summary>
internal sealed class DensityLearner(DensitySource source, Symmetry symmetry, ImmutableArray<SpectrumFamily> families, int? fixedDegree)
    : Learner(symmetry, source.Sample.IsAxial)
{
    // The error in the log normaliser that is accepted when there is no finer quadrature to go to.
    private const double LoosestError = 1e-3;

    // The degrees to which the quadratures are exact. The last resolves a von Mises-Fisher concentration of about 50,000.
    private static readonly int[] Quadratures = [32, 48, 72, 108, 162, 244, 366, 550, 824, 1236];

    private int prepared;

    public override ImmutableArray<SpectrumFamily> Families => families;

    public override IEnumerable<int> Degrees => Affordable(fixedDegree, source.FinestDegree);

    private DensitySource Source => source;

    private double SampleSize => source.Moments.Census.EffectiveCount;

    public static Fin<Fit> Fit(Sample sample, ImmutableArray<Symmetry> symmetries, BayesOptions options) =>
        from moments in sample.Moments(DensitySource.FirstDegree)
            // The general model works in the first symmetry's frame, so that turning the data and the axis turns every quadrature too.
        let source = new DensitySource(sample, moments, symmetries.FirstOrDefault()?.Pose ?? Rotation.Identity)
        // The nearly even spectra would let the general model pass for an antipodal one.
        let families = sample.IsAxial || symmetries.Contains(Symmetry.Antipodal) ? SpectrumFamily.ForDensities : SpectrumFamily.NearlyEven.AddRange(SpectrumFamily.ForDensities)
        from average in ModelAverage.Of(
            symmetries,
            options.PriorSymmetric,
            symmetry => new DensityLearner(source, symmetry, families, options.Degree),
            _ => moments.Shrunk(PoseScan.Degree)
        )
        let finest = average.Hypotheses.Max(hypothesis => ((Fitted)hypothesis.Search.Best).Peak.Quadrature)
        select average.Fit(
            sample,
            moments.Census,
            (parts, freedom) =>
                LogSurface.Normalised(
                    SeriesSurface.Mixture([.. parts.Select(part => (part.Weight, (SeriesSurface)part.Surface))]),
                    moments.Census.EffectiveCount / (1 + freedom),
                    Math.Max(200, finest * 3 / 2)
                )
        );

    public override Fin<Func<Spectrum, Candidate?, Candidate>> Prepare(int degree) =>
        from _ in RequireAffordable(prepared = degree)
        from __ in source.Extend(2 * degree)
        select (Func<Spectrum, Candidate?, Candidate>)(
            (spectrum, near) => Weigh(spectrum, Math.Min(degree, spectrum.Degree), (near as Fitted)?.Peak)
        );

    /// <summary>A score test of the next degrees, in three bands. Crowded data have fewer independent residuals.</summary>
    public override double? MissedScale(Candidate best, int degree)
    {
        const double Significant = 4;
        var (peak, problem) = (((Fitted)best).Peak, source.Problem(Symmetry, 2 * degree));
        if (problem.Space.Count == 0 || (source.Sample is Cells && degree >= source.FinestDegree))
        {
            return null;
        }
        var likelihood = problem.OnQuadrature(Finer(peak.Quadrature + (2 * degree) - 1));
        var at = likelihood.At(problem.Space.Coordinates(peak.Series));
        var crowding = likelihood.Crowding(at);
        return problem
            .Space.Degrees.Select(
                (k, i) =>
                    (
                        Degree: k,
                        Energy: SampleSize * at.Gradient[i] * at.Gradient[i],
                        Noise: Symmetry.Group == SymmetryGroup.Trivial ? 1 : Noise(at, problem, i)
                    )
            )
            .Where(term => term.Degree > degree)
            .GroupBy(term => 3 * (term.Degree - degree - 1) / degree)
            .Where(band =>
                band.Sum(term => term.Energy) / band.Sum(term => term.Noise) is var excess
                && Math.Cbrt(excess) - 1 > Significant * Math.Sqrt(2 / (9 * Math.Max(1, band.Count() / crowding)))
            )
            .Select(band => (double?)band.Min(term => term.Degree))
            .Min();
    }

    private static int Finer(int exact) => Quadratures.FirstOrDefault(next => next > exact, exact * 3 / 2);

    // Data at a pole of the symmetry see its functions at their largest, so there each varies by more than 1.
    private double Noise(LikelihoodAt at, DensityProblem problem, int coordinate) =>
        problem.Space.Degrees[coordinate] is var k
            ? Math.Max(1, Math.Min(((2 * k) + 1) / Dimensions[k], Math.Sqrt(at.Masses.Max() * at.Masses.Length)))
            : 1;

    private Fitted Weigh(Spectrum spectrum, int degree, Node? near)
    {
        var problem = source.Problem(Symmetry, degree);
        if (problem.Space.Count == 0)
        {
            return new(this, problem, spectrum, degree, 0, 0, [(1, new(0, 0, problem.Space.Series([], 0), Quadratures[0], 1))]);
        }
        var nodes = new List<Node>();
        double LogPosterior(double logAmplitude)
        {
            var node = Solve(
                problem,
                spectrum,
                logAmplitude,
                nodes.MinBy(known => Math.Abs(known.LogAmplitude - logAmplitude)) ?? near
            )?.Node;
            nodes.AddRange(node is null ? [] : [node]);
            return node is null ? double.NegativeInfinity : node.LogEvidence - Math.Log(Math.PI * Math.Cosh(logAmplitude));
        }
        var posterior = PeakQuadrature.Sparing(LogPosterior, near?.LogAmplitude ?? 0, least: -12, most: 11.5);
        ImmutableArray<(double Weight, Node Node)> weighted =
        [
            .. posterior.Nodes.Select((at, i) => (posterior.Probabilities[i], nodes.First(node => node.LogAmplitude == at))),
        ];
        return weighted.IsEmpty
            ? new(this, problem, spectrum, degree, double.NegativeInfinity, 0, [(1, new(0, 0, [0], Quadratures[0], 1))])
            : new(
                this,
                problem,
                spectrum,
                degree,
                posterior.LogIntegral,
                weighted.Sum(each =>
                    each.Weight
                    * spectrum.Neglected(degree, SampleSize * each.Node.Crowding * Math.Exp(2 * each.Node.LogAmplitude))
                ),
                weighted
            );
    }

    // With a huge amplitude a short series can make spikes far narrower than its wavelength. A few coefficients need that
    // for a tight cluster; for more, it is slow, and a longer series does better. An amplitude past this bound is left out.
    private int FinestQuadrature(Subspace space) => space.IsZonal || space.Degree <= 4 ? Quadratures[^1] : Finer(7 * prepared);

    // The quadrature is raised until the next finer one agrees with it.
    private (Node Node, Laplace Laplace)? Solve(DensityProblem problem, Spectrum spectrum, double logAmplitude, Node? near)
    {
        var (space, tolerance) = (problem.Space, Math.Clamp(0.02 / SampleSize, 1e-10, 1e-6));
        var start = space.Coordinates(near?.Series ?? []);
        for (
            var exact = Finer(Math.Max((5 * space.Degree / 2) + 8, (near?.Quadrature ?? 0) - 1));
            exact <= FinestQuadrature(space);
            exact = Finer(exact)
        )
        {
            var likelihood = problem.OnQuadrature(exact);
            if (Laplace.Of(likelihood, SampleSize, Deviations(space, spectrum, logAmplitude), start) is not { } fit)
            {
                return null;
            }
            var error = problem.OnQuadrature(Finer(exact)).LogNormaliser(fit.Mode) - fit.AtMode.LogNormaliser;
            if (Math.Abs(error) < (exact == FinestQuadrature(space) ? LoosestError : tolerance))
            {
                return (
                    new(
                        logAmplitude,
                        fit.LogEvidence - (SampleSize * error),
                        space.Series(fit.Mode, -fit.AtMode.LogNormaliser - error),
                        exact,
                        likelihood.Crowding(fit.AtMode)
                    ),
                    fit
                );
            }
            start = Math.Abs(error) < 1 ? fit.Mode : start;
        }
        return null;
    }

    private static double[] Deviations(Subspace space, Spectrum spectrum, double logAmplitude) =>
        Array.ConvertAll(space.Degrees, k => Math.Exp(logAmplitude) * Math.Sqrt(spectrum.Variances[k]));

    /// <summary>The mode at one amplitude; its series is the normalised log-density, in the problem's frame.</summary>
    private sealed record Node(double LogAmplitude, double LogEvidence, double[] Series, int Quadrature, double Crowding);

    private sealed record Fitted(
        DensityLearner Learner,
        DensityProblem Problem,
        Spectrum Spectrum,
        int Degree,
        double LogEvidence,
        double Neglected,
        ImmutableArray<(double Weight, Node Node)> Nodes
    ) : Candidate(Spectrum, Degree, LogEvidence, Neglected)
    {
        public Node Peak => Nodes.MaxBy(each => each.Weight).Node;

        // The mode of the log stands for the posterior mean of the density, as it does exactly for a Poisson rate.
        public override (Surface, double) Posterior()
        {
            var (space, variance, freedom) = (Problem.Space, new SquareSum(Degree), 0.0);
            var typical = Nodes.Sum(each => each.Weight * Math.Exp(each.Node.LogAmplitude));
            if (
                space.Count > 0
                && (
                    Learner.Solve(Problem, Spectrum, Math.Log(typical), Peak)
                    ?? Learner.Solve(Problem, Spectrum, Peak.LogAmplitude, Peak)
                )
                    is var (node, fit)
            )
            {
                // The normalised log-density varies as γ · (Y - its mean), and γ's covariance is root' root.
                var inverse = Triangular.Inverse(fit.Hessian.Lower);
                var root = inverse.WithColumnsScaled(Deviations(space, Spectrum, node.LogAmplitude));
                variance.Add(
                    [0, .. space.Harmonics],
                    space.OverHarmonics(root, Array.ConvertAll(root * fit.AtMode.Means, mean => -mean)),
                    Spans.Generate(space.Count, _ => 1.0)
                );
                freedom = space.Count - Spans.SumOfSquares(inverse.Data);
            }
            var within = new HarmonicSeries(variance.Coefficients());
            return (
                SeriesSurface
                    .Mixture([.. Nodes.Select(each => (each.Weight, new SeriesSurface(new(each.Node.Series), within, 0)))])
                    .Turned(Problem.Frame),
                freedom
            );
        }

        public override Func<Rotation, (double, Func<double[]>)> InAnyPose()
        {
            var degree = Math.Min(
                Degree,
                Learner.Symmetry.Group == SymmetryGroup.Axial && Learner.Source.Sample is not Cells ? 48 : PoseScan.Degree
            );
            var standard = Problem.Frame.IsIdentity ? Learner.Symmetry.Pose.Inverse.Turn(Peak.Series) : Peak.Series;
            return pose =>
            {
                var posed = Learner.Symmetry.At(pose);
                var problem = Learner.Source.Problem(posed, degree);
                var start = problem.Space.Coordinates(problem.Frame.IsIdentity ? posed.Pose.Turn(standard) : standard);
                return
                    Laplace.Of(
                        problem.OnQuadrature(Peak.Quadrature),
                        Learner.SampleSize,
                        Deviations(problem.Space, Spectrum, Peak.LogAmplitude),
                        start
                    )
                        is { } fit
                    ? (fit.LogEvidence, () => problem.Frame.Turn(problem.Space.Series(fit.Mode, -fit.AtMode.LogNormaliser)))
                    : (double.NegativeInfinity, () => Problem.Frame.Turn(Peak.Series[..HarmonicIndex.Count(degree)]));
            };
        }
    }
}
