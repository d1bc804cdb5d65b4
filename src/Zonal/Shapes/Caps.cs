namespace Zonal;

/// <summary>
/// Surfaces that close a rim. A cap is the harmonic map of a disc onto the rim, by Poisson's integral: it is flat for a flat rim,
/// and saddle-shaped like a membrane for any other.
/// </summary>
internal static class Caps
{
    // It bounds the cost of a long rim. A cap is smooth, and needs no more.
    private const int MostRingVertices = 192;

    /// <summary>Adds vertices and triangles, which run against the rim. A plain bridge has no rings: it is a fan about the rim's centre of length.</summary>
    public static void Close(List<int> rim, List<double> coordinates, List<int> corners, bool withRings)
    {
        Vec3[] points =
        [
            .. rim.Select(vertex => new Vec3(
                coordinates[3 * vertex],
                coordinates[(3 * vertex) + 1],
                coordinates[(3 * vertex) + 2]
            )),
        ];
        var (turns, sum) = (new double[points.Length + 1], default(Vec3));
        for (var i = 0; i < points.Length; i++)
        {
            var next = points[(i + 1) % points.Length];
            var step = (next - points[i]).Length;
            (sum, turns[i + 1]) = (sum + (step / 2 * (points[i] + next)), turns[i] + step);
        }
        var length = turns[^1];
        int Add(Vec3 point)
        {
            coordinates.AddRange([point.X, point.Y, point.Z]);
            return (coordinates.Count / 3) - 1;
        }
        var outer = new Ring([.. rim], Array.ConvertAll(turns, turn => turn / length));
        var around = Math.Min(points.Length, MostRingVertices);
        var rings = withRings ? (int)(around / Math.Tau) : 1;
        var samples = rings > 1 ? Evenly(points, outer.Turns, 2 * around) : [];
        for (var ring = rings - 1; ring > 0; ring--)
        {
            var (radius, count) = ((double)ring / rings, around * ring / rings);
            var inner = new Ring(
                Numerics.Spans.Generate(count, i => Add(Harmonic(samples, radius, (double)i / count))),
                Numerics.Spans.Generate(count + 1, i => (double)i / count)
            );
            Stitch(outer, inner, corners);
            outer = inner;
        }
        var hub = Add(new(sum.X / length, sum.Y / length, sum.Z / length));
        for (var i = 0; i < outer.Vertices.Length; i++)
        {
            corners.AddRange([outer[i + 1], outer[i], hub]);
        }
    }

    private static Vec3[] Evenly(Vec3[] points, double[] turns, int count)
    {
        var (samples, side) = (new Vec3[count], 0);
        for (var i = 0; i < count; i++)
        {
            var turn = (double)i / count;
            while (turns[side + 1] <= turn)
            {
                side++;
            }
            var along = (turn - turns[side]) / (turns[side + 1] - turns[side]);
            samples[i] = points[side] + (along * (points[(side + 1) % points.Length] - points[side]));
        }
        return samples;
    }

    private static Vec3 Harmonic(Vec3[] samples, double radius, double turn)
    {
        var (sum, total) = (default(Vec3), 0.0);
        for (var i = 0; i < samples.Length; i++)
        {
            var weight = 1 / (1 + (radius * radius) - (2 * radius * Math.Cos(Math.Tau * (turn - ((double)i / samples.Length)))));
            (sum, total) = (sum + (weight * (samples[i] - samples[0])), total + weight);
        }
        return samples[0] + (1 / total * sum);
    }

    private static void Stitch(Ring outer, Ring inner, List<int> corners)
    {
        for (var (i, j) = (0, 0); i < outer.Vertices.Length || j < inner.Vertices.Length;)
        {
            var alongOuter = outer.MiddleAfter(i) <= inner.MiddleAfter(j);
            corners.AddRange([alongOuter ? outer[i + 1] : inner[j + 1], outer[i], inner[j]]);
            (i, j) = alongOuter ? (i + 1, j) : (i, j + 1);
        }
    }

    /// <summary>The turns say how far round each vertex lies, from 0, and end with 1.</summary>
    private sealed record Ring(int[] Vertices, double[] Turns)
    {
        public int this[int index] => Vertices[index % Vertices.Length];

        public double MiddleAfter(int index) =>
            index < Vertices.Length ? (Turns[index] + Turns[index + 1]) / 2 : double.PositiveInfinity;
    }
}
