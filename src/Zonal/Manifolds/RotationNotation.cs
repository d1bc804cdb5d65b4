using Zonal.Numerics;

namespace Zonal;

/// <summary>How rotations were written; results come back that way too.</summary>
/// <param name="Labels">The columns: three Euler angles, a quaternion from w, or a matrix by rows.</param>
/// <param name="Euler">The convention, for Euler angles.</param>
/// <param name="Period">A full turn in their unit.</param>
internal sealed record RotationNotation(ImmutableArray<string> Labels, EulerConvention? Euler = null, double Period = 360)
{
    public static RotationNotation Quaternion { get; } = new(["w", "x", "y", "z"]);

    public bool Equals(RotationNotation? other) =>
        other is not null && (Euler, Period) == (other.Euler, other.Period) && Labels.SequenceEqual(other.Labels);

    public override int GetHashCode() => Labels.Length;

    /// <summary>The rotation nearest to the numbers, which rounding may have left a little off one.</summary>
    public Rotation Read(double[] numbers) =>
        Euler is { } convention && 360 / Period is var scale
            ? convention.Read(scale * numbers[0], scale * numbers[1], scale * numbers[2])
            : RotationFactor.Of(numbers.Length == 4 ? Factor.Unit(numbers) : Nearest(numbers));

    public double[] Write(Rotation turn)
    {
        if (Euler is { } convention)
        {
            return Array.ConvertAll(convention.Write(turn), degrees => degrees * (Period / 360));
        }
        if (Labels.Length == 4)
        {
            return RotationFactor.Vector(turn);
        }
        var (x, y, z) = (turn * new Direction(1, 0, 0), turn * new Direction(0, 1, 0), turn * new Direction(0, 0, 1));
        return [x.X, y.X, z.X, x.Y, y.Y, z.Y, x.Z, y.Z, z.Z];
    }

    // Bar-Itzhack (2000): the leading eigenvector of a matrix that is 4 q q' for an exact rotation, so power steps converge at once.
    private static double[] Nearest(double[] m)
    {
        double[][] outer =
        [
            [1 + m[0] + m[4] + m[8], m[7] - m[5], m[2] - m[6], m[3] - m[1]],
            [m[7] - m[5], 1 + m[0] - m[4] - m[8], m[1] + m[3], m[2] + m[6]],
            [m[2] - m[6], m[1] + m[3], 1 - m[0] + m[4] - m[8], m[5] + m[7]],
            [m[3] - m[1], m[2] + m[6], m[5] + m[7], 1 - m[0] - m[4] + m[8]],
        ];
        var vector = outer[Enumerable.Range(0, 4).MaxBy(i => outer[i][i])];
        for (var step = 0; step < 6; step++)
        {
            var before = vector;
            vector = Array.ConvertAll(outer, row => Spans.Dot(row, before));
        }
        return Factor.Unit(vector);
    }
}
