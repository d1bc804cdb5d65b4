using System.Runtime.CompilerServices;
using Zonal.Numerics;
using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>A closed surface as three series, for x, y and z, over a one-to-one map to the sphere.</summary>
internal static class SurfaceExpansion
{
    public static Fin<Descriptor> Of(string name, Shape shape, RayGrid rays)
    {
        if (shape.Mesh.TriangleCount == 0)
        {
            return Error.New("points without faces have no surface to map; use `harmonics method=radial`");
        }
        var view = Sightlines.Of(shape.Mesh, shape.Centre);
        var radii = new double[rays.Weights.Length];
        rays.Cast(view, new Outermost(radii));
        var radius = new HarmonicSeries(rays.Analyse(radii));
        var grid = RingGrid.Gauss((2 * radius.Degree) + 2);
        var (x, y, z) = grid.Points();
        var points = ShapeSurface.Columns(new ShapeSurface([radius]).Points([x, y, z]));
        return Descriptor.OfCoordinates(
            name,
            shape,
            Array.ConvertAll(points, axis => grid.Analyse(new(axis, grid.Rings, grid.Sectors), radius.Degree)),
            new double[radius.Degree + 1]
        );
    }

    private readonly struct Outermost(double[] radii) : ICrossings
    {
        public static double Slack => Facet.VertexSlack;

        public void Add(int ray, double distance, double sign) => radii[ray] = double.MaxNative(radii[ray], distance);
    }
}
