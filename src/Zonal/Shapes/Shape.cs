namespace Zonal;

/// <summary>One item of an archive, ready to be described.</summary>
/// <param name="Mesh">Welded, wound outward, and with small holes bridged; or a point cloud.</param>
/// <param name="Volume">NaN for a point cloud.</param>
/// <param name="Area">Of the faces that the file had; NaN for a point cloud.</param>
/// <param name="Centre">The solid's centroid; for a cloud, an estimate of it; for measured radii, their origin.</param>
internal sealed record Shape(Mesh Mesh, double Volume, double Area, (double X, double Y, double Z) Centre)
{
    /// <summary>Further columns of the shapes table, such as whether the mesh was closed. Later stages add theirs.</summary>
    public ImmutableArray<ShapeFact> Facts { get; init; } = [];

    public ImmutableArray<string> Warnings { get; init; } = [];

    /// <summary>Welds, orients and measures a mesh, or says why it bounds no solid.</summary>
    public static Fin<Shape> Of(Mesh mesh) => Solids.Of(mesh);

    /// <summary>With those of the warnings that are not null.</summary>
    public Shape Warned(params IEnumerable<string?> warnings) =>
        this with
        {
            Warnings = [.. Warnings, .. warnings.OfType<string>()],
        };
}

/// <summary>A number about one shape; a flag is 0 or 1.</summary>
internal readonly record struct ShapeFact(string Name, double Value, bool IsFlag = false)
{
    /// <summary>Whether its column holds integers.</summary>
    public bool IsCount { get; init; }
}
