using System.Runtime.CompilerServices;
using Zonal.Numerics;

namespace Zonal;

/// <summary>The distance from a solid's centroid to its outermost surface, as a series.</summary>
internal static class RadialExpansion
{
    /// <summary>The most that the radius may add to a solid's volume by filling in what lies under its overhangs.</summary>
    public const double MostExcess = 0.25;

    private const double NotableError = 0.1;

    // For `surface_error`, whose standard error is then some 8%. More would cost as much as the series.
    private const int Samples = 128;

    private const string Remedy = "use `harmonics method=surface`, or `method=shells` if it has handles";

    public static Fin<Descriptor> Of(string name, Shape shape, RayGrid rays)
    {
        var view = Sightlines.Of(shape.Mesh, shape.Centre);
        var (overhang, winding) = view.SolidAngles();
        if (!(winding > 0.75))
        {
            return Error.New($"its centroid is not inside the solid, so it has no radius; {Remedy}");
        }
        var radii = new double[rays.Weights.Length];
        rays.Cast(view, new Outermost(radii));
        if (radii.Contains(0))
        {
            return Error.New("some rays from its centroid meet no surface; close its holes");
        }
        var (square, cube) = Means(radii, rays.Weights);
        var excess = overhang > 0 ? Math.Max(0, (4 * Math.PI / 3 * cube / shape.Volume) - 1) : 0;
        if (overhang > Sightlines.NegligibleOverhang && excess > MostExcess)
        {
            return Error.New(
                $"it is far from star-shaped: a radius would add {Wording.Rounded(100 * excess, 3)}% to its volume; {Remedy}"
            );
        }
        var series = rays.Analyse(radii);
        var errors = Descriptor.ErrorsOf(Descriptor.AmplitudesOf(series), square, series[0]);
        var points = Spans.Generate(view.Distances.Length, i => view.Distances[i] * view.Directions[i]);
        return Descriptor
            .OfRadius(name, shape, series, errors)
            .Noting(
                [
                    SurfaceDistance.Fact(points, points, view.Corners, new([new(series)]), Samples),
                    .. Sightlines.StarFacts(overhang),
                    new("excess_volume", excess),
                ],
                overhang > Sightlines.NegligibleOverhang
                    ? $"not star-shaped, so the radius follows the outermost surface; see `excess_volume`, or {Remedy}"
                    : null
            )
            .Noting(
                [],
                errors[^1] > NotableError
                    ? "the series misses the surface by over 10% of the mean radius; see `error`, and raise the degree or use `harmonics method=surface`"
                    : null
            );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Square, double Cube) Means(double[] radii, double[] weights)
    {
        double square = 0,
            cube = 0;
        for (var i = 0; i < radii.Length; i++)
        {
            var term = weights[i] * radii[i] * radii[i];
            square += term;
            cube += term * radii[i];
        }
        return (square, cube);
    }

    private readonly struct Outermost(double[] radii) : ICrossings
    {
        public static double Slack => Facet.VertexSlack;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(int ray, double distance, double sign, int side, Vec3 shares) =>
            radii[ray] = double.MaxNative(radii[ray], distance);
    }
}
