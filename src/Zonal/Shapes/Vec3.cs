using System.Runtime.CompilerServices;

namespace Zonal;

/// <summary>A point or a step in space.</summary>
internal readonly record struct Vec3(double X, double Y, double Z)
{
    public double Length => Math.Sqrt(Dot(this));

    /// <summary>Zero stays zero.</summary>
    public Vec3 Unit
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Dot(this) > 0 ? 1 / Math.Sqrt(Dot(this)) * this : default;
    }

    /// <summary>One of the unit vectors at a right angle to this one.</summary>
    public Vec3 Perpendicular => (Math.Abs(X) > Math.Abs(Z) ? new Vec3(-Y, X, 0) : new Vec3(0, -Z, Y)).Unit;

    public static implicit operator Vec3((double X, double Y, double Z) point) => new(point.X, point.Y, point.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec3 operator +(Vec3 a, Vec3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec3 operator -(Vec3 a, Vec3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec3 operator *(double factor, Vec3 a) => new(factor * a.X, factor * a.Y, factor * a.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec3 At(double[] coordinates, int vertex) =>
        new(coordinates[3 * vertex], coordinates[(3 * vertex) + 1], coordinates[(3 * vertex) + 2]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(Vec3 other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec3 Cross(Vec3 other) =>
        new((Y * other.Z) - (Z * other.Y), (Z * other.X) - (X * other.Z), (X * other.Y) - (Y * other.X));
}
