using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>How far points come in many small clumps, such as the samples of each site. See docs/clumping.md.</summary>
/// <param name="Factor">By how much the clumps inflate the variance of any broad statistic: their size, if all are alike.</param>
/// <param name="Scale">The angle in degrees above which that holds; 0 for independent points.</param>
internal sealed record Clumping(double Factor, double Scale)
{
    public const string FactorName = "clumping",
        ScaleName = "clumping_scale",
        BlocksName = "blocks";

    // Fewer clusters than this are features of the density, and may reject a symmetry.
    private const double FewestClumps = 12;

    // From this many, they may as well be sites, which deserves a warning.
    private const double FewestSuspected = 3.5;

    // Standard errors. Some twenty radii are tried, and independent points must pass at none.
    private const double ClearExcess = 5,
        ClearLevelling = 2.5;

    // Only a band can nearly level off by chance, so less evidence will do where the neighbours show no trace of one.
    private const double LikelyLevelling = 1.25,
        NoAlignment = 0.08;

    // The least levelling, as a share of the excess: that may grow by no more than 60% when the radius doubles.
    private const double LeastLevelling = 0.4;

    // Neighbours that are more aligned than this lie along bands.
    private const double MostAlignment = 0.3;

    // So does an excess of which a spin about some axis keeps this share.
    private const double MostKept = 0.4;

    // A wider cap is preferred if it adds this many standard errors to the excess.
    private const double Growth = 4;

    // A smaller factor changes no conclusion.
    private const double LeastFactor = 1.15;

    // Where the exposure falls below this share just outside the caps, they are the fields that were observed.
    private const double LeastSeenAround = 0.75;

    // In steps of the rounding. It erases a lattice, and leaves independent points independent.
    private const double Jitter = 0.5;

    private const int FewestRows = 12;

    public static Clumping None { get; } = new(1, 0);

    public bool IsFound => Factor > 1;

    /// <summary>Whether the points form tight clusters that are too few to allow for.</summary>
    public bool IsSuspected { get; private init; }

    /// <summary>The number of blocks that the user named; 0 if the clumps were sought.</summary>
    public int Blocks { get; init; }

    public ImmutableArray<KeyValuePair<string, double>> Figures =>
        Blocks > 0
            ? [new(FactorName, Factor), new(ScaleName, Scale), new(BlocksName, Blocks)]
            : [new(FactorName, Factor), new(ScaleName, Scale)];

    /// <summary>Only directions and axes are examined. Counts have their own check of dispersion.</summary>
    public static bool IsSought(Manifold manifold, bool hasCounts) => manifold.IsSphere && !hasCounts;

    /// <summary>As a fit recorded it.</summary>
    public static Clumping Of(Fit fit) =>
        fit.Diagnostics.Any(figure => figure.Key == FactorName)
            ? new(fit.Diagnostic(FactorName), fit.Diagnostic(ScaleName))
            {
                Blocks = (int)fit.Diagnostics.FirstOrDefault(figure => figure.Key == BlocksName).Value,
            }
            : None;

    /// <summary>From the census' few rows, which takes no pass.</summary>
    public static Clumping Of(Points points, Census census)
    {
        Observation[] rows = IsSought(points.Manifold, points.HasCounts) ? [.. census.Preview.Where(row => row.Weight > 0)] : [];
        if (rows.Length < FewestRows)
        {
            return None;
        }
        var heaviest = rows.Max(row => row.Weight);
        var weights = Array.ConvertAll(rows, row => row.Weight / heaviest);
        var places = Array.ConvertAll(rows, row => row.Direction);
        var unrounded = Unrounded(places, points.Manifold);
        var pairs = new PairCounts(unrounded, weights, points.IsAxial);
        var spun = new Lazy<PairCounts[]>(() => Spun(unrounded, weights, points.IsAxial));
        // A row's companions are among the few rows only with this chance.
        var chance = Math.Min(1, (census.Sightings.Count() - 1.0) / (census.Count - 1));
        var ownPairs = Spans.SumOfSquares(weights);
        double FactorAt(int rung) => 1 + (pairs.Excess(rung) / (chance * ownPairs));
        bool IsBanded(int rung) =>
            pairs.Alignment(rung) > MostAlignment || spun.Value.Any(each => each.Excess(rung) > MostKept * pairs.Excess(rung));

        int[] level =
        [
            .. Enumerable
                .Range(0, PairCounts.Rungs - (2 * PairCounts.Doubling))
                .Where(rung => IsLevel(pairs, rung) && FactorAt(rung) >= LeastFactor && pairs.Clumps(rung) >= FewestSuspected)
                .Where(rung => SeenAround(places, points.Exposure, rung) >= LeastSeenAround),
        ];
        int? chosen = null;
        foreach (var rung in level.Where(rung => pairs.Clumps(rung) >= FewestClumps))
        {
            // Unrelated clumps meet as wholes, which multiplies the error by their size.
            var isFuller =
                chosen is not { } last
                || pairs.Excess(rung) - pairs.Excess(last)
                    > Growth * (1 + (pairs.Excess(last) / ownPairs)) * pairs.BackgroundError(rung);
            chosen = isFuller && !IsBanded(rung) ? rung : chosen;
        }
        if (chosen is not { } found)
        {
            return None with { IsSuspected = level.Any(rung => !IsBanded(rung)) };
        }
        // The next cap gathers the clumps' edges, and too large a factor is the safer error.
        var scale = 2 * Math.Asin(PairCounts.Radius(found + PairCounts.Doubling) / 2);
        return new(Math.Max(FactorAt(found), FactorAt(found + 1)), double.RadiansToDegrees(scale));
    }

    private static bool IsLevel(PairCounts pairs, int rung) =>
        pairs.Excess(rung) > ClearExcess * pairs.ExcessError(rung)
        && pairs.Levelling(rung) > Math.Max(LikelyLevelling * pairs.LevellingError(rung), LeastLevelling * pairs.Excess(rung))
        && (pairs.Levelling(rung) > ClearLevelling * pairs.LevellingError(rung) || pairs.Alignment(rung) < NoAlignment);

    // Parallel bands reach into one another's rings, which hides their alignment. Spinning each point about their axis keeps
    // their excess, and destroys that of clumps. The axis is taken to be the pole, or the first or last principal axis.
    private static PairCounts[] Spun(Direction[] places, double[] weights, bool isAxial)
    {
        var scatter = Scatter.Of(PointBatch.Columns(places), weights);
        var vectors = SymmetricEigen.Of(Matrix.Of(3, 3, scatter.MeanProduct)).Vectors;
        Direction Principal(int i) => Direction.Along(vectors[i, 0], vectors[i, 1], vectors[i, 2])!.Value;
        var random = new SplitMix(0);
        Direction About(Direction axis, Direction place) =>
            axis.Carry(Direction.FromLonLat(360 * random.Uniform(), 90 - axis.AngleTo(place)));
        return Array.ConvertAll(
            [Direction.North, Principal(0), Principal(2)],
            axis => new PairCounts(Array.ConvertAll(places, place => About(axis, place)), weights, isAxial)
        );
    }

    // The exposure in the rings, over that at the points themselves.
    private static double SeenAround(Direction[] places, Exposure? exposure, int rung)
    {
        if (exposure is null)
        {
            return 1;
        }
        var (random, latitude) = (new SplitMix(0), 90 - double.RadiansToDegrees(PairCounts.Radius(rung + 1)));
        var around = Array.ConvertAll(places, place => place.Carry(Direction.FromLonLat(360 * random.Uniform(), latitude)));
        return exposure.At(PointBatch.Columns(around)).Sum() / exposure.AtObserved(PointBatch.Columns(places)).Sum();
    }

    // Rounding makes independent points coincide, and the nodes of a grid lie at only a few distances from one another.
    private static Direction[] Unrounded(Direction[] places, Manifold manifold)
    {
        double[][] distinct = [.. places.Select(SphereFactor.Vector).Distinct(PointBatch.SamePoint)];
        var spacings = Array.ConvertAll(distinct, new NeighbourIndex(PointBatch.Columns(distinct, 3)).Spacing);
        Array.Sort(spacings);
        var deviation = Jitter * KernelFloor.Of(manifold, distinct, spacings, distinct.Length < places.Length);
        var random = new SplitMix(0);
        double Moved(double coordinate) => coordinate + (deviation * random.Normal());
        return Array.ConvertAll(places, place => Direction.Along(Moved(place.X), Moved(place.Y), Moved(place.Z)) ?? place);
    }
}
