using Zonal.Numerics;

namespace Zonal.Data;

/// <summary>Models of shapes from C#: making, saving, loading and applying them. Each does what the stage of its name does.</summary>
public static class ShapeModels
{
    private const string Saved = "aligned shapes, `pca` or `classify`";

    /// <summary>To a template, another archive or a model. By default a model's own choice of <paramref name="reflect"/> holds.</summary>
    public static Fin<Shapes> AlignTo(
        this Shapes shapes,
        IPoseReference reference,
        Expr? reflect = null,
        bool unitSize = false
    ) =>
        from hands in Hands.Of(shapes, reflect)
        from alignment in ShapePoses.To(reference, unitSize, reflect, PoseWork.Uncached)
        select ShapePoses.Aligned(shapes, alignment, hands);

    /// <summary>Each shape's mesh, after any alignment, or why it has none. They are made one at a time.</summary>
    public static IEnumerable<(string Name, Fin<Mesh> Mesh)> Meshes(this Shapes shapes) =>
        shapes.Items.Select(item => (item.Name, item.Load().Map(shape => shape.Mesh)));

    /// <summary>The table `shapes`, which after alignment has each pose and its doubt.</summary>
    public static Table ToTable(this Shapes shapes) => ShapeTables.Shapes(shapes);

    /// <summary>The alignment of shapes that were aligned.</summary>
    public static Fin<TrainedShapeModel> ToModel(this Shapes shapes) =>
        TrainedShapeModel.Of(shapes) is { } model
            ? model
            : Error.New("the shapes are not aligned, so they make no model; `Align` them");

    public static TrainedShapeModel ToModel(this Components components) => TrainedShapeModel.Of(components);

    public static TrainedShapeModel ToModel(this Classification classification) => TrainedShapeModel.Of(classification);

    /// <summary>Aligns and describes the shapes as the model's own were. A shape that cannot be is set aside.</summary>
    public static Fin<ShapePredictions> Predict(this TrainedShapeModel model, Shapes shapes, Expr? reflect = null) =>
        ShapePredictions.Of(model, shapes, reflect, (items, describe) => Workers.Map(items, describe));

    /// <summary>The model in a folder that `save` wrote, or in its model.parquet.</summary>
    public static Fin<TrainedShapeModel> Read(string path) =>
        ReadGroups(path)
            .Bind<TrainedShapeModel>(groups =>
                groups is [var only]
                    ? only.Model
                    : Error.New($"{path} holds a model for each of {groups.Length} groups; use ReadGroups")
            );

    /// <summary>The models that were saved after `groupBy`, each with its key as a table of one row.</summary>
    public static Fin<ImmutableArray<(Table Key, TrainedShapeModel Model)>> ReadGroups(string path) =>
        Open(path, Directory.GetCurrentDirectory())
            .Bind(Groups)
            .Map(groups => groups.Select(group => (Table.Of(group.Key.Cells), group.Model)).ToImmutableArray());

    /// <summary>Writes the one Parquet file that <see cref="Read"/> needs, and returns its number of rows.</summary>
    public static Fin<long> Write(TrainedShapeModel model, string path) =>
        TableFiles.WriteParquet(StoredShapeModel.Fields(model).ToTable(), path);

    internal static Fin<FileTable> Open(string path, string folder) => ModelFiles.Open(path, folder, "model", Saved);

    internal static Fin<ImmutableArray<(GroupKey Key, TrainedShapeModel Model)>> Groups(FileTable file) =>
        ModelFiles.Groups(file, "model", StoredShapeModel.Read);
}
