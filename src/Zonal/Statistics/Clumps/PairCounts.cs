using System.Runtime.CompilerServices;
using Zonal.Numerics;

namespace Zonal;

/// <summary>
/// The neighbours of each of a few points, in caps whose radius grows by √2 from rung to rung. A cap is compared with the ring
/// around it, out to twice its radius.
/// </summary>
internal sealed class PairCounts
{
    /// <summary>The first cap has a radius of 0.01°, and the last one of 41°.</summary>
    public const int Rungs = 25;

    /// <summary>So many rungs double the radius.</summary>
    public const int Doubling = 2;

    // So many neighbours in a cap, and in its ring, show how they are aligned.
    private const int MostBearings = 12;

    private readonly Separations points;
    private readonly double[] weights;

    // A ring's volume over its cap's: 3 on a surface.
    private readonly double ratio;

    // For each two points, the first rung whose cap holds them.
    private readonly byte[] firstRungs;

    // For each point and rung, the weight of the other points in the cap.
    private readonly double[] within;

    // For each rung, the sum of the squared products of the weights, over the ordered pairs in the cap.
    private readonly double[] squares = new double[Rungs];

    public PairCounts(Manifold manifold, double[][] points, double[] weights)
    {
        (this.points, this.weights, ratio) = (new(manifold, points), weights, Math.ScaleB(1, manifold.Dimension) - 1);
        (within, firstRungs) = (new double[points.Length * Rungs], new byte[points.Length * points.Length]);
        Count();
    }

    /// <summary>The cap's radius, as a chord.</summary>
    public static double Radius(int rung) => Math.Sqrt(Math.ScaleB(1, rung - Rungs));

    /// <summary>The weight of the pairs within a cap, less the number that the ring leads one to expect.</summary>
    public double Excess(int rung) => Spans.Dot(weights, Excesses(rung));

    /// <summary>Its standard error for independent points, whose close pairs are nearly Poisson.</summary>
    /// <remarks>The cap's variance is the mean of what it holds and what the ring predicts, as either may be zero.</remarks>
    public double ExcessError(int rung) =>
        Math.Sqrt(squares[rung] + (InRing(rung) / ratio) + (2 * InRing(rung) / (ratio * ratio)));

    /// <summary>The part of that error that comes from unrelated pairs, judged by the ring alone.</summary>
    public double BackgroundError(int rung) => Math.Sqrt(2 * InRing(rung) * (1 + ratio) / (ratio * ratio));

    /// <summary>
    /// Twice the excess, less that at twice the radius. It is the excess itself for clumps that fit in the cap, zero for points
    /// along a line, and negative for a smooth density.
    /// </summary>
    public double Levelling(int rung) => (2 * Excess(rung)) - Excess(rung + Doubling);

    /// <summary>On a surface the cap, the ring and the next ring enter the levelling with the factors 1, -5/3 and 1/3.</summary>
    public double LevellingError(int rung) =>
        Math.Sqrt(
            2 * (squares[rung] + (Math.Pow(1 + (2 / ratio), 2) * InRing(rung)) + (InRing(rung + Doubling) / (ratio * ratio)))
        );

    /// <summary>Kish's effective number of the clumps that share the excess: (Σ m²)² / Σ m⁴ for sizes m.</summary>
    public double Clumps(int rung)
    {
        var excesses = Excesses(rung);
        var spread = excesses.Select((excess, i) => weights[i] * excess * excess * (Math.Abs(excess) + weights[i])).Sum();
        return Math.Pow(Spans.Dot(weights, excesses), 2) / spread;
    }

    /// <summary>The number of clumps, of any size, that chance would make around only a few of all the points.</summary>
    public double ClearClumps(int rung)
    {
        var unit = Spans.SumOfSquares(weights) / weights.Sum();
        var (excesses, wider) = (Excesses(rung), Excesses(rung + 1));
        var expected = Spans.Generate(points.Count, i => (Within(i, rung) - excesses[i]) / unit);
        var usual = Math.Max(expected.Average(), 1.0 / points.Count);
        // Chernoff's bound on the tail of a Poisson count.
        bool IsClear(double count, double mean) =>
            count > mean && (count * Math.Log(count / mean)) - count + mean > Math.Log(points.Count / 10.0);
        // The members of a clump each count for their share of it. The next cap reaches across it from its edge.
        return Enumerable
            .Range(0, points.Count)
            .Where(i => IsClear(Within(i, rung) / unit, Math.Max(expected[i], usual)))
            .Sum(i => weights[i] / (weights[i] + Math.Max(excesses[i], wider[i])));
    }

    /// <summary>
    /// The mean of cos² θ between a neighbour in the cap and one in the ring, scaled to be 1 on a line and 0 in clumps. A circle has
    /// no lines.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Alignment(int rung)
    {
        var (aligned, all, dimension) = (0.0, 0.0, points.Dimension);
        for (var i = 0; i < points.Count && dimension > 1; i++)
        {
            var weight = weights[i] * Within(i, rung) * (Within(i, rung + Doubling) - Within(i, rung));
            if (weight <= 0)
            {
                continue;
            }
            var (near, far) = (Bearings(i, 0, rung), Bearings(i, rung + 1, rung + Doubling));
            var sum = 0.0;
            foreach (var first in near)
            {
                foreach (var second in far)
                {
                    var cosine = Spans.Dot(first, second);
                    sum += (dimension * cosine * cosine) - Spans.SumOfSquares(first);
                }
            }
            aligned += weight * sum / Math.Max(1, near.Count * far.Count * (dimension - 1));
            all += weight;
        }
        return all > 0 ? aligned / all : 0;
    }

    // The points are in random order, so the next few that qualify are a random choice.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<double[]> Bearings(int point, int firstRung, int lastRung)
    {
        var (bearings, count) = (new List<double[]>(), points.Count);
        for (var next = point + 1; next < point + count && bearings.Count < MostBearings; next++)
        {
            var other = next < count ? next : next - count;
            var rung = firstRungs[(point * count) + other];
            if (rung >= firstRung && rung <= lastRung)
            {
                bearings.Add(points.Bearing(point, other));
            }
        }
        return bearings;
    }

    private double Within(int point, int rung) => within[(point * Rungs) + rung];

    private double InRing(int rung) => squares[rung + Doubling] - squares[rung];

    private double[] Excesses(int rung) =>
        Spans.Generate(points.Count, i => Within(i, rung) - ((Within(i, rung + Doubling) - Within(i, rung)) / ratio));

    // The widest cap holds an eighth of the sphere or more, so a tree would save little.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Count()
    {
        var (least, count, chords) = (Math.ScaleB(1, -Rungs - 1), points.Count, new double[points.Count]);
        for (var i = 0; i < count; i++)
        {
            points.SquaresBefore(i, chords);
            for (var j = 0; j < i; j++)
            {
                var rung = Math.ILogB(Math.Max(least, chords[j])) + Rungs + 1;
                (firstRungs[(i * count) + j], firstRungs[(j * count) + i]) = ((byte)rung, (byte)rung);
                if (rung < Rungs)
                {
                    within[(i * Rungs) + rung] += weights[j];
                    within[(j * Rungs) + rung] += weights[i];
                    squares[rung] += 2 * weights[i] * weights[i] * weights[j] * weights[j];
                }
            }
        }
        for (var rung = 1; rung < Rungs; rung++)
        {
            squares[rung] += squares[rung - 1];
            for (var i = 0; i < count; i++)
            {
                within[(i * Rungs) + rung] += Within(i, rung - 1);
            }
        }
    }
}
