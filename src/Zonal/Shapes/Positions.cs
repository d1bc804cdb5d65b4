using System.Runtime.InteropServices;

namespace Zonal;

/// <summary>A mesh's coordinates as points.</summary>
internal static class Positions
{
    public static ReadOnlySpan<Vec3> Of(ReadOnlySpan<double> coordinates) => MemoryMarshal.Cast<double, Vec3>(coordinates);

    public static double[] Flat(ReadOnlySpan<Vec3> points) => MemoryMarshal.Cast<Vec3, double>(points).ToArray();

    public static (Vec3 Least, Vec3 Most) Bounds(ReadOnlySpan<Vec3> points)
    {
        var (least, most) = (points[0], points[0]);
        foreach (var point in points)
        {
            least = new(Math.Min(least.X, point.X), Math.Min(least.Y, point.Y), Math.Min(least.Z, point.Z));
            most = new(Math.Max(most.X, point.X), Math.Max(most.Y, point.Y), Math.Max(most.Z, point.Z));
        }
        return (least, most);
    }
}
