namespace Zonal;

/// <summary>How a shape becomes harmonics.</summary>
public enum ShapeMethod
{
    /// <summary>The radius about the centroid, for shapes that are nearly star-shaped.</summary>
    Radial,

    /// <summary>Concentric shells of the solid, for any topology.</summary>
    Shells,

    /// <summary>Series for x, y and z over a map of the surface to the sphere, for any closed shape without handles.</summary>
    Surface,
}

/// <summary>Describes any number of shapes, from any thread, with tables that are built once.</summary>
internal sealed class Describer(int degree, ShapeMethod method = ShapeMethod.Radial, int shells = Describer.DefaultShells)
{
    public const int MaxDegree = 128;
    public const int DefaultShells = 8;
    public const int MaxShells = 32;

    private readonly Lazy<RayGrid> rays = new(() => new(degree));
    private readonly Lazy<CloudExpansion> clouds = new(() => new(degree));

    public static Fin<Unit> Allows(int degree) =>
        Outcomes.Require(degree is >= 0 and <= MaxDegree, $"the degree must be from 0 to {MaxDegree} for shapes");

    public Fin<Descriptor> Describe(string name, Shape shape) =>
        method == ShapeMethod.Shells ? ShellExpansion.Of(name, shape, rays.Value, shells)
        : method == ShapeMethod.Surface ? SurfaceExpansion.Of(name, shape, rays.Value)
        : shape.Mesh.TriangleCount > 0 ? RadialExpansion.Of(name, shape, rays.Value)
        : degree <= CloudExpansion.MaxDegree ? clouds.Value.Of(name, shape)
        : Error.New($"points without faces are fitted to degree {CloudExpansion.MaxDegree} at most; lower the degree");
}
