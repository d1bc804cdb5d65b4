using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>The worst-case loss of a design, for each unit of the three ways in which the model may be wrong.</summary>
/// <param name="Bias">From the degrees that the series leaves out.</param>
/// <param name="Variance">From independent errors.</param>
/// <param name="Dependence">From correlated errors.</param>
public readonly record struct WorstCase(double Bias, double Variance, double Dependence)
{
    /// <summary>With the importance α on bias, β on variance, and the rest on dependence.</summary>
    public double Loss(double alpha, double beta) =>
        (alpha * Bias) + (beta * Variance) + (Math.Max(0, 1 - alpha - beta) * Dependence);
}

public sealed record RobustnessOptions
{
    /// <summary>The importance of bias.</summary>
    public double Alpha { get; init; } = 1.0 / 3;

    /// <summary>The importance of variance; dependence has the rest.</summary>
    public double Beta { get; init; } = 1.0 / 3;

    /// <summary>The weighted points over which the error is averaged; they include the design's.</summary>
    public Points? Over { get; init; }

    /// <summary>How many observations are made; by default, one for each point.</summary>
    public int? Runs { get; init; }

    /// <summary>The variance of an observation at a site; by default 1.</summary>
    public Func<Direction, double>? Variance { get; init; }

    /// <summary>In place of <see cref="Variance"/>, for a formula, which takes all the sites at once and may fail.</summary>
    internal Func<Direction[], Fin<ImmutableArray<double>>>? VarianceFormula { get; init; }
}

/// <summary>How a design fares when the series is too short, or the errors are unequal or correlated (Dette and Wiens 2007, section 4).</summary>
public sealed record Robustness
{
    internal const int MaxDegree = 40;

    // Below this, the largest eigenvalue is 1 but for rounding, and every omitted function is as bad as any other.
    private const double NoAliasing = 1e-9;

    private Robustness(Points design, RobustSites sites, RobustnessOptions options) =>
        (Design, Layout, Options) = (design, sites, options);

    public int Degree { get; private init; }

    /// <summary>The first criterion: the error of the fit against the true function.</summary>
    public WorstCase Estimation { get; private init; }

    /// <summary>The second criterion: the error of the fit against a new observation.</summary>
    public WorstCase Prediction => Predicting(Estimation);

    /// <summary>The first criterion of the design whose weights are the measure itself. It is minimax if that measure is exact and the variance constant.</summary>
    public WorstCase Reference { get; private init; }

    /// <summary>Each distinct site once, in the order that the arrays here follow.</summary>
    public ImmutableArray<Direction> Sites => [.. Layout.Places];

    /// <summary>The omitted function that does most harm, of mean square 1; empty if all do the same.</summary>
    public ImmutableArray<double> LeastFavourableBias { get; private init; }

    /// <summary>The regression weights (4.5), for runs that are allotted as the design's weights over these.</summary>
    public ImmutableArray<double> MinimaxWeights { get; private init; }

    /// <summary>The variance term of the first criterion with the minimax weights.</summary>
    public double MinimaxVariance { get; private init; }

    internal Points Design { get; }

    internal RobustSites Layout { get; }

    internal RobustnessOptions Options { get; }

    internal double[] Variances { get; private init; } = [];

    internal int Coefficients { get; private init; }

    internal int Runs => Options.Runs ?? Layout.Rows;

    public static Fin<Robustness> Of(Points design, int degree, RobustnessOptions? options = null) =>
        from given in Outcomes.Ok(options ?? new())
        from _ in Outcomes.Require(degree is >= 0 and <= MaxDegree, $"the degree must be from 0 to {MaxDegree}")
        from __ in Allows(given.Alpha, given.Beta)
        from ___ in Outcomes.Require(given.Runs is null or > 0, "`runs` must be positive")
        from sites in RobustSites.Of(design, given.Over, degree)
        from variances in VariancesAt(sites.Places, given)
        let z = new Regressors(sites.Places, degree, design.IsAxial)
        from rootOfB in z.InverseRoot(z.Gram(sites.Design))
        let a = z.Gram(sites.Shares)
        from rootOfA in z.InverseRoot(a)
        select new Robustness(design, sites, given)
        {
            Degree = degree,
            Variances = variances,
            Coefficients = z.Columns,
        }.Solved(z, a, rootOfA, rootOfB);

    internal static Fin<Unit> Allows(double alpha, double beta) =>
        Outcomes.Require(
            alpha >= 0 && beta >= 0 && alpha + beta <= 1 + 1e-12,
            "`alpha` and `beta` must not be negative, and must sum to at most 1; dependence has the rest"
        );

    internal WorstCase Predicting(WorstCase first) =>
        new(
            first.Bias,
            first.Variance + (Runs * Spans.Dot(Layout.Shares, Variances)),
            first.Dependence + Layout.Places.Length - (2 * Coefficients)
        );

    private static Fin<double[]> VariancesAt(Direction[] places, RobustnessOptions options) =>
        from found in options.VarianceFormula is { } formula
            ? formula(places)
            : Outcomes.Ok(places.Select(options.Variance ?? (_ => 1)).ToImmutableArray())
        let values = found.ToArray()
        let bad = Array.FindIndex(values, value => !(value > 0 && double.IsFinite(value)))
        from __ in Outcomes.Require(
            bad < 0,
            () => $"the variance at {places[bad]} is {Wording.Rounded(values[bad])}; it must be positive and finite"
        )
        select values;

    // With A = L L' and T = B⁻¹ L, the matrix T' K T is symmetric and has the eigenvalues of B⁻¹ K B⁻¹ A.
    private Robustness Solved(Regressors z, Matrix a, Matrix rootOfA, Matrix rootOfB)
    {
        var (m, mu) = (Layout.Design, Layout.Shares);
        var ratios = Spans.Generate(m.Length, i => m[i] / mu[i]);
        var t = rootOfB * (rootOfB.Transposed * (a * rootOfA));
        var eigen = SymmetricEigen.Of(Product.Symmetric(t.Transposed, z.Gram(Spans.Multiplied(m, ratios)) * t));
        var spreads = Spans.Multiplied(z.RowSquares(t), Variances);
        var gamma = Spans.Dot(m, Array.ConvertAll(spreads, Math.Sqrt));
        var worst = eigen.Vectors.Row(z.Columns - 1).ToArray();
        var bias = Spans.Subtracted(Spans.Multiplied(ratios, z.Times(t * worst)), z.Times(rootOfA * worst));
        Spans.Scale(bias, Math.CopySign(1 / Math.Sqrt(Spans.Dot(mu, Spans.Multiplied(bias, bias))), bias.MaxBy(Math.Abs)));
        return this with
        {
            Estimation = new(eigen.Values[^1], Spans.Dot(m, spreads), eigen.Values.Sum()),
            Reference = new(1, Spans.Dot(mu, Spans.Multiplied(z.RowSquares(rootOfA), Variances)), z.Columns),
            LeastFavourableBias = eigen.Values[^1] > 1 + NoAliasing && m.Length > z.Columns ? [.. bias] : [],
            MinimaxWeights = [.. spreads.Select(spread => gamma / Math.Sqrt(spread))],
            MinimaxVariance = gamma * gamma,
        };
    }
}
