using Zonal.Numerics;

namespace Zonal.Tests;

/// <summary>
/// A function on the sphere, the torus or the rotations, whose symmetry is the spin of one angle. Its asymmetry comes from a
/// midpoint rule in the angles, which shares nothing with the estimator.
/// </summary>
internal sealed record SpunTruth(string Name, bool IsDensity, Func<double[], double> Function)
{
    private const int Steps = 24;

    public Manifold Manifold => Manifolds.Named(Name);

    public Symmetry Symmetry => Name == "torus" ? Symmetry.Uniform.OnFactor(2) : Symmetry.Axial;

    /// <summary>A random symmetric function and a random general one, each times a size; for a density that is its log.</summary>
    public static SpunTruth Random(string name, bool isDensity, double symmetric, double general, SplitMix random)
    {
        Func<double[], double> Waves(int width)
        {
            var waves = Spans.Generate(
                3,
                k => (Along: Spans.Generate(width, _ => random.Normal()), Phase: Math.Tau * random.Uniform())
            );
            return features => waves.Sum(wave => Math.Cos(Spans.Dot(wave.Along, features) + wave.Phase));
        }
        var probe = At(name, 0.1, 0.2, 0.3);
        var (invariant, any) = (Waves(Invariants(name, probe).Length), Waves(Features(name, probe).Length));
        double Sum(double[] point) => (symmetric * invariant(Invariants(name, point))) + (general * any(Features(name, point)));
        return new(name, isDensity, point => isDensity ? Math.Exp(Sum(point)) : Sum(point));
    }

    public double Asymmetry()
    {
        var rings = Rings();
        var (mean, broken) = (rings.Average(ring => ring.Average()), rings.Average(ring => MeanSquare(ring, ring.Average())));
        var total = rings.Average(ring => MeanSquare(ring, mean));
        return broken < 1e-20 ? 0 : broken / total;
    }

    /// <summary>Points of the density, or values with noise of deviation 0.5.</summary>
    public Points Sample(int count, ulong seed)
    {
        var (ceiling, noise) = (1.1 * Rings().Max(ring => ring.Max()), new SplitMix(seed + 1_000_000));
        var points = Manifolds.Sample(Manifold, seed, count, IsDensity ? point => Function(point) / ceiling : null);
        return Points
            .On(
                Manifold,
                points,
                values: IsDensity ? null : [.. points.Select(point => Function(point) + (0.5 * noise.Normal()))]
            )
            .Ok();
    }

    public Fit Fit(int count, ulong seed) => Estimate.Bayes(Decomposition.Of(Sample(count, seed), Symmetry, 2).Ok()).Ok();

    private static double MeanSquare(double[] values, double about) => values.Average(value => Math.Pow(value - about, 2));

    // Each argument runs from 0 to 1, and the map keeps volume. The rotation is Rz(spin) Ry(tilt) Rz(other).
    private static double[] At(string name, double spin, double height, double other)
    {
        var (cos, sin) = (Math.Sqrt(height), Math.Sqrt(1 - height));
        return name switch
        {
            "sphere" => [2 * cos * sin * double.CosPi(2 * spin), 2 * cos * sin * double.SinPi(2 * spin), (2 * height) - 1],
            "torus" => [double.CosPi(2 * height), double.SinPi(2 * height), double.CosPi(2 * spin), double.SinPi(2 * spin)],
            _ =>
            [
                cos * double.CosPi(spin + other),
                -sin * double.SinPi(spin - other),
                sin * double.CosPi(spin - other),
                cos * double.SinPi(spin + other),
            ],
        };
    }

    // Of a rotation, the last row of its matrix, which a spin about z from the left leaves as it is.
    private static double[] Invariants(string name, double[] p) =>
        name switch
        {
            "sphere" => [2 * p[2]],
            "torus" => p[..2],
            _ =>
            [
                2 * ((p[1] * p[3]) - (p[0] * p[2])),
                2 * ((p[2] * p[3]) + (p[0] * p[1])),
                1 - (2 * ((p[1] * p[1]) + (p[2] * p[2]))),
            ],
        };

    private static double[] Features(string name, double[] p) =>
        name == "rotations" ? [.. from a in p from b in p select a * b] : p;

    private double[][] Rings() =>
        [
            .. from height in Enumerable.Range(0, 4 * Steps)
            from other in Enumerable.Range(0, Name == "rotations" ? Steps : 1)
            select Spans.Generate(
                Steps,
                spin => Function(At(Name, (double)spin / Steps, (height + 0.5) / (4 * Steps), (double)other / Steps))
            ),
        ];
}
