using Zonal.Numerics;
using Zonal.Numerics.Dense;
using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>
/// How well some points determine a harmonic series, against the uniform distribution, which is best by every criterion
/// here (Dette, Melas and Pepelyshev, 2005). A design of efficiency 0.5 needs twice the runs for the same precision.
/// </summary>
public sealed record Efficiency
{
    internal const int MaxDegree = 200;

    /// <summary>Beyond this the matrix is not formed, so only points with the identity can be assessed.</summary>
    internal const int MaxDenseDegree = 50;

    private Efficiency(Points points, Census census, int degree, ImmutableArray<int> degrees, double[] eigenvalues) =>
        (Points, Census, Degree, Degrees, Eigenvalues) = (points, census, degree, degrees, [.. eigenvalues]);

    public Points Points { get; }

    public Census Census { get; }

    /// <summary>The degree of the series that is fitted.</summary>
    public int Degree { get; }

    /// <summary>The degrees whose coefficients are of interest.</summary>
    public ImmutableArray<int> Degrees { get; }

    /// <summary>Of the information about those coefficients, ascending.</summary>
    public ImmutableArray<double> Eigenvalues { get; }

    public int Rank => Eigenvalues.Count(value => value > 0);

    /// <summary>The geometric mean of the eigenvalues.</summary>
    public double D => Phi(0);

    /// <summary>Their harmonic mean. The harmonics are orthonormal, so this is also the efficiency for the mean variance.</summary>
    public double A => Phi(-1);

    /// <summary>The least of them.</summary>
    public double E => Eigenvalues[0];

    /// <summary>The number of coefficients over the largest <see cref="Variance"/>.</summary>
    public double G { get; private init; }

    /// <summary>The variance of the fitted function, in units of σ²/n; null for a singular design.</summary>
    public HarmonicSeries? Variance { get; private init; }

    /// <summary>Where the variance is largest; null if it is constant, or for a singular design.</summary>
    public Direction? Worst { get; private init; }

    /// <summary>The largest distance of an eigenvalue from 1, or a bound on it.</summary>
    public double IdentityError { get; private init; }

    public ImmutableArray<string> Warnings =>
        Rank == Eigenvalues.Length
            ? []
            :
            [
                $"the design is singular at degree {Degree}: its rank is {Rank} of {Eigenvalues.Length}, so every efficiency is 0; "
                    + "spread the points over more rings and sectors, or lower the degree",
            ];

    /// <summary>The further criteria that the summary lists.</summary>
    internal (ImmutableArray<double> P, ImmutableArray<int> R) Asked { get; init; } = ([], []);

    /// <summary>Assesses any points in one pass. Axes are assessed for the even degrees, which are all that is fitted to them.</summary>
    /// <param name="points">Their weights are the shares of the runs.</param>
    /// <param name="degree">Of the series that is fitted.</param>
    /// <param name="degrees">Those of interest; by default all.</param>
    public static Fin<Efficiency> Of(Points points, int degree, IEnumerable<int>? degrees = null) =>
        from chosen in Chosen(degree, [.. degrees ?? []], points.IsAxial)
        from moments in points.Moments(2 * degree)
        from efficiency in Of(points, moments, degree, chosen)
        select efficiency;

    /// <summary>Kiefer's Φp: the power mean of the eigenvalues, for p below 1.</summary>
    public double Phi(double p) => Psi(p, Eigenvalues.Length);

    /// <summary>Ψ(p, r): the power mean of the r least eigenvalues, which govern the first r principal components.</summary>
    /// <exception cref="ArgumentOutOfRangeException">p is not below 1, or there are not r eigenvalues.</exception>
    public double Psi(double p, int r)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(p, 1);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(r);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(r, Eigenvalues.Length);
        if (E == 0 || double.IsNegativeInfinity(p))
        {
            return E;
        }
        // Relative to the least, no power overflows. Near p = 0 the mean of powers cancels, and its limit is closer.
        var ratios = Eigenvalues.Take(r).Select(value => value / E);
        return E
            * (
                Math.Abs(p) < 1e-8
                    ? Math.Exp(ratios.Average(Math.Log))
                    : Math.Pow(ratios.Average(ratio => Math.Pow(ratio, p)), 1 / p)
            );
    }

    /// <summary>The degrees of interest, ascending.</summary>
    internal static Fin<ImmutableArray<int>> Chosen(int degree, ImmutableArray<int> asked, bool isAxial) =>
        degree is < 0 or > MaxDegree ? Error.New($"the degree is {degree}; it must be from 0 to {MaxDegree}")
        : asked.Where(k => k < 0 || k > degree).ToArray() is [var beyond, ..]
            ? Error.New($"`degrees` has {beyond}, but the series has degrees 0 to {degree}; raise `degree` or leave it out")
        : isAxial && asked.Any(int.IsOddInteger) ? Error.New("a function of axes has no odd degrees; choose even `degrees`")
        : Outcomes.Ok<ImmutableArray<int>>([.. asked.IsEmpty ? Fitted(degree, isAxial) : asked.Distinct().Order()]);

    private static IEnumerable<int> Fitted(int degree, bool isAxial) =>
        Enumerable.Range(0, degree + 1).Where(k => !isAxial || k % 2 == 0);

    private static int[] Harmonics(IEnumerable<int> degrees) =>
        [.. degrees.SelectMany(k => Enumerable.Range(k * k, (2 * k) + 1))];

    private static Fin<Efficiency> Of(Points points, Moments moments, int degree, ImmutableArray<int> degrees)
    {
        var chosen = Harmonics(degrees);
        var bound = Information.IdentityErrorBound(moments.Means);
        if (bound < (degree > MaxDenseDegree ? 1e-7 : 1e-11))
        {
            return new Efficiency(points, moments.Census, degree, degrees, Spans.Generate(chosen.Length, _ => 1.0))
            {
                G = 1,
                Variance = new([chosen.Length]),
                IdentityError = bound,
            };
        }
        if (degree > MaxDenseDegree)
        {
            return Error.New(
                $"above degree {MaxDenseDegree} only a fully efficient design can be assessed, and this is not one; lower the degree"
            );
        }
        var others = Harmonics(Fitted(degree, points.IsAxial).Except(degrees));
        var (found, vectors) = SymmetricEigen.Of(Information.About(Information.Of(moments.Means, degree), chosen, others));
        var values = Array.ConvertAll(found, value => value > Information.Floor(HarmonicIndex.Count(degree)) ? value : 0);
        var efficiency = new Efficiency(points, moments.Census, degree, degrees, values)
        {
            IdentityError = values.Max(value => Math.Abs(value - 1)),
        };
        if (values[0] == 0)
        {
            return efficiency;
        }
        var squares = new SquareSum(degrees[^1]);
        squares.Add(chosen, vectors, Array.ConvertAll(values, value => 1 / value));
        var variance = new HarmonicSeries(squares.Coefficients());
        var (worst, largest) = SeriesPeak.Of(variance);
        return efficiency with { Variance = variance, Worst = worst, G = chosen.Length / largest };
    }
}
