using Zonal.Numerics;

namespace Zonal;

/// <summary>How the prior variance falls with the Laplacian's eigenvalue λ, at a series of scales K.</summary>
/// <param name="Name">As the evidence table spells it.</param>
/// <param name="Step">The ratio between neighbouring scales.</param>
/// <param name="ScaleCount">How many scales there are.</param>
/// <param name="LogShape">The log variance, from λ / λ(K); null for a polynomial, which is flat over its first few degrees.</param>
internal sealed record SpectrumFamily(string Name, double Step, int ScaleCount, Func<double, double>? LogShape)
{
    /// <summary>What the variance of the odd degrees is multiplied by.</summary>
    public double OddShare { get; init; } = 1;

    /// <summary>Set for a nearly symmetric model. The spectrum is then that of the invariant functions.</summary>
    public DeparturePrior? Departure { get; init; }

    /// <summary>For a log-density, the first two are the von Mises-Fisher and Fisher-Bingham families.</summary>
    public static SpectrumFamily Polynomial { get; } = new("polynomial", 1, 4, null);

    public static SpectrumFamily Heat { get; } = new("heat", Math.Sqrt(2), 19, ratio => -ratio);

    public static ImmutableArray<SpectrumFamily> ForDensities { get; } = [Polynomial, Heat, Matern(3), Matern(2)];

    /// <summary>Girdles and bipolar clusters are common, and nearly the same at opposite points.</summary>
    public static ImmutableArray<SpectrumFamily> NearlyEven { get; } =
    [.. ForDensities[..3].Select(family => family with { Name = $"even {family.Name}", OddShare = 0.003 })];

    public static ImmutableArray<SpectrumFamily> ForRegression { get; } = [.. ForDensities, Matern(1.5)];

    /// <summary>The index of the last scale that is at most the given one. Every polynomial qualifies.</summary>
    public int IndexAt(double scale) =>
        LogShape is null
            ? ScaleCount - 1
            : Math.Clamp((int)Math.Floor((Math.Log(scale) / Math.Log(Step)) + 1e-9), 0, ScaleCount - 1);

    private static SpectrumFamily Matern(double order) =>
        new($"matern {Wording.Exact(order)}", 2, 9, ratio => -order * Math.Log(1 + ratio));
}

/// <summary>A prior for the functions that a symmetry allows, scaled so that a function's mean square is 1 on average.</summary>
internal sealed class Spectrum
{
    public const int MaxDegree = 8192;

    // A variance this far below the largest, in logs, is dropped.
    private const double Negligible = 25;

    // A departure can reach beyond a polynomial, and the fitters divide by the deviations.
    private const double LeastVariance = 1e-40;

    private readonly Levels levels;

    /// <param name="family">The shape.</param>
    /// <param name="scaleIndex">The scale's place among the family's.</param>
    /// <param name="levels">The number of functions of each degree.</param>
    public Spectrum(SpectrumFamily family, int scaleIndex, Levels levels)
    {
        var dimensions = levels.Dimensions;
        (Family, ScaleIndex, Dimensions, this.levels) = (family, scaleIndex, dimensions, levels);
        var occupied = Enumerable.Range(0, dimensions.Length).Where(k => dimensions[k] > 0);
        Scale = family.LogShape is null
            ? occupied.ElementAtOrDefault(scaleIndex)
            : Math.Round(Math.Pow(family.Step, scaleIndex), 2);
        double Log(int k) =>
            family.LogShape?.Invoke(k * (k + 1.0) / (Scale * (Scale + 1))) ?? (k <= Scale ? 0 : double.NegativeInfinity);
        var largest = Log(occupied.FirstOrDefault());
        var degree = occupied.TakeWhile(k => Log(k) > largest - Negligible && k <= Math.Max(1024, 64 * Scale)).LastOrDefault();
        Variances = Spans.Generate(
            degree + 1,
            k => dimensions[k] > 0 ? Math.Exp(Log(k) - largest) * levels.Dilution(k) * (k % 2 == 0 ? 1 : family.OddShare) : 0
        );
        Spans.Scale(Variances, degree == 0 ? 0 : 1 / Spans.Dot(Variances, dimensions));
    }

    public SpectrumFamily Family { get; }

    public int ScaleIndex { get; }

    /// <summary>The degree at which the variance begins to fall.</summary>
    public double Scale { get; }

    /// <summary>Of one coefficient, by degree, up to the last that is not negligible.</summary>
    public double[] Variances { get; }

    public double[] Dimensions { get; }

    public int Degree => Math.Max(Variances.Length - 1, Family.Departure?.Degree ?? 0);

    /// <summary>The share of its family's prior. It falls slowly with the scale, so that the number of scales hardly matters.</summary>
    public double LogPrior => Math.Log(Share(ScaleIndex) / Enumerable.Range(0, Family.ScaleCount).Sum(Share));

    /// <summary>The share of the mean square that lies above a degree.</summary>
    public double ShareBeyond(int degree) => Variances.Select((variance, k) => k > degree ? variance * Dimensions[k] : 0).Sum();

    /// <summary>
    /// About how many degrees of freedom are lost by ending the series at a degree. A coefficient's ratio of signal to noise
    /// is its variance times the gain, and what it adds to the fit goes with the square of that.
    /// </summary>
    public double TruncatedDf(int degree, double gain) =>
        Enumerable
            .Range(degree + 1, Math.Max(0, Variances.Length - 1 - degree))
            .Sum(k => Dimensions[k] * Math.Pow(Math.Min(1, gain * Variances[k]), 2));

    public Spectrum With(DeparturePrior departure) => new(Family with { Departure = departure }, ScaleIndex, levels);

    /// <summary>The variance of each of a subspace's coordinates. The squared amplitude does not scale a departure.</summary>
    public double[] Over(ISubspace subspace, double squaredAmplitude)
    {
        var invariant = Array.ConvertAll(subspace.Degrees, k => squaredAmplitude * Variances.ElementAtOrDefault(k));
        var variances = Family.Departure?.Blend(subspace.Degrees, invariant) ?? invariant;
        return Array.ConvertAll(variances, variance => Math.Max(variance, LeastVariance));
    }

    private double Share(int scaleIndex) =>
        Math.Pow(Family.LogShape is null ? scaleIndex + 1 : Math.Pow(Family.Step, scaleIndex), -0.5);
}
