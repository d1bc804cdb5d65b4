using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>The posterior mode at one amplitude. Its series is the normalised log-density, in its subspace's frame.</summary>
internal sealed record DensityMode(
    double LogAmplitude,
    double LogEvidence,
    double[] Series,
    int Quadrature,
    double MeanSquaredDensity
);

/// <summary>One log-density problem under one spectrum: Laplace's method at each amplitude, on a quadrature that is fine enough.</summary>
/// <param name="Sample">The observations.</param>
/// <param name="Problem">Their likelihood.</param>
/// <param name="Spectrum">The prior, up to its amplitude.</param>
/// <param name="Longest">The degree of the longest series in this round of the search.</param>
internal sealed record ModeSolver(DensitySample Sample, DensityProblem Problem, Spectrum Spectrum, int Longest)
{
    // The range of log τ. Below it the density is uniform to any sample, and above it no quadrature resolves the peaks.
    private const double LeastLogAmplitude = -12,
        MostLogAmplitude = 11.5;

    // Beside kernels the series holds only the background, and steep ones are what is slow.
    private const double ModestLogAmplitude = 0;

    // The quadrature may move the log evidence by this much; and the log normaliser by this much if there is no finer one.
    private const double EvidenceError = 0.02,
        LoosestError = 1e-3;

    private ISubspace Subspace => Problem.Subspace;

    private int Count => Subspace.Degrees.Length;

    private double SampleSize => Sample.Size;

    // Each halving of the error costs more in more dimensions, and this is still far below the sampling error.
    private double Tolerance => Math.Clamp(EvidenceError / SampleSize, 1e-10, Sample.Space.Manifold.Dimension <= 2 ? 1e-6 : 1e-4);

    /// <summary>The modes at the amplitudes that count, with their probabilities, and the log evidence.</summary>
    public ((double Weight, DensityMode Mode)[] Modes, double LogEvidence) OverAmplitudes(DensityMode? near)
    {
        (double, DensityMode)[] uniform = [(1, new(0, 0, Subspace.Series(new double[Count], 0), Sample.Space.Finer(0), 1))];
        if (Count == 0)
        {
            return (uniform, 0);
        }
        var known = new List<DensityMode>();
        using var store = new HessianStore(Count);
        double LogPosterior(double logAmplitude)
        {
            if (Solve(logAmplitude, WarmStart(known, logAmplitude) ?? near, store) is not var (mode, _))
            {
                return double.NegativeInfinity;
            }
            known.Add(mode);
            return mode.LogEvidence + LogPrior(logAmplitude);
        }
        var most = Sample.IsBesideKernels ? ModestLogAmplitude : MostLogAmplitude;
        var posterior = PeakQuadrature.Sparing(LogPosterior, near?.LogAmplitude ?? 0, LeastLogAmplitude, most);
        var modes = posterior.Nodes.Select(at => known.First(mode => mode.LogAmplitude == at));
        return posterior.Nodes is []
            ? (uniform, double.NegativeInfinity)
            : ([.. posterior.Probabilities.Zip(modes)], posterior.LogIntegral);
    }

    /// <summary>At the amplitude of a similar mode; minus infinity if no quadrature resolves it.</summary>
    public double LogEvidenceAt(DensityMode near)
    {
        using var store = new HessianStore(Count);
        return Count == 0 ? 0 : Solve(near.LogAmplitude, near, store)?.Mode.LogEvidence ?? double.NegativeInfinity;
    }

    /// <summary>At the amplitude and on the quadrature of a similar mode, with no check.</summary>
    public DensityMode? Quick(DensityMode near)
    {
        using var store = new HessianStore(Count);
        var likelihood = Problem.OnQuadrature(near.Quadrature);
        return
            Laplace.Of(likelihood, SampleSize, Deviations(near.LogAmplitude), Subspace.Coordinates(near.Series), store) is { } fit
            ? near with
            {
                LogEvidence = fit.LogEvidence,
                Series = Subspace.Series(fit.Mode, -fit.AtMode.LogNormaliser),
            }
            : null;
    }

    /// <summary>Of the log. Its mode stands for the posterior mean of the density, as it does exactly for a Poisson rate.</summary>
    public Posterior Posterior((double Weight, DensityMode Mode)[] modes)
    {
        var covariance = Subspace.NewCovariance();
        double[][] rows = [.. modes.Select(each => (double[])[each.Mode.Series[0], .. Subspace.Coordinates(each.Mode.Series)])];
        var mean = covariance.AddSpread(Matrix.OfRows(rows, 1 + Count), [.. modes.Select(each => each.Weight)]);
        var effectiveDf = Count == 0 ? 0 : AddCovarianceAtTypicalAmplitude(covariance, modes);
        return new(covariance.Around(mean, Surface.NormalCriticalValue), effectiveDf);
    }

    /// <summary>Each is the mode at some amplitude, plus a draw from Laplace's approximation at the typical one.</summary>
    public FunctionDraws Draws((double Weight, DensityMode Mode)[] modes, int count, SplitMix random)
    {
        var peak = modes.MaxBy(each => each.Weight).Mode;
        var typical = modes.Sum(each => each.Weight * each.Mode.LogAmplitude);
        using var store = new HessianStore(Count);
        var solved = Count == 0 ? null : Solve(typical, peak, store) ?? Solve(peak.LogAmplitude, peak, store);
        var deviations = Deviations(solved?.Mode.LogAmplitude ?? typical);
        var steps = solved is var (centre, laplace)
            ? new LaplaceSteps(Problem.OnQuadrature(centre.Quadrature), laplace, store.Last!.Lower, deviations, SampleSize)
            {
                IsSharp = centre.MeanSquaredDensity > LaplaceSteps.SharpFrom,
            }
            : null;
        double[] Drawn(int mode) =>
            Spans.Added(Subspace.Coordinates(modes[mode].Mode.Series), steps?.Draw(random) ?? new double[Count]);
        var picks = FunctionDraws
            .Systematic([.. modes.Select(each => each.Weight)], count)
            .OrderBy(_ => random.Uniform())
            .ToArray();
        return new(Subspace, Matrix.OfRows(Array.ConvertAll(picks, Drawn), Count)) { Mode = peak };
    }

    /// <summary>What the log evidence would gain if the prior's amplitudes were multiplied by a factor.</summary>
    public static double AmplitudeGain((double Weight, DensityMode Mode)[] modes, double factor) =>
        modes[0].Mode.Series.All(coefficient => coefficient == 0)
            ? 0
            : Spans.LogSumExp(
                modes.Select(each =>
                    Math.Log(each.Weight) + LogPrior(each.Mode.LogAmplitude - Math.Log(factor)) - LogPrior(each.Mode.LogAmplitude)
                )
            );

    // The half-Cauchy density, of the log.
    private static double LogPrior(double logAmplitude) => -Math.Log(Math.PI * Math.Cosh(logAmplitude));

    /// <summary>The likelihood about a mode, over a subspace that holds this one's.</summary>
    public LinearisedFit Linearised(DensityMode mode, DensityProblem longer)
    {
        var (subspace, coordinates) = (longer.Subspace, longer.Subspace.Coordinates(mode.Series));
        var exact = Sample.Space.Finer(Math.Max(mode.Quadrature, DensityLikelihood.LeastExact(subspace.Degree)) - 1);
        var likelihood = longer.OnQuadrature(exact);
        var at = likelihood.At(coordinates);
        var information = Matrix.Symmetric(coordinates.Length, lower => likelihood.Information(at, lower));
        Spans.Scale(information.Data, SampleSize);
        var score = information * coordinates;
        Spans.AddScaled(score, SampleSize, at.Gradient);
        var prior = Spectrum.Over(subspace, Math.Exp(2 * mode.LogAmplitude));
        return new(subspace, information, score, Means(subspace, exact, coordinates, at), prior);
    }

    // The nearest known mode, moved along the line to the next nearest if the amplitude is no further away than that one is.
    private static DensityMode? WarmStart(List<DensityMode> known, double logAmplitude)
    {
        DensityMode[] nearest = [.. known.OrderBy(mode => Math.Abs(mode.LogAmplitude - logAmplitude)).Take(2)];
        if (nearest is not [var first, var second])
        {
            return nearest.FirstOrDefault();
        }
        var share = (logAmplitude - first.LogAmplitude) / (second.LogAmplitude - first.LogAmplitude);
        double[] series = [.. first.Series];
        Spans.AddScaled(series, share > -1.01 ? share : 0, Spans.Subtracted(second.Series, first.Series));
        return first with { Series = series };
    }

    // Gives the effective degrees of freedom. The normalised log-density varies as γ · (Y - its mean).
    private double AddCovarianceAtTypicalAmplitude(ICovariance covariance, (double Weight, DensityMode Mode)[] modes)
    {
        var peak = modes.MaxBy(each => each.Weight).Mode;
        var typical = Math.Log(modes.Sum(each => each.Weight * Math.Exp(each.Mode.LogAmplitude)));
        using var store = new HessianStore(Count);
        if ((Solve(typical, peak, store) ?? Solve(peak.LogAmplitude, peak, store)) is not var (mode, fit))
        {
            return 0;
        }
        // The covariance of γ is root' root.
        var whitened = Triangular.Inverse(store.Last!.Lower);
        var (root, rows) = (whitened.WithColumnsScaled(Deviations(mode.LogAmplitude)), new Matrix(Count, 1 + Count));
        var means = Means(Subspace, mode.Quadrature, fit.Mode, fit.AtMode);
        new Matrix(Array.ConvertAll(root * means, mean => -mean), Count, 1).CopyTo(rows);
        root.CopyTo(rows.Slice(.., 1..));
        covariance.Add(Spans.Generate(1 + Count, column => column), rows, Spans.Generate(Count, _ => 1.0));
        return Count - Spans.SumOfSquares(whitened.Data);
    }

    // The functions' means under the density, over the region where its own mean is one.
    private double[] Means(ISubspace subspace, int exact, double[] coordinates, LikelihoodAt at) =>
        Sample.Seen is not null && Sample.ScaledOver is null
            ? new PointLikelihood(subspace.OnGrid(exact), new double[coordinates.Length]).At(coordinates).Means
            : at.Means;

    private double[] Deviations(double logAmplitude) =>
        Array.ConvertAll(Spectrum.Over(Subspace, Math.Exp(2 * logAmplitude)), Math.Sqrt);

    // The quadrature is raised until the next finer one agrees with it. An amplitude that none resolves is left out.
    private (DensityMode Mode, Laplace Laplace)? Solve(double logAmplitude, DensityMode? near, HessianStore store)
    {
        var (space, start, finest) = (Sample.Space, Subspace.Coordinates(near?.Series ?? []), Subspace.FinestQuadrature(Longest));
        var coarsest = space.Finer(Math.Max(DensityLikelihood.LeastExact(Subspace.Degree), (near?.Quadrature ?? 0) - 1));
        for (var exact = Math.Min(finest, coarsest); exact <= finest; exact = space.Finer(exact))
        {
            var likelihood = Problem.OnQuadrature(exact);
            if (Laplace.Of(likelihood, SampleSize, Deviations(logAmplitude), start, store) is not { } fit)
            {
                // A steep density can exploit the negative weights at a footprint's edge, until the grid resolves it.
                if (Sample.Seen is null)
                {
                    return null;
                }
                continue;
            }
            var error = Problem.OnQuadrature(space.Finer(exact)).LogNormaliser(fit.Mode) - fit.AtMode.LogNormaliser;
            if (Math.Abs(error) < (exact == finest ? LoosestError : Tolerance))
            {
                var series = Subspace.Series(fit.Mode, -fit.AtMode.LogNormaliser - error);
                var logEvidence = fit.LogEvidence - (SampleSize * error);
                var crowding = likelihood.MeanSquaredDensity(fit.AtMode) * (Sample.Seen?.MeanSquaredDensity ?? 1);
                return (new(logAmplitude, logEvidence, series, exact, crowding), fit);
            }
            start = Math.Abs(error) < 1 ? fit.Mode : start;
        }
        return null;
    }
}
