namespace Zonal;

/// <summary>A place or a displacement among a mesh's coordinates.</summary>
internal readonly record struct MeshPoint(double X, double Y, double Z)
{
    public double Length => Math.Sqrt(Dot(this));

    public static MeshPoint operator +(MeshPoint a, MeshPoint b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static MeshPoint operator -(MeshPoint a, MeshPoint b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static MeshPoint operator *(double scale, MeshPoint a) => new(scale * a.X, scale * a.Y, scale * a.Z);

    public static ReadOnlySpan<MeshPoint> All(ReadOnlySpan<double> coordinates) =>
        System.Runtime.InteropServices.MemoryMarshal.Cast<double, MeshPoint>(coordinates);

    public static (MeshPoint Least, MeshPoint Most) Bounds(ReadOnlySpan<MeshPoint> points)
    {
        var (least, most) = (points[0], points[0]);
        foreach (var point in points)
        {
            least = new(
                double.MinNative(least.X, point.X),
                double.MinNative(least.Y, point.Y),
                double.MinNative(least.Z, point.Z)
            );
            most = new(double.MaxNative(most.X, point.X), double.MaxNative(most.Y, point.Y), double.MaxNative(most.Z, point.Z));
        }
        return (least, most);
    }

    public double Dot(MeshPoint other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);

    public MeshPoint Cross(MeshPoint other) =>
        new((Y * other.Z) - (Z * other.Y), (Z * other.X) - (X * other.Z), (X * other.Y) - (Y * other.X));
}
