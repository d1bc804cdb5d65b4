using Zonal.Numerics;

namespace Zonal;

/// <summary>The coordinates that stand for one observation: both ends of an axis, both signs of a quaternion, and the images under imposed groups.</summary>
internal sealed class Equivalents
{
    private readonly (Range Span, Func<double[], double[]>[] Maps)[] factors;
    private readonly double[] slant;

    public Equivalents(Manifold manifold)
    {
        factors = [.. manifold.Factors.Select((factor, i) => (manifold.Span(i), Maps(factor)))];
        Count = factors.Aggregate(1.0, (count, factor) => count * factor.Maps.Length);
        slant = Spans.Generate(manifold.Width, i => 1 / Math.Sqrt(i + Math.PI));
    }

    /// <summary>Zero if an imposed group is continuous.</summary>
    public double Count { get; }

    public static bool HasNoSign(Factor factor) =>
        factor is { IsProjective: true } or SphereFactor { IsAxial: true } or HypersphereFactor { IsAxial: true };

    public Fin<Unit> RequireFinite(string what) =>
        Outcomes.Require(
            Count > 0,
            $"{what} takes only finite imposed symmetries; impose a `cN` in place of `axial`, or use `bayes`"
        );

    public double[][] Of(double[] point) =>
        factors.Aggregate(
            (double[][])
                [
                    [],
                ],
            (starts, factor) =>
                [
                    .. from map in factor.Maps
                    let own = map(point[factor.Span])
                    from start in starts
                    select (double[])[.. start, .. own],
                ]
        );

    public double[] Nearest(double[] point, double[] target) =>
        [
            .. factors.SelectMany(factor =>
                factor.Maps.Select(map => map(point[factor.Span])).MaxBy(image => Spans.Dot(image, target.AsSpan(factor.Span)))!
            ),
        ];

    /// <summary>The same one, whichever is given.</summary>
    public double[] Standard(double[] point) => Count == 1 ? point : Nearest(point, slant);

    public double[] Any(double[] point, SplitMix random) =>
        [.. factors.SelectMany(factor => factor.Maps[(int)(random.Uniform() * factor.Maps.Length)](point[factor.Span]))];

    private static Func<double[], double[]>[] Maps(Factor factor)
    {
        Func<double[], double[]>[] maps = factor is RotationFactor ? [.. factor.Elements(Symmetry.None)] : [point => point];
        return HasNoSign(factor)
            ? [.. maps, .. maps.Select(map => (Func<double[], double[]>)(point => Array.ConvertAll(map(point), part => -part)))]
            : maps;
    }
}
