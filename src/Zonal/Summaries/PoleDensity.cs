using Zonal.Numerics;
using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>The density of the direction to which random rotations take a pole, at the nodes of <see cref="BumpMap.Lattice"/>.</summary>
/// <param name="Values">In multiples of uniform; their mean is one.</param>
/// <param name="IsResolved">False if the density has peaks that the map shows wider than they are.</param>
internal sealed record PoleDensity(double[] Values, bool IsResolved)
{
    // A series is long enough when its last degrees hold this share of its square, so that it rings below 1e-4 of its peak.
    private const double Tail = 1e-8;
    private const int MostNodes = 3_000_000;

    // Nodes that together hold less of the mass than this are left out.
    private const double NegligibleMass = 1e-5;

    private static readonly int[] Degrees = [24, 48, 96, 160];

    // A series that is cut short is tapered by exp(-t (k / degree)²), with the least of these that stops it ringing.
    private static readonly double[] Tapers = [0, 1, 2, 4, 6, 9];

    /// <summary>Whether a fit on rotations is a density made of kernels and series, which can be projected term by term.</summary>
    public static bool Serves(Fit fit) => fit.IsDensity && DensityParts.Of(fit).Smooth is null or BasisSurface;

    /// <summary>For each pole. With <paramref name="isAxial"/>, opposite directions count as one.</summary>
    public static PoleDensity[] Of(Fit fit, Direction[] poles, bool isAxial)
    {
        var (parts, rotations) = (DensityParts.Of(fit), (RotationFactor)fit.Manifold.Factors[0]);
        var bumps = parts.Bumps.AsFisher();
        var maps = Workers.Map(
            poles,
            pole => Array.ConvertAll(OfBumps(bumps, rotations, pole, isAxial), value => value + parts.UniformWeight)
        );
        var isResolved = parts.Bumps.MassNarrowerThan(0.8 * BumpMap.LeastWidth) < 0.1;
        foreach (var part in (parts.Smooth as BasisSurface)?.Parts ?? [])
        {
            var weight = parts.SmoothWeight * part.Weight;
            var isLog = parts.Smooth is BasisSurface { ObservationsPerDf: not null };
            var (series, isWhole) = OfSeries(part, isLog, poles, isAxial, Tail / (weight * weight));
            isResolved &= isWhole;
            for (var i = 0; i < poles.Length; i++)
            {
                Spans.AddScaled(maps[i], weight, BumpMap.Lattice.Rings!.Synthesise(series[i]).Data);
            }
        }
        return Array.ConvertAll(maps, map => new PoleDensity(WithUnitMean(map, BumpMap.Lattice), isResolved));
    }

    /// <summary>Without its negative parts, and scaled to a mean of one.</summary>
    public static double[] WithUnitMean(double[] map, CellLattice lattice)
    {
        var positive = Array.ConvertAll(map, value => Math.Max(0, value));
        Spans.Scale(positive, 1 / Math.Max(1e-300, Spans.Dot(positive, lattice.Shares())));
        return positive;
    }

    /// <summary>The distinct images of a pole under a finite group.</summary>
    public static Direction[] Orbit(Symmetry symmetry, Direction pole, bool isAxial) =>
        symmetry
            .Elements.Select(motion => motion * pole)
            .Aggregate(
                (Direction[])[pole],
                (found, next) =>
                    found.Any(each => (isAxial ? Math.Abs(each.Dot(next)) : each.Dot(next)) > 1 - 1e-9) ? found : [.. found, next]
            );

    private static double[] OfBumps(Bumps bumps, RotationFactor rotations, Direction pole, bool isAxial)
    {
        var orbit = Orbit(rotations.Crystal, pole, isAxial);
        Rotation[] turns = [.. rotations.Specimen.Elements.Select(motion => motion.Turn)];
        Direction[] Images(double[] centre) =>
            Spans.Generate(
                turns.Length * orbit.Length,
                i => turns[i / orbit.Length] * RotationFactor.Of(centre) * orbit[i % orbit.Length]
            );
        var map = BumpMap.Of(bumps, Images, KernelMultipliers);
        return isAxial ? BumpMap.WithOpposites(map) : map;
    }

    // The mean of Wigner's matrix of degree l under the kernel is I(2l + 1, 4κ) / I(1, 4κ) times the identity. The ratios of
    // successive Bessel functions come from their continued fraction, begun where they have long been negligible.
    private static double[] KernelMultipliers(double concentration, int degree)
    {
        var argument = 4 * concentration;
        var ratios = new double[(2 * degree) + (int)(8 * Math.Sqrt(argument)) + 50];
        for (var order = ratios.Length - 2; order >= 1; order--)
        {
            ratios[order] = 1 / ((2 * (order + 1) / argument) + ratios[order + 1]);
        }
        var multipliers = Spans.Generate(degree + 1, _ => 1.0);
        for (var l = 1; l <= degree; l++)
        {
            multipliers[l] = multipliers[l - 1] * ratios[(2 * l) - 1] * ratios[2 * l];
        }
        return multipliers;
    }

    // The harmonics of a pole figure are the means of those of the pole's image, which a quadrature of twice their degree gives.
    private static (double[][] Series, bool IsWhole) OfSeries(
        BasisPart part,
        bool isLog,
        Direction[] poles,
        bool isAxial,
        double tail
    )
    {
        var highest = SeriesMasses.FinestDegree(part.Basis, MostNodes, 2 * Degrees[^1]) / 2;
        double[][] series = [];
        foreach (var degree in Degrees.Where(each => each < highest && 2 * each > part.Basis.Degree).Append(highest))
        {
            var masses = SeriesMasses.Of(part, isLog, 2 * degree);
            var least = NegligibleMass / masses.Masses.Length;
            int[] kept = [.. Enumerable.Range(0, masses.Masses.Length).Where(node => Math.Abs(masses.Masses[node]) > least)];
            var turns = Array.ConvertAll(kept, node => RotationFactor.Of(masses.Node(node)));
            var weights = Array.ConvertAll(kept, node => masses.Masses[node]);
            series = Workers.Map(poles, pole => Moments(part.Basis, turns, weights, pole, isAxial, degree));
            if (series.All(each => Ends(each, tail)))
            {
                return (series, true);
            }
        }
        var taper = Tapers.FirstOrDefault(each => series.All(one => Ends(Tapered(one, each), tail)), Tapers[^1]);
        return (Array.ConvertAll(series, each => Tapered(each, taper)), taper <= 2);
    }

    // The nodes cover only what the symmetries leave free, so the pole goes round the body's group and the series round the frame's.
    private static double[] Moments(Basis basis, Rotation[] turns, double[] masses, Direction pole, bool isAxial, int degree)
    {
        const int AtOnce = 1 << 17;
        var (rotations, weighed) = ((RotationFactor)basis.Manifold.Factors[0], basis.ExactSymmetry);
        var left = weighed != Symmetry.None && weighed.Side == Side.Left ? weighed : rotations.Specimen;
        var right = weighed != Symmetry.None && weighed.Side == Side.Right ? weighed : rotations.Crystal;
        if (right.Group == SymmetryGroup.Uniform)
        {
            return [1, .. new double[HarmonicIndex.Count(degree) - 1]];
        }
        var orbit = right.Elements.Any()
            ? Orbit(right, pole, isAxial)
            : Spans.Generate(degree + 1, i => Rotation.About(right.Axis, 360.0 * i / (degree + 1)) * pole);
        var (sums, table) = (new double[HarmonicIndex.Count(degree)], new Legendre(degree));
        foreach (var chunk in Enumerable.Range(0, turns.Length).Chunk(Math.Max(1, AtOnce / orbit.Length)))
        {
            var count = chunk.Length * orbit.Length;
            var at = PointBatch.Columns(Spans.Generate(count, i => turns[chunk[i / orbit.Length]] * orbit[i % orbit.Length]));
            var weights = Spans.Generate(count, i => masses[chunk[i / orbit.Length]]);
            Spans.AddScaled(sums, 1.0 / orbit.Length, Scattered.Sums(table, at[0], at[1], at[2], weights));
        }
        for (var odd = 1; odd <= degree && isAxial; odd += 2)
        {
            sums.AsSpan(HarmonicIndex.Span(odd)).Clear();
        }
        return left == Symmetry.None ? sums : left.Project(sums);
    }

    private static bool Ends(double[] series, double tail)
    {
        const int LastDegrees = 6;
        var degree = HarmonicIndex.Degree(series.Length - 1);
        return Spans.SumOfSquares(series.AsSpan(HarmonicIndex.Count(degree - LastDegrees))) <= tail * Spans.SumOfSquares(series);
    }

    private static double[] Tapered(double[] series, double taper)
    {
        double degree = HarmonicIndex.Degree(series.Length - 1);
        return Spans.Generate(series.Length, i => series[i] * Math.Exp(-taper * Math.Pow(HarmonicIndex.Degree(i) / degree, 2)));
    }
}
