using System.Runtime.CompilerServices;
using Zonal.Numerics;
using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>
/// A solid in 196 numbers, by which its pose is found: the harmonics of its mass in four overlapping shells. They are a smoothed
/// picture of the solid at unit size, so the product of two signatures measures how well the solids overlap.
/// </summary>
/// <param name="Values">In the principal frame, by harmonic and then by shell. Their squares sum to 1.</param>
/// <param name="Frame">The principal frame.</param>
/// <param name="IsCloud">The axes of a cloud lean to where its points are dense, so they are a poor start.</param>
internal sealed record PoseSignature(double[] Values, PrincipalFrame Frame, bool IsCloud)
{
    public const int Degree = 6;
    public const int Harmonics = (Degree + 1) * (Degree + 1);
    public const int Shells = 4;
    public const int Length = Harmonics * Shells;

    // The shells peak at 0.5, 1, 1.5 and 2 radii of gyration. A ball ends at 1.29 and a rod at 1.73.
    private const double ShellWidth = 0.5;

    // In radii of gyration. A sixth of the shortest wave at the surface, so the midpoint rule is good to a few per cent of it.
    private const double LongestEdge = 0.2;
    private const int MostDivisions = 24;

    private static readonly Legendre Table = new(Degree);

    /// <summary>Of the mirror image that takes each point to its opposite.</summary>
    public PoseSignature Inverted =>
        this with
        {
            Values = SignatureTurns.Inverted(Values),
            Frame = Frame with { Skews = Array.ConvertAll(Frame.Skews, skew => -skew) },
        };

    public static Fin<PoseSignature> Of(Shape shape)
    {
        var (frame, isCloud) = (PrincipalFrame.Of(shape), shape.Mesh.TriangleCount == 0);
        var values = !(frame.Spreads[0] > 0) ? [] : isCloud ? OfCloud(shape, frame) : OfSolid(shape, frame);
        var norm = Math.Sqrt(Spans.SumOfSquares(values));
        if (!(norm > 0))
        {
            return Error.New("it has no extent, and so no axes");
        }
        Spans.Scale(values, 1 / norm);
        return new PoseSignature(values, frame, isCloud);
    }

    // A solid is the signed sum of the cones from its centre to its faces, however it is bent.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] OfSolid(Shape shape, PrincipalFrame frame)
    {
        var (cones, corners, scale) = (new Cones(), shape.Mesh.Corners, 1 / frame.Gyration);
        Vec3 Corner(int at) => scale * (Vec3.At(shape.Mesh.Coordinates, corners[at]) - shape.Centre);
        for (var at = 0; at < corners.Length; at += 3)
        {
            var a = Corner(at);
            var (u, v) = (Corner(at + 1) - a, Corner(at + 2) - a);
            var longest = Math.Sqrt(Math.Max((u - v).Dot(u - v), Math.Max(u.Dot(u), v.Dot(v))));
            var parts = (int)Math.Clamp(Math.Ceiling(longest / LongestEdge), 1, MostDivisions);
            (u, v) = (1.0 / parts * u, 1.0 / parts * v);
            var (volume, third) = (a.Dot(u.Cross(v)) / 6, 1.0 / 3 * (u + v));
            for (var i = 0; i < parts; i++)
            {
                for (var j = 0; i + j < parts; j++)
                {
                    var middle = a + (i * u) + (j * v) + third;
                    cones.Add(middle, volume);
                    if (i + j < parts - 1)
                    {
                        cones.Add(middle + third, volume);
                    }
                }
            }
        }
        return SignatureTurns.Turned(cones.Total(), frame.Turn);
    }

    // Evenly spread rays share their solid angles among the points that lie along them, so dense patches count no more.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] OfCloud(Shape shape, PrincipalFrame frame)
    {
        const double LeastCosine = 1 - (4.0 / CloudCentre.Rays);
        Vec3[] points =
        [
            .. CloudCentre
                .Sample(shape.Mesh)
                .Select(point => PrincipalFrame.Turned(frame.Turn, point - shape.Centre))
                .Where(point => point.Length > 0),
        ];
        var units = Array.ConvertAll(points, point => 1 / point.Length * point);
        var (ends, near) = (new List<(Vec3 End, double Volume)>(), new List<int>());
        for (var ray = 0; ray < CloudCentre.Rays && points.Length > 0; ray++)
        {
            var (along, nearest, highest) = (CloudCentre.Ray(ray), 0, double.NegativeInfinity);
            near.Clear();
            for (var i = 0; i < units.Length; i++)
            {
                var cosine = units[i].Dot(along);
                if (cosine > highest)
                {
                    (nearest, highest) = (i, cosine);
                }
                if (cosine > LeastCosine)
                {
                    near.Add(i);
                }
            }
            if (near.Count == 0)
            {
                near.Add(nearest);
            }
            ends.AddRange(near.Select(i => (points[i].Length * along, Math.Pow(points[i].Length, 3) / near.Count)));
        }
        // The mean square distance over a cone is three fifths of that at its end.
        var gyration = Math.Sqrt(0.6 * ends.Sum(cone => cone.Volume * cone.End.Dot(cone.End)) / ends.Sum(cone => cone.Volume));
        var cones = new Cones();
        ends.ForEach(cone => cones.Add(1 / gyration * cone.End, cone.Volume));
        return cones.Total();
    }

    /// <summary>Sums the harmonics of thin cones from the origin, a batch at a time.</summary>
    private sealed class Cones
    {
        private const int Batch = 1024;

        private readonly double[] x = new double[Batch];
        private readonly double[] y = new double[Batch];
        private readonly double[] z = new double[Batch];
        private readonly double[][] masses = Spans.Generate(Shells, _ => new double[Batch]);
        private readonly double[] sums = new double[Length];
        private int count;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add(Vec3 end, double volume)
        {
            var radius = end.Length;
            if (radius < 1e-12)
            {
                return;
            }
            (x[count], y[count], z[count]) = (end.X / radius, end.Y / radius, end.Z / radius);
            var cube = radius * radius * radius / 3;
            var (remaining, density, ramp) = (cube, volume / cube, Ramp(ShellWidth, radius));
            for (var shell = 0; shell < Shells; shell++)
            {
                var next = Ramp((shell + 2) * ShellWidth, radius);
                var beyond = shell == Shells - 1 ? 0 : (ramp - next) / ShellWidth;
                masses[shell][count] = density * (remaining - beyond);
                (remaining, ramp) = (beyond, next);
            }
            count++;
            if (count == Batch)
            {
                Flush();
            }
        }

        public double[] Total()
        {
            Flush();
            return sums;
        }

        // The integral of (s - start) s² from the start to the radius.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static double Ramp(double start, double radius)
        {
            var past = Math.Max(0, radius - start);
            return past * past * ((start * start / 2) + (past * ((2 * start / 3) + (past / 4))));
        }

        // Dividing by the root of a shell's volume makes the sum of squares an integral over space.
        private void Flush()
        {
            for (var shell = 0; shell < Shells; shell++)
            {
                var part = Scattered.SumsByRecurrence(Table, x.AsSpan(0, count), y, z, masses[shell]);
                for (var i = 0; i < Harmonics; i++)
                {
                    sums[(i * Shells) + shell] += part[i] / (shell + 1);
                }
            }
            count = 0;
        }
    }
}
