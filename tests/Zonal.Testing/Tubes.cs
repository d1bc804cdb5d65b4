using Zonal.Numerics;

namespace Zonal.Testing;

/// <summary>Closed meshes that no radius can describe.</summary>
internal static class Tubes
{
    /// <summary>A tube of radius 1 with round ends, whose middle line is an arc of this length that turns through this angle.</summary>
    public static Mesh Bent(double length, double degrees, int around = 24, Func<double, double, double>? swelling = null)
    {
        var rings = (int)Math.Ceiling((length + Math.PI) * around / Math.Tau);
        Vec3 At(double ring, double turns)
        {
            // Measured along the surface from the start of the straight part.
            var way = (ring / rings * (length + Math.PI)) - (Math.PI / 2);
            var along = Math.Clamp(way, 0, length);
            var (beyond, radius) = Math.SinCos(way - along);
            radius *= swelling?.Invoke(along / length, turns) ?? 1;
            var (bend, (sin, cos)) = (
                length / double.DegreesToRadians(degrees),
                double.SinCosPi(degrees / 180 * ((along / length) - 0.5))
            );
            var (ahead, outward) = (new Vec3(cos, -sin, 0), new Vec3(sin, cos, 0));
            return ((bend + (radius * double.CosPi(2 * turns))) * outward)
                + (beyond * ahead)
                + new Vec3(0, -bend, radius * double.SinPi(2 * turns));
        }
        return Grid(
            rings,
            around,
            (ring, sector) => ring % rings == 0 ? At(ring, 0) : At(ring, (double)(sector % around) / around)
        );
    }

    /// <summary>The tube has radius 1, and its middle line this radius.</summary>
    public static Mesh Torus(double radius, int rings = 64, int around = 24) =>
        Grid(
            rings,
            around,
            (ring, sector) =>
            {
                var (turn, section) = (
                    double.SinCosPi(2.0 * (ring % rings) / rings),
                    double.SinCosPi(2.0 * (sector % around) / around)
                );
                return new((radius + section.CosPi) * turn.CosPi, (radius + section.CosPi) * turn.SinPi, section.SinPi);
            }
        );

    // Each face has its own corners, for welding to join.
    private static Mesh Grid(int rows, int columns, Func<int, int, Vec3> at)
    {
        (int Row, int Column)[] cell = [(0, 0), (1, 0), (1, 1), (0, 0), (1, 1), (0, 1)];
        var points = Spans.Generate(
            6 * rows * columns,
            i => at((i / 6 / columns) + cell[i % 6].Row, (i / 6 % columns) + cell[i % 6].Column)
        );
        return Welding.Exact(new(Positions.Flat(points), [.. Enumerable.Range(0, points.Length)]));
    }
}
