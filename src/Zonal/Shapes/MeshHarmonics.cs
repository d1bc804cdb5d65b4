namespace Zonal;

/// <summary>One mesh or point cloud as harmonics.</summary>
public sealed class MeshHarmonics
{
    private readonly Descriptor descriptor;

    private MeshHarmonics(Descriptor descriptor) => this.descriptor = descriptor;

    /// <summary>The radius about <see cref="Centre"/>; null for shells.</summary>
    public HarmonicSeries? Radius => descriptor.Radius;

    public (double X, double Y, double Z) Centre => descriptor.Centre;

    /// <summary>NaN for a point cloud.</summary>
    public double Volume => descriptor.Facts.First(fact => fact.Name == "volume").Value;

    /// <summary>Of the faces that the mesh had; NaN for a point cloud.</summary>
    public double Area => descriptor.Facts.First(fact => fact.Name == "area").Value;

    /// <summary>By degree from 0: one row for the radius, or one for each shell from the innermost. Rotation changes none.</summary>
    public ImmutableArray<ImmutableArray<double>> Amplitudes =>
        [.. descriptor.Amplitudes.Select(row => ImmutableArray.Create(row))];

    /// <summary>The root mean square error of the radius cut off at each degree, over the mean radius. Empty for shells.</summary>
    public ImmutableArray<double> Errors => [.. descriptor.Errors];

    /// <summary>What was repaired, and whether the shape is only nearly star-shaped.</summary>
    public ImmutableArray<string> Warnings => descriptor.Warnings;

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
