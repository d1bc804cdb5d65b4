using Zonal.Numerics;

namespace Zonal;

/// <summary>The standard distributions. Each density is up to a constant, with z along the mean and x along the major axis.</summary>
public enum DistributionFamily
{
    Uniform,

    /// <summary>exp(κ z); on rotations, exp(κ trace R) of the rotation from the centre.</summary>
    VonMisesFisher,

    /// <summary>exp(κ z²), of axes; a girdle if κ is negative.</summary>
    Watson,

    /// <summary>exp(κ z² + β (x² - y²)), of axes.</summary>
    Bingham,

    /// <summary>exp(κ z + β (x² - y²)), with β from 0 to κ / 2.</summary>
    Kent,
}

/// <summary>A standard distribution. On a product its factors are independent, with one concentration.</summary>
public sealed record Distribution(DistributionFamily Family = DistributionFamily.Uniform)
{
    private const double MostConcentrated = 1e12;

    public double Kappa { get; init; }

    public double Beta { get; init; }

    public Direction Mean { get; init; } = Direction.North;

    /// <summary>In degrees about the mean. With none, the major axis points south from the mean, or is x if the mean is z.</summary>
    public double Twist { get; init; }

    public Manifold Manifold { get; init; } = Manifold.Sphere;

    /// <summary>
    /// Off the sphere, in place of <see cref="Mean"/>: an angle for each circle, and a vector or quaternion for each other factor.
    /// By default it is the angle 0, the last coordinate's direction, and no rotation.
    /// </summary>
    public ImmutableArray<double> Centre { get; init; } = [];

    /// <summary>Where the draws lie.</summary>
    internal Manifold Support =>
        new([
            .. Manifold.Factors.Select(factor =>
                factor switch
                {
                    SphereFactor sphere when IsAxial => sphere with { IsAxial = true },
                    HypersphereFactor sphere when IsAxial => sphere with { IsAxial = true },
                    _ => factor,
                }
            ),
        ]);

    internal bool IsAxial => Family is DistributionFamily.Watson or DistributionFamily.Bingham;

    internal bool IsOval => Family is DistributionFamily.Bingham or DistributionFamily.Kent;

    internal static Direction Anywhere(SplitMix random) => BelowPole(2 * random.Uniform(), random);

    internal Fin<Unit> Check() =>
        !(Math.Abs(Kappa) <= MostConcentrated && Math.Abs(Beta) <= MostConcentrated)
            ? Error.New("`kappa` and `beta` must lie within ±1e12")
        : Mean == default || !double.IsFinite(Twist) ? Error.New("the mean must be a direction, and the twist finite")
        : Family == DistributionFamily.Uniform && Kappa != 0
            ? Error.New("the uniform distribution has no `kappa`; name another, as in `distribution=vonMisesFisher`")
        : !IsOval && (Beta != 0 || Twist != 0) ? Error.New("`beta` and `twist` are only for `bingham` and `kent`")
        : !IsAxial && Kappa < 0 ? Error.New("`kappa` must not be negative; for a girdle use `watson`")
        : !Manifold.IsSphere ? CheckElsewhere()
        : !Centre.IsEmpty ? Error.New("on the sphere, give `mean` in place of `centre`")
        : Outcomes.Require(
            Family != DistributionFamily.Kent || (Beta >= 0 && 2 * Beta <= Kappa),
            "for `kent`, `beta` must be from 0 to half of `kappa`"
        );

    /// <summary>Off the sphere.</summary>
    internal Func<SplitMix, double[]> Coordinates()
    {
        var centre = (double[])CentrePoint();
        Func<SplitMix, double[]> Own(Factor factor, double[] mean) =>
            Kappa == 0 ? factor.Uniform
            // The trace of a rotation is 4 w² - 1.
            : factor is RotationFactor ? VectorDraws.Watson(mean, 4 * Kappa)
            : IsAxial ? VectorDraws.Watson(mean, Kappa)
            : random => VectorDraws.Fisher(mean, Kappa, random);
        var samplers = Manifold.Factors.Select((factor, i) => Own(factor, centre[Manifold.Span(i)])).ToArray();
        return random => [.. samplers.SelectMany(sampler => sampler(random))];
    }

    private Fin<Unit> CheckElsewhere() =>
        IsOval ? Manifold.RequireSphere("a `bingham` or `kent` distribution")
        : IsAxial && !Manifold.Factors.All(factor => factor is SphereFactor or HypersphereFactor)
            ? Error.New("`watson` is for spheres; on circles and rotations use `vonMisesFisher`")
        : Mean != Direction.North ? Error.New("off the sphere, give `centre` in place of `mean`")
        : CentrePoint().Map(_ => Unit.Default);

    private Fin<double[]> CentrePoint()
    {
        int[] sizes = [.. Manifold.Factors.Select(factor => factor is CircleFactor ? 1 : factor.Width)];
        double[] Own(Factor factor, int i) =>
            Centre.IsEmpty
                ? Spans.Generate(
                    factor.Width,
                    j => j == (factor is CircleFactor or RotationFactor ? 0 : factor.Dimension) ? 1.0 : 0
                )
            : factor is CircleFactor circle ? circle.At(Centre[sizes[..i].Sum()])
            : [.. Centre.Slice(sizes[..i].Sum(), sizes[i])];
        return Centre.IsEmpty || Centre.Length == sizes.Sum()
            ? Manifold.Normalised([.. Manifold.Factors.SelectMany(Own)])
            : Error.New(
                $"here `centre` has {Wording.Counted(sizes.Sum(), "number")}: an angle for each circle, and a vector or quaternion for each other factor"
            );
    }

    internal Func<SplitMix, Direction> Sampler()
    {
        var pose = Rotation.Towards(Mean, Twist);
        var standard =
            IsAxial ? Bingham(Kappa, Beta)
            : IsOval ? Kent(Kappa, Beta)
            : Kappa > 1e-100 ? Fisher(Kappa)
            : Anywhere;
        return random => pose * standard(random);
    }

    // From 1 - z, which keeps its digits in the tightest cluster.
    private static Direction BelowPole(double drop, SplitMix random)
    {
        var (radius, (sin, cos)) = (Math.Sqrt(Math.Max(0, drop * (2 - drop))), double.SinCosPi(2 * random.Uniform()));
        return new(radius * cos, radius * sin, 1 - drop);
    }

    // By inversion. The framework's ExpM1 and LogP1 lose their digits near 0, so a tiny κ takes the series.
    private static Func<SplitMix, Direction> Fisher(double kappa) =>
        random =>
            random.Uniform() is var u
                ? BelowPole(
                    kappa < 1e-6 ? 2 * u * (1 - (kappa * (1 - u))) : -Math.Log(1 - (u * (1 - Math.Exp(-2 * kappa)))) / kappa,
                    random
                )
                : default;

    private static Func<SplitMix, Direction> Bingham(double kappa, double beta)
    {
        var top = Math.Max(kappa, Math.Abs(beta));
        var draw = VectorDraws.Bingham([top - beta, top + beta, top - kappa]);
        return random => draw(random) is [var x, var y, var z] ? new(x, y, z) : default;
    }

    // Kent, Ganeiber and Mardia (2018): z is at most (1 + z²) / 2, so a Bingham density lies above Kent's.
    private static Func<SplitMix, Direction> Kent(double kappa, double beta)
    {
        var envelope = Bingham(kappa / 2, beta);
        return random =>
        {
            while (true)
            {
                var point = envelope(random);
                if (Math.Log(random.Uniform()) < -kappa * (1 - point.Z) * (1 - point.Z) / 2)
                {
                    return point;
                }
            }
        };
    }
}
