using Zonal.Numerics;
using Zonal.Numerics.Dense;
using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>One shape as a scanner sees it. Errors are mean squares by degree, over the squared mean radius.</summary>
/// <param name="Name">The shape's name.</param>
/// <param name="Truth">Its own series.</param>
/// <param name="Radii">Along each ray, without noise.</param>
/// <param name="Aliasing">The error of the fit to those radii.</param>
/// <param name="Repeats">The error of each fit to noisy radii.</param>
internal sealed record Scan(string Name, Descriptor Truth, double[] Radii, double[] Aliasing, double[][] Repeats)
{
    public double MeanRadius => Truth.Radius!.Values[0];
}

/// <summary>Measures radii along a design's rays, with noise, and fits them by least squares with the design's weights.</summary>
internal sealed class Scanner
{
    public const int MaxDegree = 40;

    // Points times coefficients: the estimator takes 160 MB.
    private const int MostElements = 20_000_000;

    private readonly RayGrid truth;

    // coefficients x rays
    private readonly Matrix estimator;
    private readonly int seed;

    private Scanner(ImmutableArray<Observation> rays, int degree, Matrix estimator, double noise, int seed, int repeats) =>
        (Rays, Degree, truth, this.estimator, Noise, this.seed, Repeats) = (
            rays,
            degree,
            new(degree),
            estimator,
            noise,
            seed,
            repeats
        );

    public ImmutableArray<Observation> Rays { get; }

    public int Degree { get; }

    /// <summary>The standard deviation of a radius, over the mean radius.</summary>
    public double Noise { get; }

    public int Repeats { get; }

    /// <summary>The expected error that the noise adds to each degree.</summary>
    public double[] NoiseErrors =>
        ByDegree(Spans.Generate(estimator.Rows, i => Noise * Math.Sqrt(Spans.SumOfSquares(estimator.Row(i)))));

    public static Fin<Scanner> Of(Points design, int degree, double noise, int seed, int repeats) =>
        from _ in Outcomes.Require(
            !design.IsAxial,
            "a radius is measured along a direction, and these points are axes; leave out `axial=true`"
        )
        from rays in RobustSites.Held(design, Math.Min(1_000_000, MostElements / HarmonicIndex.Count(degree)))
        let z = new Regressors([.. rays.Select(ray => ray.Direction)], degree, isAxial: false)
        let weights = rays.Select(ray => ray.Weight).ToArray()
        from root in z.InverseRoot(z.Gram(weights))
        select new Scanner(rays, degree, Estimator(z, weights, root * root.Transposed), noise, seed, repeats);

    public Fin<Scan> Measure(string name, Shape shape) =>
        from _ in Outcomes.Require(
            shape.Mesh.TriangleCount > 0,
            "it is a point cloud, with no surface for a ray to meet; give a mesh"
        )
        from own in RadialExpansion.Of(name, shape, truth)
        let radii = Outermost(Sightlines.Of(shape.Mesh, shape.Centre))
        from __ in Outcomes.Require(!radii.Contains(0), "some rays from its centroid meet no surface; close its holes")
        let scan = new Scan(name, own, radii, [], [])
        select scan with
        {
            Aliasing = Errors(scan, radii),
            Repeats = Spans.Generate(Repeats, repeat => Errors(scan, Noisy(scan, repeat))),
        };

    /// <summary>The noise depends on the shape's name, so that the rest of an archive does not change it.</summary>
    public double[] Noisy(Scan scan, int repeat)
    {
        var random = new SplitMix(
            scan.Name.Aggregate(((ulong)seed << 32) + (ulong)repeat, (hash, letter) => SplitMix.Scramble(hash) + letter)
        );
        return Array.ConvertAll(scan.Radii, radius => radius + (Noise * scan.MeanRadius * random.Normal()));
    }

    private static Matrix Estimator(Regressors z, double[] weights, Matrix inverse)
    {
        var estimator = new Matrix(z.Columns, weights.Length);
        foreach (var (rows, block) in z.Blocks)
        {
            (inverse * block.WithRowsScaled(weights.AsSpan(rows)).Transposed).CopyTo(estimator.Slice(.., rows));
        }
        return estimator;
    }

    private static double[] ByDegree(double[] errors) =>
        Array.ConvertAll(Descriptor.AmplitudesOf(errors), amplitude => amplitude * amplitude);

    private double[] Errors(Scan scan, double[] radii) =>
        ByDegree(
            Array.ConvertAll(Spans.Subtracted(estimator * radii, scan.Truth.Radius!.Values), error => error / scan.MeanRadius)
        );

    // Each triangle meets only the rays within its longest side of a corner's height.
    private double[] Outermost(Sightlines view)
    {
        int[] order = [.. Enumerable.Range(0, Rays.Length).OrderBy(i => Rays[i].Direction.Z)];
        var rays = Array.ConvertAll(order, i => new Vec3(Rays[i].Direction.X, Rays[i].Direction.Y, Rays[i].Direction.Z));
        var (heights, radii) = (Array.ConvertAll(rays, ray => ray.Z), new double[rays.Length]);
        var (directions, distances, corners) = view;
        for (var t = 0; t < corners.Length; t += 3)
        {
            var (a, b, c) = (directions[corners[t]], directions[corners[t + 1]], directions[corners[t + 2]]);
            var (toA, toB, toC) = (distances[corners[t]], distances[corners[t + 1]], distances[corners[t + 2]]);
            var (facet, side) = (new Facet(a, b, c), Math.Max((b - a).Length, (c - a).Length));
            var reach = side < 1 ? side + 1e-7 : 3;
            var found = Array.BinarySearch(heights, a.Z - reach);
            for (
                var i = found < 0 ? ~found : found;
                !facet.IsEdgeOn(Facet.VertexSlack) && i < rays.Length && heights[i] <= a.Z + reach;
                i++
            )
            {
                if (facet.IsMetBy(rays[i], Facet.VertexSlack, out var shares))
                {
                    var distance = Math.Abs(facet.Volume / ((shares.X / toA) + (shares.Y / toB) + (shares.Z / toC)));
                    radii[order[i]] = Math.Max(radii[order[i]], Math.Min(distance, Math.Max(toA, Math.Max(toB, toC))));
                }
            }
        }
        return radii;
    }
}
