using Zonal.Numerics;
using Zonal.Numerics.Separable;

namespace Zonal;

/// <summary>
/// Unit vectors of four or more coordinates. A harmonic is a Gegenbauer function of the angle from the last coordinate,
/// times a harmonic of the sphere one dimension down. A symmetry's axis is the last coordinate, unless it is given another.
/// </summary>
/// <param name="Labels">The coordinates' columns, which name them in results.</param>
/// <param name="IsAxial">Whether a vector and its negative are the same observation.</param>
internal sealed record HypersphereFactor(ImmutableArray<string> Labels, bool IsAxial) : Factor
{
    /// <summary>Beyond this the number of harmonics of a high degree overflows.</summary>
    public const int MaxWidth = 128;

    public override string Name => $"{Dimension}-sphere";

    public override int Width => Labels.Length;

    public override Axis[] Axes =>
        [.. Enumerable.Range(0, Dimension - 1).Select(i => new JacobiAxis((Dimension - i - 2) / 2.0)), new WaveAxis()];

    public bool Equals(HypersphereFactor? other) => IsAxial == other?.IsAxial && Labels.SequenceEqual(other.Labels);

    public override int GetHashCode() => Width;

    public override double Eigenvalue(int degree) => degree * (degree + Dimension - 1.0);

    public override double Multiplicity(int degree) => Harmonics(Dimension, degree);

    public override string? Refusal(Symmetry symmetry) =>
        symmetry.Name is not ("uniform" or "antipodal" or "axial" or "mirror")
            ? $"the {Name} has no `{symmetry.Name}` symmetry; it has `uniform`, `antipodal`, `axial` and `mirror`"
        : symmetry.Axis != Direction.North
        || (!symmetry.AxisVector.IsEmpty && (symmetry.AxisVector.Length != Width || symmetry.AxisVector.All(part => part == 0)))
            ? $"on the {Name}, `axis` is a vector of {Width} numbers, not all zero"
        : null;

    public override double Count(Symmetry symmetry, int degree) =>
        Lower(symmetry, degree) switch
        {
            var (from, step) when step == 1 && from == 0 => Multiplicity(degree),
            // The lower harmonics of every second degree up to k are as many as the monomials of degree k.
            (_, 2) => Monomials(Dimension, degree),
            var (from, _) => from == 0 ? 1 : 0,
        };

    public override IEnumerable<Combination> Functions(Symmetry symmetry, int degree) =>
        Lower(symmetry, degree) is var (first, step)
            ? Enumerable
                .Range(0, degree + 1)
                .Where(lower => lower >= first && (lower - first) % step == 0)
                .SelectMany(lower => Above(Dimension, degree, lower))
            : [];

    public override Func<double[], double[]> Angles(Symmetry symmetry) =>
        point =>
        {
            var (local, angles) = (Aligned(symmetry, point), new double[Dimension]);
            var radius = double.Hypot(local[0], local[1]);
            angles[^1] = Math.Atan2(local[1], local[0]);
            for (var i = 2; i < Width; radius = double.Hypot(radius, local[i++]))
            {
                angles[Dimension - i] = Math.Atan2(radius, local[i]);
            }
            return angles;
        };

    public override Func<double[], double[]> Point(Symmetry symmetry) =>
        angles =>
        {
            var (local, radius) = (new double[Width], 1.0);
            for (var i = Dimension; i >= 2; radius *= Math.Sin(angles[Dimension - i--]))
            {
                local[i] = radius * Math.Cos(angles[Dimension - i]);
            }
            (local[0], local[1]) = (radius * Math.Cos(angles[^1]), radius * Math.Sin(angles[^1]));
            return Aligned(symmetry, local);
        };

    public override IReadOnlyList<Func<double[], double[]>> Elements(Symmetry symmetry) =>
        symmetry.Name switch
        {
            "antipodal" => [point => point, point => Array.ConvertAll(point, part => -part)],
            "mirror" =>
            [
                point => point,
                point => Aligned(symmetry, point) is var local ? Aligned(symmetry, [.. local[..^1], -local[^1]]) : [],
            ],
            ModelEvidence.General => [point => point],
            _ => [],
        };

    protected override double[] Spun(Symmetry symmetry, double[] point, SplitMix random)
    {
        var local = Aligned(symmetry, point);
        var radius = Math.Sqrt(Spans.SumOfSquares(local.AsSpan(..^1)));
        return Aligned(
            symmetry,
            [.. Unit(Spans.Generate(Dimension, _ => random.Normal())).Select(part => radius * part), local[^1]]
        );
    }

    private static double Monomials(int variables, int degree) =>
        degree < 0 ? 0 : Math.Round(Enumerable.Range(1, variables - 1).Aggregate(1.0, (count, i) => count * (degree + i) / i));

    private static double Harmonics(int dimension, int degree) => Monomials(dimension, degree) + Monomials(dimension, degree - 1);

    private static IEnumerable<Combination> Above(int dimension, int degree, int lower) =>
        from below in dimension > 2
            ? Enumerable.Range(0, lower + 1).SelectMany(next => Above(dimension - 1, lower, next))
            : new[] { -lower, lower }
                .Distinct()
                .Select(order => Combination.Of(order == 0 ? 1 : Math.Sqrt(2), new AxisFunction(order)))
        select Combination.Of(1, new AxisFunction(degree - lower, lower, lower)).Times(below);

    // The reflection that swaps the axis with the last coordinate, or with its negative; it is its own inverse.
    private static double[] Aligned(Symmetry symmetry, double[] point)
    {
        double[] reflection = [.. symmetry.AxisVector],
            aligned = [.. point];
        if (reflection.Length > 0)
        {
            Numerics.Dense.Householder.Make(reflection, reflection.Length - 1);
            Numerics.Dense.Householder.Apply(reflection, aligned);
        }
        return aligned;
    }

    // The degrees of the lower sphere's harmonics that occur: from the first, in steps.
    private (int First, int Step) Lower(Symmetry symmetry, int degree) =>
        symmetry.Name switch
        {
            _ when degree % 2 == 1 && (IsAxial || symmetry.Name == "antipodal") => (int.MaxValue, int.MaxValue),
            "uniform" when degree > 0 => (int.MaxValue, int.MaxValue),
            "axial" => (0, int.MaxValue),
            "mirror" => (degree % 2, 2),
            _ => (0, 1),
        };
}
