namespace Zonal;

/// <summary>One mesh or point cloud as harmonics.</summary>
public sealed class MeshHarmonics
{
    private const int MostResolution = 256;

    private readonly Descriptor descriptor;

    private MeshHarmonics(Descriptor descriptor) => this.descriptor = descriptor;

    /// <summary>The radius about <see cref="Centre"/>; null for the other methods.</summary>
    public HarmonicSeries? Radius => descriptor.Radius;

    /// <summary>For <see cref="ShapeMethod.Surface"/>: x, y and z, measured from <see cref="Centre"/>. Empty for the other methods.</summary>
    public ImmutableArray<HarmonicSeries> Coordinates => [.. descriptor.Coordinates ?? []];

    /// <summary>The mean distance from the mesh to the series' surface, in the mesh's units. NaN for shells and point clouds.</summary>
    public double SurfaceError =>
        descriptor.Facts.Where(fact => fact.Name == "surface_error").Select(fact => fact.Value).FirstOrDefault(double.NaN);

    public (double X, double Y, double Z) Centre => descriptor.Centre;

    /// <summary>NaN for a point cloud.</summary>
    public double Volume => descriptor.Facts.First(fact => fact.Name == "volume").Value;

    /// <summary>Of the faces that the mesh had; NaN for a point cloud.</summary>
    public double Area => descriptor.Facts.First(fact => fact.Name == "area").Value;

    /// <summary>By degree from 0: one row for a surface, or one for each shell from the innermost. Rotation changes none.</summary>
    public ImmutableArray<ImmutableArray<double>> Amplitudes =>
        [.. descriptor.Amplitudes.Select(row => ImmutableArray.Create(row))];

    /// <summary>The root mean square error of the series cut off at each degree, over the mean radius or the root mean square one. Empty for shells.</summary>
    public ImmutableArray<double> Errors => [.. descriptor.Errors];

    /// <summary>What was repaired, and whether the shape is only nearly star-shaped.</summary>
    public ImmutableArray<string> Warnings => descriptor.Warnings;

    /// <summary>The series' surface, in 20 times the square of the resolution in triangles. Like vertices of two such meshes correspond.</summary>
    public Fin<Mesh> ToMesh(int resolution = 32) =>
        resolution is < 1 or > MostResolution ? Error.New($"the resolution must be from 1 to {MostResolution}")
        : descriptor.Surface is { } surface ? surface.ToMesh(resolution)
        : Error.New("shells keep only amplitudes, from which no surface can be rebuilt");

    /// <summary>Welds and orients the mesh first. It fails where the method would misdescribe the shape.</summary>
    public static Fin<MeshHarmonics> Of(
        Mesh mesh,
        int degree,
        ShapeMethod method = ShapeMethod.Radial,
        int shells = Describer.DefaultShells
    ) =>
        from _ in Describer.Allows(degree)
        from __ in Outcomes.Require(
            shells is >= 1 and <= Describer.MaxShells,
            $"there must be from 1 to {Describer.MaxShells} shells"
        )
        from shape in Shape.Of(mesh)
        from descriptor in new Describer(degree, method, shells).Describe("", shape)
        select new MeshHarmonics(descriptor);
}
