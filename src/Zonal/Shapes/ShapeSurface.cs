using System.Runtime.CompilerServices;
using Zonal.Numerics;
using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>A closed surface over the sphere, given by coefficients: one series for a radius, or three for x, y and z.</summary>
/// <param name="Series">Measured from the centre.</param>
/// <param name="Centre">In the shape's coordinates.</param>
internal sealed record ShapeSurface(HarmonicSeries[] Series, Vec3 Centre = default)
{
    // In radians. A central difference is then good to about nine digits at degree 100.
    private const double Step = 1e-6;

    public bool IsRadial => Series.Length == 1;

    public int Degree => Series[0].Degree;

    /// <summary>From the coefficients of one or three series, laid end to end.</summary>
    public static ShapeSurface OfRow(double[] row, int series) =>
        new([.. row.Chunk(row.Length / series).Select(values => new HarmonicSeries(values))]);

    public double[] Row() => [.. Series.SelectMany(series => series.Values)];

    public ShapeSurface CutAt(int degree) =>
        this with
        {
            Series = Array.ConvertAll(Series, series => new HarmonicSeries(series.Values[..HarmonicIndex.Count(degree)])),
        };

    /// <summary>The directions are unit vectors, as arrays of x, y and z. About the origin, points are linear in the row.</summary>
    public Vec3[] Points(double[][] directions)
    {
        var values = Array.ConvertAll(Series, series => series.At(directions));
        return Spans.Generate(values[0].Length, i => Centre + (IsRadial ? values[0][i] * At(directions, i) : At(values, i)));
    }

    /// <summary>Outward and of unit length, or zero where the surface has no tangent plane.</summary>
    public Vec3[] Normals(double[][] directions)
    {
        var centred = this with { Centre = default };
        Vec3[] Slopes(Func<Vec3, Vec3> tangent)
        {
            Vec3[] Moved(double step) =>
                centred.Points(
                    Columns(Spans.Generate(directions[0].Length, i => At(directions, i) + (step * tangent(At(directions, i)))))
                );
            return [.. Moved(Step).Zip(Moved(-Step), (ahead, behind) => ahead - behind)];
        }
        return [.. Slopes(at => at.Perpendicular).Zip(Slopes(at => at.Cross(at.Perpendicular)), (u, v) => u.Cross(v).Unit)];
    }

    /// <summary>Vertex i lies at the sphere's direction i. Raised counts the vertices at which a radius was not positive.</summary>
    public (Mesh Mesh, int Raised) On(RadialMesh sphere) =>
        IsRadial
            ? sphere.Surface(Series[0], (Centre.X, Centre.Y, Centre.Z))
            : (new(Positions.Flat(Points(sphere.Directions)), sphere.Corners), 0);

    public Mesh ToMesh(int resolution = 16) => On(new(resolution)).Mesh;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[][] Columns(ReadOnlySpan<Vec3> points)
    {
        var (x, y, z) = (new double[points.Length], new double[points.Length], new double[points.Length]);
        for (var i = 0; i < points.Length; i++)
        {
            (x[i], y[i], z[i]) = points[i];
        }
        return [x, y, z];
    }

    private static Vec3 At(double[][] columns, int i) => new(columns[0][i], columns[1][i], columns[2][i]);
}
