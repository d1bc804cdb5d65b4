using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>Finds clumps that stand apart, by the excess of close pairs among the census' few rows.</summary>
internal sealed class PairedClumps
{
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

    // From a part of the rows the factor is rough, so it is raised by so many of the excess' errors.
    private const double SampledErrors = 1.5;

    // Where the exposure falls below this share just outside the caps, they are the fields that were observed.
    private const double LeastSeenAround = 0.75;

    // In steps of the rounding. It erases a lattice, and leaves independent points independent.
    private const double Jitter = 0.5;

    // Repeated places of a curve or a surface are a lattice if the closest tenth are this nearly as far apart as the median.
    private const double EvenSpacing = 0.9;

    // The cap of 10°, which is about as wide as the waves of a spectrum's band.
    private const int BroadRung = 20;

    private readonly Points points;
    private readonly double[][] places;
    private readonly PairCounts pairs;
    private readonly Lazy<PairCounts[]> spun;

    // The sum of the squared weights.
    private readonly double ownPairs;

    // That a row's companion is among the few rows.
    private readonly double chance;

    /// <param name="points">The sample.</param>
    /// <param name="census">Its census.</param>
    /// <param name="rows">Those of the census' rows that have a weight.</param>
    public PairedClumps(Points points, Census census, Sighting[] rows)
    {
        var heaviest = rows.Max(row => row.Weight);
        var weights = Array.ConvertAll(rows, row => row.Weight / heaviest);
        (this.points, places) = (points, Array.ConvertAll(rows, row => row.Point));
        var unrounded = Unrounded();
        pairs = new(points.Manifold, unrounded, weights);
        spun = new(() => points.Manifold.IsSphere ? Spun(unrounded, weights) : []);
        chance = Math.Min(1, (census.Sightings.Count() - 1.0) / (census.Count - 1));
        ownPairs = Spans.SumOfSquares(weights);
    }

    /// <summary>How far the points lie along lines, at the scale that a spectrum sees.</summary>
    public double BroadAlignment => pairs.Alignment(BroadRung);

    public Clumping Find()
    {
        int[] level =
        [
            .. Enumerable
                .Range(0, PairCounts.Rungs - (2 * PairCounts.Doubling))
                .Where(rung => IsLevel(rung) && FactorAt(rung) >= Clumping.LeastFactor && pairs.Clumps(rung) >= FewestSuspected)
                .Where(rung => SeenAround(rung) >= LeastSeenAround),
        ];
        int? chosen = null;
        foreach (var rung in level.Where(rung => Math.Max(pairs.Clumps(rung), pairs.ClearClumps(rung)) >= FewestClumps))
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
            return level.Any(rung => !IsBanded(rung)) ? Clumping.Suspected : Clumping.None;
        }
        // The next cap gathers the clumps' edges, and too large a factor is the safer error.
        var scale = 2 * Math.Asin(PairCounts.Radius(found + PairCounts.Doubling) / 2);
        var unseen = SampledErrors * (1 - chance) * pairs.ExcessError(found) / (chance * ownPairs);
        return new(Math.Max(FactorAt(found), FactorAt(found + 1)) + unseen, double.RadiansToDegrees(scale));
    }

    private bool IsLevel(int rung) =>
        pairs.Excess(rung) > ClearExcess * pairs.ExcessError(rung)
        && pairs.Levelling(rung) > Math.Max(LikelyLevelling * pairs.LevellingError(rung), LeastLevelling * pairs.Excess(rung))
        && (pairs.Levelling(rung) > ClearLevelling * pairs.LevellingError(rung) || pairs.Alignment(rung) < NoAlignment);

    private double FactorAt(int rung) => 1 + (pairs.Excess(rung) / (chance * ownPairs));

    private bool IsBanded(int rung) =>
        pairs.Alignment(rung) > MostAlignment || spun.Value.Any(each => each.Excess(rung) > MostKept * pairs.Excess(rung));

    // Parallel bands reach into one another's rings, which hides their alignment. Spinning each point about their axis keeps
    // their excess, and destroys that of clumps. The axis is taken to be the pole, or the first or last principal axis.
    private PairCounts[] Spun(double[][] vectors, double[] weights)
    {
        var scatter = Scatter.Of(PointBatch.Columns(vectors, 3), weights);
        var axes = SymmetricEigen.Of(Matrix.Of(3, 3, scatter.MeanProduct)).Vectors;
        Direction Principal(int i) => Direction.Along(axes[i, 0], axes[i, 1], axes[i, 2])!.Value;
        var random = new SplitMix(0);
        double[] About(Direction axis, double[] place) =>
            SphereFactor.Vector(
                axis.Carry(Direction.FromLonLat(360 * random.Uniform(), 90 - axis.AngleTo(new(place[0], place[1], place[2]))))
            );
        return Array.ConvertAll(
            [Direction.North, Principal(0), Principal(2)],
            axis => new PairCounts(points.Manifold, Array.ConvertAll(vectors, place => About(axis, place)), weights)
        );
    }

    // The exposure in the rings, over that at the points themselves.
    private double SeenAround(int rung)
    {
        if (points.Exposure is not { } exposure)
        {
            return 1;
        }
        var (random, width) = (new SplitMix(0), points.Manifold.Width);
        double[] InRing(double[] place)
        {
            var step = Tangent(place, random);
            return Moved(place, step, PairCounts.Radius(rung + 1) / Math.Sqrt(Spans.SumOfSquares(step)));
        }
        return exposure.At(PointBatch.Columns(Array.ConvertAll(places, InRing), width)).Sum()
            / exposure.AtObserved(PointBatch.Columns(places, width)).Sum();
    }

    // Rounding makes independent points coincide, and the nodes of a grid lie at only a few distances from one another.
    private double[][] Unrounded()
    {
        var manifold = points.Manifold;
        double[][] distinct = [.. places.Distinct(PointBatch.SamePoint)];
        var spacings = Array.ConvertAll(distinct, new NeighbourIndex(PointBatch.Columns(distinct, manifold.Width)).Spacing);
        Array.Sort(spacings);
        var hasRepeats = distinct.Length < places.Length;
        var (close, median) = (spacings[spacings.Length / 10], spacings[spacings.Length / 2]);
        // The points of a compass are further apart than the step of their decimals.
        var lattice = hasRepeats && manifold.Dimension <= 2 && close >= EvenSpacing * median ? median : 0;
        // In many dimensions the closest two points are far apart, and a step along every axis would go further still.
        var step = Math.Max(lattice, KernelFloor.Of(manifold, distinct, spacings, hasRepeats));
        var deviation = Jitter * step * Math.Min(1, Math.Sqrt(3.0 / manifold.Dimension));
        var random = new SplitMix(0);
        return Array.ConvertAll(places, place => Moved(place, Tangent(place, random), deviation));
    }

    // A standard Gaussian vector.
    private double[] Tangent(double[] place, SplitMix random)
    {
        var tangent = Spans.Generate(place.Length, _ => random.Normal());
        for (var i = 0; i < points.Manifold.Factors.Length; i++)
        {
            var span = points.Manifold.Span(i);
            Spans.AddScaled(tangent.AsSpan(span), -Spans.Dot(tangent.AsSpan(span), place.AsSpan(span)), place.AsSpan(span));
        }
        return tangent;
    }

    private double[] Moved(double[] place, double[] tangent, double times)
    {
        double[] moved = [.. place];
        for (var i = 0; i < points.Manifold.Factors.Length; i++)
        {
            var span = points.Manifold.Span(i);
            Spans.AddScaled(moved.AsSpan(span), times / Separations.Radius(points.Manifold.Factors[i]), tangent.AsSpan(span));
            Spans.Scale(moved.AsSpan(span), 1 / Math.Sqrt(Spans.SumOfSquares(moved.AsSpan(span))));
        }
        return moved;
    }
}
