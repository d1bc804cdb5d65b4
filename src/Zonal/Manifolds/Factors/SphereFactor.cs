using Zonal.Numerics;
using Zonal.Numerics.Separable;

namespace Zonal;

/// <summary>The ordinary sphere, with all its groups. Alone it has faster methods of its own; this form serves in products.</summary>
internal sealed record SphereFactor(Convention Convention, bool IsAxial) : Factor
{
    public override string Name => "sphere";

    public override int Width => 3;

    public override Axis[] Axes => [new JacobiAxis(0), new WaveAxis()];

    public static double[] Vector(Direction point) => [point.X, point.Y, point.Z];

    public override double Eigenvalue(int degree) => degree * (degree + 1.0);

    public override double Multiplicity(int degree) => (2 * degree) + 1;

    public override string? Refusal(Symmetry symmetry) =>
        symmetry.AxisVector.IsEmpty ? null : "on the sphere, `axis` is x, y, z, [lon, lat] or a vector of three numbers";

    // Past the first few hundred degrees, a finite group's share of each is constant enough.
    public override double Count(Symmetry symmetry, int degree) =>
        IsAxial && degree % 2 == 1 ? 0
        : degree <= 256 || symmetry.Group.Elements.Length <= 2 ? symmetry.Group.Dimension(degree)
        : Multiplicity(degree) / symmetry.Group.Elements.Length;

    public override IEnumerable<Combination> Functions(Symmetry symmetry, int degree)
    {
        var basis = symmetry.Group.Basis(degree);
        Combination Harmonic(int order) =>
            Combination.Of(
                order == 0 ? 1 : Math.Sqrt(2),
                new(degree - Math.Abs(order), Math.Abs(order), Math.Abs(order)),
                new(order)
            );
        return Enumerable
            .Range(0, IsAxial && degree % 2 == 1 ? 0 : basis.Rows)
            .Select(row =>
                Combination.Sum(
                    Enumerable.Range(0, basis.Columns).Select(column => (basis[row, column], Harmonic(column - degree)))
                )
            );
    }

    public override Func<double[], double[]> Angles(Symmetry symmetry) =>
        symmetry.Pose.Inverse is var back
            ? point =>
                back * Of(point) is var local
                    ? [Math.Atan2(double.Hypot(local.X, local.Y), local.Z), Math.Atan2(local.Y, local.X)]
                    : []
            : null!;

    public override Func<double[], double[]> Point(Symmetry symmetry) =>
        symmetry.Pose is var pose
            ? angles =>
                Vector(
                    pose
                        * new Direction(
                            Math.Sin(angles[0]) * Math.Cos(angles[1]),
                            Math.Sin(angles[0]) * Math.Sin(angles[1]),
                            Math.Cos(angles[0])
                        )
                )
            : null!;

    // Axial data need no elements of their own, as their kernels have only even degrees.
    public override IReadOnlyList<Func<double[], double[]>> Elements(Symmetry symmetry) =>
        [.. symmetry.Elements.Select(motion => (Func<double[], double[]>)(point => Vector(motion * Of(point))))];

    protected override double[] Spun(Symmetry symmetry, double[] point, SplitMix random) =>
        Vector(symmetry.Draw(random) * Of(point));

    private static Direction Of(double[] point) => new(point[0], point[1], point[2]);
}
