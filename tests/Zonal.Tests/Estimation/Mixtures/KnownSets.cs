using Zonal.Numerics;

namespace Zonal.Tests;

/// <summary>Samples of known sets, drawn by the simulator, which shares no law with the estimator.</summary>
internal sealed record KnownSets(string Name, Manifold Manifold, params (Distribution Law, int Rows)[] Sets)
{
    public static Manifold Axes { get; } = new(new SphereFactor(Convention.TrendPlunge, IsAxial: true));

    public static Manifold Cubic { get; } = new(new RotationFactor(Symmetry.None, Symmetry.Parse("octahedral")!));

    public static ImmutableArray<KnownSets> All =>
        [
            new("One Fisher set of 10", Manifold.Sphere, (Fisher(30, 20, 40), 10)),
            new(
                "Watson sets of 25, 20 and 15",
                Axes,
                (Watson(30, 5, 30), 25),
                (Watson(120, 10, 30), 20),
                (Watson(250, 78, 30), 15)
            ),
            new(
                "Fisher sets of 60 and 30, and 30 at random",
                Manifold.Sphere,
                (Fisher(0, 20, 30), 60),
                (Fisher(100, -30, 60), 30)
            )
            {
                Scattered = 30,
            },
            new(
                "Kent sets of 80 and 50",
                Manifold.Sphere,
                (Oval(DistributionFamily.Kent, 0, 20, 60, 20), 80),
                (Oval(DistributionFamily.Kent, 100, -30, 40, 10), 50)
            ),
            new(
                "A Bingham set of 60, a girdle of 100, and 20 at random",
                Axes,
                (Oval(DistributionFamily.Bingham, 10, 70, 50, 25), 60),
                (Oval(DistributionFamily.Bingham, 0, 85, -30, 1), 100)
            )
            {
                Scattered = 20,
            },
            new(
                "Two Fisher sets of 60, with uneven weights",
                Manifold.Sphere,
                (Fisher(0, 20, 30), 60),
                (Fisher(100, -30, 30), 60)
            )
            {
                HasWeights = true,
            },
            new("Two Fisher sets of 20 blocks of 5", Manifold.Sphere, (Fisher(0, 20, 40), 20), (Fisher(100, -30, 40), 20))
            {
                BlockSize = 5,
            },
            new(
                "Circle: sets of 40 and 25",
                Manifold.Circle,
                (About(Manifold.Circle, 15, 0), 40),
                (About(Manifold.Circle, 25, 135), 25)
            ),
            new(
                "4-sphere: sets of 40 and 25",
                Manifold.UnitVectors(5),
                (About(Manifold.UnitVectors(5), 30, 1, 0, 0, 0, 1), 40),
                (About(Manifold.UnitVectors(5), 50, 0, 1, 1, 0, 0), 25)
            ),
            new(
                "Cubic crystals: sets of 40 and 25",
                Cubic,
                (About(Manifold.Rotations, 50, 1, 0.05, 0, 0), 40),
                (About(Manifold.Rotations, 75, 1, 0.35, 0.3, 0.1), 25)
            ),
        ];

    public int Scattered { get; init; }

    public bool HasWeights { get; init; }

    /// <summary>Each draw becomes so many rows close about it.</summary>
    public int BlockSize { get; init; } = 1;

    public static Distribution Fisher(double lon, double lat, double kappa) =>
        Oval(DistributionFamily.VonMisesFisher, lon, lat, kappa, 0);

    public static Distribution Watson(double lon, double lat, double kappa) =>
        Oval(DistributionFamily.Watson, lon, lat, kappa, 0);

    public static Distribution Oval(DistributionFamily family, double lon, double lat, double kappa, double beta) =>
        new(family)
        {
            Mean = Direction.FromLonLat(lon, lat),
            Kappa = kappa,
            Beta = beta,
        };

    public static double[][] Rows(Points points) =>
        [.. points.Batches.Collect().Ok().SelectMany(batch => Spans.Generate(batch.Count, batch.Point))];

    public Points Sample(int seed)
    {
        const double WithinBlock = 2000;
        var random = new SplitMix((ulong)seed);
        double[][] drawn =
        [
            .. Sets.SelectMany((set, i) => Rows(Simulation.Of(set.Law, set.Rows, (16 * seed) + i).Ok())),
            .. Spans.Generate(Scattered, _ => Manifold.Uniform(random)),
        ];
        var equivalents = new Equivalents(Manifold);
        double[][] rows =
        [
            .. drawn
                .SelectMany(point =>
                    BlockSize == 1 ? [point] : Spans.Generate(BlockSize, _ => VectorDraws.Fisher(point, WithinBlock, random))
                )
                .Select(point => equivalents.Any(point, random)),
        ];
        var points = Points
            .On(Manifold, rows, HasWeights ? Array.ConvertAll(rows, _ => Math.Exp(0.6 * random.Normal())) : null)
            .Ok();
        return BlockSize > 1 ? points.WithBlocks(rows.Select((_, row) => row / BlockSize)).Ok() : points;
    }

    /// <summary>For each true set, whether the region of the nearest fitted one holds its centre.</summary>
    public IEnumerable<bool> Covered(Fit fit)
    {
        var equivalents = new Equivalents(Manifold);
        bool Holds(Distribution law)
        {
            var truth =
                Manifold.IsSphere ? SphereFactor.Vector(law.Mean)
                : Manifold.Factors[0] is CircleFactor circle ? circle.At(law.Centre[0])
                : Factor.Unit([.. law.Centre]);
            double Cosine(MixtureSet each) => Spans.Dot(equivalents.Nearest(truth, [.. each.Centre]), [.. each.Centre]);
            var set = fit.Sets.OrderBy(each => each.IsGirdle != law.Kappa < 0).ThenByDescending(Cosine).First();
            if (set.MajorAxis is not { } major)
            {
                return double.RadiansToDegrees(Math.Acos(Math.Min(1, Cosine(set)))) * (Manifold.Factors[0].IsProjective ? 2 : 1)
                    <= set.MajorRadius;
            }
            var along = Math.Pow(major.Dot(law.Mean), 2);
            var across = 1 - along - Math.Pow(Cosine(set), 2);
            return (along / Math.Pow(double.SinPi(set.MajorRadius / 180), 2))
                    + (across / Math.Pow(double.SinPi(set.MinorRadius / 180), 2))
                <= 1;
        }
        return Sets.Select(set => !fit.Sets.IsEmpty && Holds(set.Law));
    }

    private static Distribution About(Manifold manifold, double kappa, params double[] centre) =>
        new(DistributionFamily.VonMisesFisher)
        {
            Kappa = kappa,
            Centre = [.. centre],
            Manifold = manifold,
        };
}
