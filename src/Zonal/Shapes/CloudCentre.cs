using System.Numerics.Tensors;
using Zonal.Numerics;

namespace Zonal;

/// <summary>The centroid of the solid whose surface a cloud samples. The points' mean would lean to where they are dense.</summary>
internal static class CloudCentre
{
    public const int Rays = 1024;
    private const int MostPoints = 4096;
    private const int Rounds = 3;

    /// <summary>Each of a set of evenly spread rays takes the radius of the point nearest it, and stands for a thin cone.</summary>
    public static Vec3 Of(Mesh cloud)
    {
        var points = Sample(cloud);
        var count = points.Length;
        var centre = 1.0 / count * points.Aggregate((sum, point) => sum + point);
        var cosines = new double[count];
        for (var round = 0; round < Rounds; round++)
        {
            var offsets = Array.ConvertAll(points, point => point - centre);
            var units = Array.ConvertAll(offsets, offset => offset.Length > 0 ? 1 / offset.Length * offset : offset);
            var (moment, volume) = (default(Vec3), 0.0);
            for (var ray = 0; ray < Rays; ray++)
            {
                var along = Ray(ray);
                for (var i = 0; i < count; i++)
                {
                    cosines[i] = units[i].Dot(along);
                }
                var radius = offsets[TensorPrimitives.IndexOfMax<double>(cosines)].Length;
                (moment, volume) = (moment + (0.75 * Math.Pow(radius, 4) * along), volume + Math.Pow(radius, 3));
            }
            centre += 1 / volume * moment;
        }
        return centre;
    }

    /// <summary>Enough of a cloud's points to place it.</summary>
    public static Vec3[] Sample(Mesh cloud)
    {
        var count = Math.Min(cloud.VertexCount, MostPoints);
        // A golden-ratio stride does not fall into step with the rows of a scan.
        return Spans.Generate(
            count,
            i =>
                Positions.Of(cloud.Coordinates)[
                    count == cloud.VertexCount ? i : (int)(i * 0.6180339887498949 % 1 * cloud.VertexCount)
                ]
        );
    }

    public static Vec3 Ray(int ray)
    {
        var (z, turn) = (1 - (((2.0 * ray) + 1) / Rays), ray * Math.PI * (3 - Math.Sqrt(5)));
        return new(Math.Sqrt(1 - (z * z)) * Math.Cos(turn), Math.Sqrt(1 - (z * z)) * Math.Sin(turn), z);
    }
}
