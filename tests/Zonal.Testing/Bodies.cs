namespace Zonal.Testing;

/// <summary>Closed meshes whose harmonics are known.</summary>
internal static class Bodies
{
    /// <summary>The outer faces of a set of unit cubes, each named by its least corner.</summary>
    public static Mesh Blocks(params (int X, int Y, int Z)[] cells)
    {
        var corners = new List<double>();
        foreach (
            var (cell, axis, side) in cells.SelectMany(cell => Enumerable.Range(0, 6).Select(face => (cell, face / 2, face % 2)))
        )
        {
            int[] Moved(int along, int across, int up)
            {
                int[] point = [cell.X, cell.Y, cell.Z];
                (point[axis], point[(axis + 1) % 3], point[(axis + 2) % 3]) = (
                    point[axis] + along,
                    point[(axis + 1) % 3] + across,
                    point[(axis + 2) % 3] + up
                );
                return point;
            }
            if (Moved((2 * side) - 1, 0, 0) is var next && !cells.Contains((next[0], next[1], next[2])))
            {
                int[][] face =
                [
                    Moved(side, 0, 0),
                    Moved(side, 1, 0),
                    Moved(side, 1, 1),
                    Moved(side, 0, 0),
                    Moved(side, 1, 1),
                    Moved(side, 0, 1),
                ];
                corners.AddRange(
                    (side == 1 ? face : Enumerable.Reverse(face)).SelectMany(point => point).Select(value => (double)value)
                );
            }
        }
        return new([.. corners], [.. Enumerable.Range(0, corners.Count / 3)]);
    }

    /// <summary>The cells of a box, less some.</summary>
    public static Mesh Box(int x, int y, int z, params (int, int, int)[] without) =>
        Blocks([.. Enumerable.Range(0, x * y * z).Select(i => (i % x, i / x % y, i / x / y)).Except(without)]);

    /// <summary>It has 20 times the square of the resolution in triangles.</summary>
    public static Mesh Ellipsoid(double x, double y, double z, int resolution = 16) =>
        RadialMesh.Of(new([1]), resolution).Mapped(point => new(x * point.X, y * point.Y, z * point.Z));

    /// <summary>A smooth radius of degree 4 with no symmetry.</summary>
    public static HarmonicSeries Lumpy(double phase = 0) =>
        HarmonicSeries.Of(
            4,
            (degree, order) =>
                degree == 0 ? 1
                : degree == 1 ? 0
                : 0.1 / degree * Math.Sin(phase + (7 * degree) + (3 * order * order) + order)
        );

    /// <summary>The direction of the bump of an <see cref="Individual"/>.</summary>
    public static Vec3 BumpAt { get; } = new Vec3(1, 2, 2).Unit;

    /// <summary>One of a population of lumpy bodies. Its bump, of the height given, is a Gaussian of 0.25 radians.</summary>
    public static Mesh Individual(Numerics.SplitMix random, double bump = 0, double spread = 1, int resolution = 16)
    {
        var usual = Lumpy();
        var radius = HarmonicSeries.Of(
            6,
            (degree, order) =>
                (degree <= 4 ? usual[degree, order] : 0) + (degree == 1 ? 0 : spread * 0.01 * random.Normal() / (degree + 1))
        );
        return RadialMesh
            .Of(radius, resolution)
            .Mapped(point => point + (bump * Math.Exp(16 * (point.Unit.Dot(BumpAt) - 1)) * point.Unit));
    }

    public static Mesh Mapped(this Mesh mesh, Func<Vec3, Vec3> map) =>
        new(
            [.. Positions.Of(mesh.Coordinates).ToArray().Select(map).SelectMany(point => new[] { point.X, point.Y, point.Z })],
            [.. mesh.Corners]
        );

    public static Mesh Turned(this Mesh mesh, Rotation turn) =>
        mesh.Mapped(point => turn * new Direction(point.X, point.Y, point.Z) is var to ? new(to.X, to.Y, to.Z) : default);

    public static Rotation Turn(int number) =>
        Rotation.OfVector(2 * Math.Sin(number + 1), 2 * Math.Cos(3 * number), Math.Sin(7 * number));

    public static string AsObj(this Mesh mesh) =>
        string.Concat(
            mesh.Coordinates.Chunk(3)
                .Select(point => FormattableString.Invariant($"v {point[0]:F6} {point[1]:F6} {point[2]:F6}\n"))
                .Concat(mesh.Corners.Chunk(3).Select(face => $"f {face[0] + 1} {face[1] + 1} {face[2] + 1}\n"))
        );
}
