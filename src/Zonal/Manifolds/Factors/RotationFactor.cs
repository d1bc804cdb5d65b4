using Zonal.Numerics;
using Zonal.Numerics.Separable;

namespace Zonal;

/// <summary>
/// The rotations, as unit quaternions (w, x, y, z) that take a body's coordinates to the fixed ones. The functions of degree
/// l are the entries of the matrix that turns the harmonics of degree l, so a group acts on its rows from the left, and on
/// its columns from the right.
/// </summary>
/// <param name="Specimen">Imposed from the left: a symmetry of the fixed frame.</param>
/// <param name="Crystal">Imposed from the right: a symmetry of the body.</param>
internal sealed record RotationFactor(Symmetry Specimen, Symmetry Crystal) : Factor
{
    public RotationNotation Notation { get; init; } = RotationNotation.Quaternion;

    public override string Name => "rotations";

    public override int Width => 4;

    public override Axis[] Axes => [new JacobiAxis(0), new WaveAxis(), new WaveAxis()];

    public override bool IsProjective => true;

    public static Rotation Of(double[] point) => new(point[0], point[1], point[2], point[3]);

    public static double[] Vector(Rotation turn) => [turn.W, turn.X, turn.Y, turn.Z];

    public override double Eigenvalue(int degree) => degree * (degree + 1.0);

    public override double Multiplicity(int degree) => Math.Pow((2 * degree) + 1, 2);

    public override string? Refusal(Symmetry symmetry) =>
        symmetry.Group.Elements.Any(motion => motion.Inverts)
            ? $"`{symmetry.Name}` is a reflection, which does not act on rotations; use `axial`, `uniform`, `cN`, `dN` or a polyhedral group"
        : !symmetry.AxisVector.IsEmpty ? "on rotations, `axis` is x, y, z, [lon, lat] or a vector of three numbers"
        : (symmetry.Side == Side.Left ? Specimen : Crystal) is var imposed && !Contains(symmetry, imposed)
            ? $"`{symmetry.Name}` does not contain the `{imposed.Name}` symmetry that is imposed on the same side; weigh it on the other `side`, or impose none"
        : null;

    public override double Count(Symmetry symmetry, int degree) =>
        Sides(symmetry) is var (left, right) ? (double)left.Group.Dimension(degree) * right.Group.Dimension(degree) : 0;

    public override IEnumerable<Combination> Functions(Symmetry symmetry, int degree)
    {
        var (left, right) = Sides(symmetry);
        (int Order, double Weight)[][] Vectors(Symmetry side) =>
            side.Group.Basis(degree) is var basis
                ? Spans.Generate(
                    basis.Rows,
                    row =>
                        Enumerable
                            .Range(0, basis.Columns)
                            .Select(column => (column - degree, Weight: basis[row, column]))
                            .Where(entry => Math.Abs(entry.Weight) > 1e-14)
                            .ToArray()
                )
                : [];
        var columns = Vectors(right);
        return from rows in Vectors(left)
               from column in columns
               select Combination.Sum(from m in rows from n in column select (m.Weight * n.Weight, Entry(degree, m.Order, n.Order)));
    }

    public override Func<double[], double[]> Angles(Symmetry symmetry)
    {
        var (left, right) = (Sides(symmetry).Left.Pose.Inverse, Sides(symmetry).Right.Pose);
        return point => (left * Of(point) * right).Euler is var (alpha, beta, gamma) ? [beta, alpha, gamma] : [];
    }

    public override bool SharesFrame(Symmetry symmetry) =>
        (symmetry.Side == Side.Left ? Specimen : Crystal) is var imposed
        && (imposed.Group == SymmetryGroup.Trivial || symmetry.Group == SymmetryGroup.Trivial || imposed.Pose == symmetry.Pose);

    public override Func<double[], double[]> Point(Symmetry symmetry)
    {
        var (left, right) = (Sides(symmetry).Left.Pose, Sides(symmetry).Right.Pose.Inverse);
        return angles => Vector(left * Rotation.OfEuler(angles[1], angles[0], angles[2]) * right);
    }

    public override IReadOnlyList<Func<double[], double[]>> Elements(Symmetry symmetry) =>
        [
            .. from left in Sides(symmetry).Left.Elements
            from right in Sides(symmetry).Right.Elements
            select (Func<double[], double[]>)(point => Vector(left.Turn * Of(point) * right.Turn)),
        ];

    // The functions of degree l are the harmonics of degree 2l on the sphere of quaternions.
    public override double[] Zonal(double[] variances) =>
        Spans.Generate((2 * variances.Length) - 1, k => k % 2 == 0 ? variances[k / 2] * Multiplicity(k / 2) : 0);

    protected override double[] Spun(Symmetry symmetry, double[] point, SplitMix random) =>
        Vector(Sides(symmetry).Left.Draw(random).Turn * Of(point) * Sides(symmetry).Right.Draw(random).Turn);

    // A generic function that has the one symmetry has the other too.
    private static bool Contains(Symmetry larger, Symmetry smaller)
    {
        var random = new SplitMix(1);
        var invariant = larger.Project(HarmonicSeries.Of(15, (_, _) => random.Normal()).Values);
        return Spans.SumOfSquares(Spans.Subtracted(smaller.Project(invariant), invariant)) < 1e-12;
    }

    // An entry of the real matrix of Rz(α) Ry(β) Rz(γ), scaled to mean square 1; a negative order is a sine. Ry keeps cosines and
    // sines apart, and its two blocks are the sum and the difference of Wigner's d(m, n) and d(m, -n).
    private static Combination Entry(int degree, int row, int column)
    {
        int m = Math.Abs(row),
            n = Math.Abs(column);
        var scale = ((m + n) % 2 == 0 ? 1 : -1) * (m == 0 ? Math.Sqrt(0.5) : 1) * (n == 0 ? Math.Sqrt(0.5) : 1);
        Combination Wigner(int second) =>
            Combination.Of(
                second < m && (m - second) % 2 != 0 ? -1 : 1,
                new AxisFunction(degree - Math.Max(m, n), Math.Abs(m - second), Math.Abs(m + second))
            );
        Combination Block(int sign, int alpha, int gamma) =>
            Combination
                .Sum([(scale, Wigner(n)), (sign * scale * (n % 2 == 0 ? 1 : -1), Wigner(-n))])
                .Times(Combination.Of(1, new(alpha), new(gamma)));
        return Combination.Sum([
            (column < 0 ? -1 : 1, Block(1, row, column)),
            (
                m == 0 || n == 0 ? 0
                : row < 0 ? 1
                : -1,
                Block(-1, -row, -column)
            ),
        ]);
    }

    private (Symmetry Left, Symmetry Right) Sides(Symmetry symmetry) =>
        symmetry.Group == SymmetryGroup.Trivial ? (Specimen, Crystal)
        : symmetry.Side == Side.Left ? (symmetry, Crystal)
        : (Specimen, symmetry);
}
