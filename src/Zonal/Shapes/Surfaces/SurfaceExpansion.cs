using System.Runtime.CompilerServices;
using Zonal.Numerics.Dense;
using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>A closed surface as three series, for x, y and z, over a one-to-one map to the sphere.</summary>
internal static class SurfaceExpansion
{
    private const double NotableError = 0.1;

    // For `surface_error`, whose standard error is then some 4%.
    private const int Samples = 512;

    // The firmness of the registration over that of a ball as thick as the shape. A rod has about 1, and a tight coil nearly 0.
    private const double LeastMargin = 0.1;

    public static Fin<Descriptor> Of(string name, Shape shape, RayGrid rays) =>
        from _ in Outcomes.Require(
            shape.Mesh.TriangleCount > 0,
            "points without faces have no surface to map; use `harmonics method=radial`"
        )
        from outer in OuterSurface.Of(shape)
        from surface in HandleMending.Of(EdgeSplitting.Of(outer.Surface))
        from map in SphereMap.Of(surface)
        from points in OnRays(surface, map.Directions, rays)
        select Described(
                name,
                shape with
                {
                    Centre = (outer.Centre.X, outer.Centre.Y, outer.Centre.Z),
                },
                outer,
                surface,
                map.Directions,
                points,
                rays
            )
            .Noting(
                [],
                map.IsSettled
                    ? null
                    : "the map to the sphere did not settle, as happens for very long or thin limbs, so its points correspond only roughly"
            )
            .Noting(
                [new("handles", outer.Surface.Handles) { IsCount = true }],
                outer.Surface.Handles > 0 ? "small handles or tunnels were mended; see `handles`" : null
            )
            .Noting(
                [new("omitted_volume", outer.Omitted)],
                outer.Omitted > 0
                    ? "only the outer surface of the largest part is described; see `omitted_volume`, or use `harmonics method=shells`"
                    : null
            );

    private static Descriptor Described(
        string name,
        Shape shape,
        OuterSurface outer,
        HalfEdges surface,
        Vec3[] directions,
        Vec3[] points,
        RayGrid rays
    )
    {
        var series = Array.ConvertAll(ShapeSurface.Columns(points), rays.Analyse);
        var distance = SurfaceDistance.Fact(
            surface.Points,
            directions,
            surface.Corners,
            new(Array.ConvertAll(series, axis => new HarmonicSeries(axis))),
            Samples
        );
        var (turn, firmness) = Registration(series);
        var margin = firmness / (2 * Math.Sqrt(3) * outer.Volume / surface.Area);
        var square = points.Select((point, ray) => rays.Weights[ray] * point.Dot(point)).Sum();
        var descriptor = Descriptor.OfCoordinates(name, shape, Array.ConvertAll(series, turn.Turn), square);
        return descriptor
            .Noting(
                [distance, new("area_distortion", AreaDistortion(surface, directions))],
                descriptor.Errors[^1] > NotableError
                    ? "the series misses the surface by over 10% of its size; see `error`, and raise the degree"
                    : null
            )
            .Noting(
                [new("map_margin", margin)],
                margin < LeastMargin
                    ? "the shape is so curled that its points may not correspond to those of others, so compare amplitudes and not coefficients; see `map_margin`"
                    : null
            );
    }

    private static Fin<Vec3[]> OnRays(HalfEdges surface, Vec3[] directions, RayGrid rays)
    {
        var (points, ones) = (new Vec3[rays.Weights.Length], new double[directions.Length]);
        Array.Fill(points, new(double.NaN, 0, 0));
        Array.Fill(ones, 1);
        rays.Cast(new(directions, ones, surface.Corners), new Preimages(surface, points));
        return Array.TrueForAll(points, point => double.IsFinite(point.X))
            ? points
            : Error.New("its map to the sphere has a gap; remesh it, or use `harmonics method=shells`");
    }

    // The turn of the sphere that brings each direction closest to its own point of the shape, in the mean. It depends on degree 1
    // alone, and is an eigenvector (Horn 1987). The gap to the next eigenvalue says how firmly it is held.
    private static (Rotation Turn, double Firmness) Registration(double[][] series)
    {
        Vec3 Moment(int order) =>
            new(
                series[0][HarmonicIndex.Of(1, order)],
                series[1][HarmonicIndex.Of(1, order)],
                series[2][HarmonicIndex.Of(1, order)]
            );
        var (x, y, z) = (Moment(1), Moment(-1), Moment(0));
        double[][] rows =
        [
            [x.X + y.Y + z.Z, y.Z - z.Y, z.X - x.Z, x.Y - y.X],
            [y.Z - z.Y, x.X - y.Y - z.Z, x.Y + y.X, z.X + x.Z],
            [z.X - x.Z, x.Y + y.X, y.Y - x.X - z.Z, y.Z + z.Y],
            [x.Y - y.X, z.X + x.Z, y.Z + z.Y, z.Z - x.X - y.Y],
        ];
        var (values, vectors) = SymmetricEigen.Of(Matrix.OfRows(rows, 4));
        return (new(vectors[3, 0], vectors[3, 1], vectors[3, 2], vectors[3, 3]), (values[3] - values[2]) / 2);
    }

    // The share of the area that would have to move for the map to be exactly even.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double AreaDistortion(HalfEdges surface, Vec3[] directions)
    {
        var mapped = surface with { Points = directions };
        var (area, mappedArea, sum) = (surface.Area, mapped.Area, 0.0);
        for (var face = 0; face < surface.FaceCount; face++)
        {
            sum += Math.Abs((surface.Normal(face).Length / area) - (mapped.Normal(face).Length / mappedArea));
        }
        return sum / 4;
    }

    private readonly struct Preimages(HalfEdges surface, Vec3[] points) : ICrossings
    {
        public static double Slack => Facet.VertexSlack;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(int ray, double distance, double sign, int side, Vec3 shares)
        {
            var (a, b, c) = (
                surface.Points[surface.Corners[side]],
                surface.Points[surface.Corners[side + 1]],
                surface.Points[surface.Corners[side + 2]]
            );
            var (u, v, w) = (Math.Abs(shares.X), Math.Abs(shares.Y), Math.Abs(shares.Z));
            points[ray] = 1 / (u + v + w) * ((u * a) + (v * b) + (w * c));
        }
    }
}
