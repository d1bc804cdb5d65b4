using Zonal.Numerics;

namespace Zonal;

/// <summary>Turns a radius back into a surface, over the directions of a geodesic sphere.</summary>
internal sealed class RadialMesh
{
    // A radius at or below zero would turn triangles inside out, so it is raised to this share of the largest.
    private const double LeastRadius = 1e-3;

    private readonly double[][] directions;
    private readonly int[] corners;

    /// <summary>Cuts each edge of an icosahedron into <paramref name="resolution"/> parts: 20 times its square in triangles.</summary>
    public RadialMesh(int resolution)
    {
        var (poles, faces) = Icosahedron();
        var numbers = new Dictionary<long, int>();
        List<double>[] points =
        [
            [],
            [],
            [],
        ];
        int Vertex(int[] face, int i, int j)
        {
            int[] weights = [resolution - i - j, i, j];
            // The same for a point of an edge, from whichever face it is reached.
            var key = Enumerable
                .Range(0, 3)
                .Where(k => weights[k] > 0)
                .OrderBy(k => face[k])
                .Aggregate(0L, (sum, k) => (sum << 20) | ((long)face[k] << 16) | (long)weights[k]);
            if (numbers.TryAdd(key, numbers.Count))
            {
                // Sines of the weights space the points evenly along each edge's arc.
                var point = Spans.Generate(
                    3,
                    axis =>
                        Enumerable.Range(0, 3).Sum(k => Math.Sin(Math.Atan(2) * weights[k] / resolution) * poles[face[k]][axis])
                );
                var length = Math.Sqrt(Spans.SumOfSquares(point));
                for (var axis = 0; axis < 3; axis++)
                {
                    points[axis].Add(point[axis] / length);
                }
            }
            return numbers[key];
        }
        var triangles = new List<int>();
        foreach (var face in faces)
        {
            var at = Spans.Generate(resolution + 1, i => Spans.Generate(resolution + 1 - i, j => Vertex(face, i, j)));
            for (var i = 0; i < resolution; i++)
            {
                for (var j = 0; i + j < resolution; j++)
                {
                    triangles.AddRange(at[i][j], at[i + 1][j], at[i][j + 1]);
                    if (i + j + 1 < resolution)
                    {
                        triangles.AddRange(at[i + 1][j], at[i + 1][j + 1], at[i][j + 1]);
                    }
                }
            }
        }
        (directions, corners) = (Array.ConvertAll(points, axis => axis.ToArray()), [.. triangles]);
    }

    /// <summary>Of the vertices, as arrays of x, y and z.</summary>
    public double[][] Directions => directions;

    public int[] Corners => corners;

    /// <summary>About eleven vertices to the shortest wave.</summary>
    public static int ResolutionFor(int degree) => Math.Clamp(2 * degree, 16, 128);

    /// <summary>A closed mesh, wound outward.</summary>
    public static Mesh Of(HarmonicSeries radius, int resolution = 16) => new RadialMesh(resolution).Surface(radius).Mesh;

    /// <summary>Also the number of vertices at which the radius was not positive.</summary>
    public (Mesh Mesh, int Raised) Surface(HarmonicSeries radius, (double X, double Y, double Z) centre = default)
    {
        var radii = radius.At(directions);
        var least = LeastRadius * radii.Max(Math.Abs);
        double[] origin = [centre.X, centre.Y, centre.Z];
        return (
            new(
                Spans.Generate(
                    3 * radii.Length,
                    i => origin[i % 3] + ((radii[i / 3] > 0 ? radii[i / 3] : least) * directions[i % 3][i / 3])
                ),
                corners
            ),
            radii.Count(value => value <= 0)
        );
    }

    // The poles are 0 and 11; 1 to 5 and 6 to 10 are the northern and southern rings.
    private static (double[][] Vertices, int[][] Faces) Icosahedron()
    {
        static double[] OnRing(double turns, int side) =>
            [2 * double.CosPi(2 * turns) / Math.Sqrt(5), 2 * double.SinPi(2 * turns) / Math.Sqrt(5), side / Math.Sqrt(5)];
        return (
            [
                [0, 0, 1],
                .. Spans.Generate(5, i => OnRing(i / 5.0, 1)),
                .. Spans.Generate(5, i => OnRing((i + 0.5) / 5, -1)),
                [0, 0, -1],
            ],
            [
                .. from i in Enumerable.Range(0, 5)
                let next = (i + 1) % 5
                from face in new int[][]
                {
                    [0, 1 + i, 1 + next],
                    [1 + i, 6 + i, 1 + next],
                    [1 + next, 6 + i, 6 + next],
                    [11, 6 + next, 6 + i],
                }
                select face,
            ]
        );
    }
}
