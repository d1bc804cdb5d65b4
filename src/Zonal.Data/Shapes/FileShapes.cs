namespace Zonal.Data;

/// <summary>A shape within a file that has been read.</summary>
/// <param name="Suffix">What tells it from the file's other shapes, such as #label2.</param>
/// <param name="Make">Builds and measures its surface.</param>
internal sealed record FileShape(string Suffix, Func<Fin<Shape>> Make)
{
    public static string PartSuffix(int index) => $"#part{index + 1}";
}

/// <summary>The shapes of one file, whether it is a mesh or a volume.</summary>
internal static class FileShapes
{
    public const int MostShapes = 20_000;

    public static ImmutableArray<string> Extensions { get; } = [.. MeshFiles.Extensions, .. VolumeFiles.Extensions];

    public static Fin<ImmutableArray<FileShape>> Of(InputFile file, ShapeOptions options) =>
        from shapes in VolumeFiles.IsVolume(file)
            ? VolumeFiles.Read(file, options.Threshold).Bind(volume => VolumeShapes.Of(volume, options))
        : Extensions.Contains(MeshFiles.ExtensionOf(file.Name)) ? MeshFiles.Read(file).Bind(mesh => OfMesh(mesh, file, options))
        : Error.New($"its name does not end in {Wording.Listed(Extensions, "or")}; convert it, or narrow the glob")
        from _ in Outcomes.Require(
            shapes.Length <= MostShapes,
            () =>
                $"it holds {Wording.Grouped(shapes.Length)} shapes, past the limit of {Wording.Grouped(MostShapes)} in a file; remove the specks"
        )
        select shapes;

    private static Fin<ImmutableArray<FileShape>> OfMesh(Mesh mesh, InputFile file, ShapeOptions options)
    {
        // OBJ has no header, so one that is cut short among its vertices looks like a cloud.
        var doubt =
            mesh.TriangleCount == 0 && MeshFiles.ExtensionOf(file.Name) == ".obj"
                ? "an OBJ file without faces was read as a point cloud; if it should have faces, it is cut short"
                : null;
        static ImmutableArray<FileShape> One(Func<Fin<Shape>> make) => [new("", make)];
        return mesh.TriangleCount == 0 || (options.Parts == ShapeParts.All && !options.Fill)
            ? One(() => Solids.Of(mesh, options.Cap).Map(shape => shape.Warned(doubt)))
            : MeshObjects
                .Of(mesh, options.Cap, largestOnly: options.Parts == ShapeParts.Largest)
                .Map(objects =>
                    options.Parts switch
                    {
                        ShapeParts.All => One(objects.Filled),
                        ShapeParts.Largest => One(() => objects.Largest(options.Fill)),
                        _ =>
                        [
                            .. Enumerable
                                .Range(0, objects.Count)
                                .Select(i => new FileShape(FileShape.PartSuffix(i), () => objects.Solid(i, options.Fill))),
                        ],
                    }
                );
    }
}
