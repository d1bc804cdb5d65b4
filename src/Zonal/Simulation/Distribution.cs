using Zonal.Numerics;

namespace Zonal;

/// <summary>The standard distributions. Each density is up to a constant, with z along the mean and x along the major axis.</summary>
public enum DistributionFamily
{
    Uniform,

    /// <summary>exp(κ z).</summary>
    VonMisesFisher,

    /// <summary>exp(κ z²), of axes; a girdle if κ is negative.</summary>
    Watson,

    /// <summary>exp(κ z² + β (x² - y²)), of axes.</summary>
    Bingham,

    /// <summary>exp(κ z + β (x² - y²)), with β from 0 to κ / 2.</summary>
    Kent,
}

/// <summary>A standard distribution on the sphere.</summary>
public sealed record Distribution(DistributionFamily Family = DistributionFamily.Uniform)
{
    private const double MostConcentrated = 1e12;

    public double Kappa { get; init; }

    public double Beta { get; init; }

    public Direction Mean { get; init; } = Direction.North;

    /// <summary>In degrees about the mean. With none, the major axis points south from the mean, or is x if the mean is z.</summary>
    public double Twist { get; init; }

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
        : Outcomes.Require(
            Family != DistributionFamily.Kent || (Beta >= 0 && 2 * Beta <= Kappa),
            "for `kent`, `beta` must be from 0 to half of `kappa`"
        );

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

    // Rejection from an angular central Gaussian (Kent, Ganeiber and Mardia 2018), which accepts over half at any concentration.
    private static Func<SplitMix, Direction> Bingham(double kappa, double beta)
    {
        var top = Math.Max(kappa, Math.Abs(beta));
        double[] rates = [top - beta, top + beta, top - kappa];
        var b = Search.Minimum(guess => Math.Abs(rates.Sum(rate => 1 / (guess + (2 * rate))) - 1), 1, 3, 1e-6);
        var spreads = Array.ConvertAll(rates, rate => 1 / Math.Sqrt(1 + (2 * rate / b)));
        return random =>
        {
            while (true)
            {
                var point = Direction
                    .Along(spreads[0] * random.Normal(), spreads[1] * random.Normal(), spreads[2] * random.Normal())!
                    .Value;
                var loss = (rates[0] * point.X * point.X) + (rates[1] * point.Y * point.Y) + (rates[2] * point.Z * point.Z);
                if (Math.Log(random.Uniform()) < ((3 - b) / 2) - loss + (1.5 * Math.Log((b + (2 * loss)) / 3)))
                {
                    return point;
                }
            }
        };
    }

    // From the same paper: z is at most (1 + z²) / 2, so a Bingham density lies above Kent's.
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
