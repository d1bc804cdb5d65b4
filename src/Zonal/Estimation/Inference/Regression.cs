namespace Zonal;

/// <summary>Regression with Gaussian errors: the series alone where that resolves the data, and otherwise with a process for the detail.</summary>
internal sealed class Regression(Points points, ImmutableArray<Symmetry> symmetries, BayesOptions options)
{
    // With fewer rows, neighbours say too little.
    private const int LeastRows = 50;

    // In standard deviations: residuals that agree with their neighbours this much hold detail, and a process that predicts this
    // much better than the series takes its place.
    private const double Autocorrelated = 4,
        Better = 2;

    // Residuals below this share of the values' deviation are what any series leaves of an exact function.
    private const double Exact = 1e-5;

    // The data look rough if a short series leaves this many times the noise's variance, and the next longer one leaves this share
    // of that excess. A Matérn field of order 3/2 would leave about a third, and an analytic one far less.
    private const double Excess = 1.15,
        SlowDecay = 0.5;

    // An estimate this many deviations from the values' mean is no return to it.
    private const double WildDeviations = 6;

    // In radians, about a seventh of the shortest half wave that a series can hold.
    private const double FineDistance = 0.01;

    private bool MayUseProcess => options.Degree is null && ProcessRegression.Suits(points.Manifold);

    public Fin<Fit> Fit() =>
        from coding in CovariateCoding.Of(points)
        from linear in LinearSample.Of(coding.Apply(points))
        from fit in linear.Count < LeastRows
            ? Series(coding, linear)
            : NearRows.Of(points, linear.Census).Bind(near => Chosen(coding, linear, near))
            // A series can pass through the error that a clump's values share, and so break any symmetry. The process holds it apart.
        from allowed in linear.Count >= LeastRows && MayUseProcess && UnallowedClumps.MayMislead(fit, points)
            ? ProcessRegression.Fit(points, coding, linear.Census, symmetries, options)
            : fit
        select allowed;

    private static Fit Warned(Fit fit) =>
        fit.Warnings.Any(warning => warning.Contains("detail finer", StringComparison.Ordinal))
            ? fit
            : fit with
            {
                Warnings = fit.Warnings.Add(
                    "the residuals of neighbouring sites agree, so the data have detail finer than the fit resolves; the estimate smooths it over, and its band is too narrow"
                ),
            };

    private static bool IsUnresolved(Fit series, LinearSample linear, NearRows near) =>
        series.Diagnostic("noise_sd") > Exact * linear.Deviation && near.Autocorrelation(series) > Autocorrelated;

    // A series that follows a small survey's trend can run far outside the values elsewhere.
    private bool IsWild(Fit series, LinearSample linear)
    {
        const int Probes = 200;
        if (!linear.IsCrowded)
        {
            return false;
        }
        var estimates = series.Surface.Estimates(
            PointBatch.Columns(HaltonPoints.On(points.Manifold, 0, Probes), points.Manifold.Width)
        );
        var typical = series
            .Census.Sightings.Where(each => each.Weight > 0)
            .Select(each => each.Value)
            .DefaultIfEmpty()
            .Average();
        return estimates.Any(estimate => Math.Abs(estimate - typical) > WildDeviations * linear.Deviation);
    }

    // Whether most of what varies over a short distance is rough or short, so that no series could hold it.
    private static bool IsBeyondAnySeries(DetailCovariance covariance)
    {
        var variograms = Numerics.Spans.Multiplied(
            covariance.Variances,
            covariance.Decays(FineDistance * FineDistance, FineDistance * FineDistance)
        );
        return variograms.Where((_, i) => i == 0 || covariance.Ranges[i] < 3 * FineDistance).Sum() > variograms.Sum() / 2;
    }

    private Fin<Fit> Series(CovariateCoding coding, LinearSample linear) =>
        RegressionFitter.Fit(points, coding, linear, symmetries, options);

    // A long series is slow, so data that look rough try the process first.
    private Fin<Fit> Chosen(CovariateCoding coding, LinearSample linear, NearRows near)
    {
        if (!MayUseProcess)
        {
            return Series(coding, linear).Map(series => IsUnresolved(series, linear, near) ? Warned(series) : series);
        }
        Fin<Fit> Process() => ProcessRegression.Fit(points, coding, linear.Census, symmetries, options);
        bool IsWanting(Fit series) => IsUnresolved(series, linear, near) || IsWild(series, linear);
        Fit Either(Fit process, Fit series) =>
            near.Advantage(process, series) > (series.Warnings.IsEmpty ? Better : 0) ? process
            : IsWanting(series) && near.Advantage(series, process) < Better ? process
            : series;
        Fin<Fit> ProcessFirst() =>
            from process in Process()
            from fit in linear.IsCrowded || IsBeyondAnySeries(process.Process!.Covariance)
                ? process
                : Series(coding, linear).Map(series => Either(process, series))
            select fit;
        Fin<Fit> SeriesFirst() =>
            from series in Series(coding, linear)
            from fit in !series.Warnings.IsEmpty || IsWanting(series) ? Process().Map(process => Either(process, series)) : series
            select fit;
        return LooksRough(linear, near).Bind(isRough => isRough ? ProcessFirst() : SeriesFirst());
    }

    // The kernel form is exact and has no highest degree, so it always goes first.
    private Fin<bool> LooksRough(LinearSample linear, NearRows near)
    {
        var schedule = Levels.Of(points.Manifold, Symmetry.None).Schedule;
        if (linear.HasKernel(Symmetry.None) || schedule.Length < 2)
        {
            return false;
        }
        var noise = near.NoiseCeiling();
        Fin<double> Left(int degree) =>
            linear
                .UpTo(Symmetry.None, degree)
                .Map(sums => sums.In(Symmetry.None, degree))
                .Map(data => data.ResidualSumOfSquares / Math.Max(1, data.ResidualCount));
        return from shorter in Left(schedule[0])
                   // If the compared rows vary far less than all do, the rest holds wild values, and not detail.
               from isRough in shorter > Excess * noise && shorter < 2 * near.Variance()
                   ? Left(schedule[1])
                       .Map(longer =>
                           longer > Excess * noise && (linear.IsCrowded || longer - noise > SlowDecay * (shorter - noise))
                       )
                   : false
               select isRough;
    }
}
