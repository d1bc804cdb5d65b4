using Zonal.Data;

namespace Zonal.Pipelines;

[Listed(Topic.Shapes, 90)]
internal static class ReconstructStage
{
    public static readonly Parameter<int> Degree = Parameter
        .Integer("degree", 0, 1000, "The highest degree to use; by default, all that there are.")
        .Optional();

    public static readonly Parameter<MeshFormat> Format = Parameter
        .Choice<MeshFormat>("format", "Of the files. `ply` and `stl` are binary, and `stl` has single precision.")
        .Default(MeshFormat.Obj);

    public static readonly Parameter<int> Resolution = Parameter
        .Integer(
            "resolution",
            1,
            256,
            "A mesh has 20 times its square in triangles. By default it is twice the degree, from 16 to 128."
        )
        .Optional();

    public static readonly Parameter<string> By = Parameter
        .Column("by", "A label: gives the mean shape of each of its groups.")
        .Optional();

    public static readonly Parameter<ImmutableArray<double>> Scores = Parameter
        .Of(
            "scores",
            ArgumentTypes.Number.List("[numbers]"),
            "Gives the shape with these scores on the first components, in the units of the table `scores`."
        )
        .Optional();

    public static readonly Parameter<IPipeline<Table>> At = Parameter
        .Result(
            "at",
            Kinds.Table,
            "Gives a shape for each row, from columns such as `pc1` and `pc3`, named by any column `shape`."
        )
        .Optional();

    public static readonly Stage Declaration = Stage
        .Named("reconstruct", "Turns harmonics back into closed meshes, which `save` writes.")
        .Explained(
            "Of descriptors it gives each shape, placed as it was described. Of components it gives `mean`, and each of the first "
                + "ten modes at 2 standard deviations either side, as `pc1-minus` and `pc1-plus`. Of a comparison it gives the mean shapes. A file is named after its shape, "
                + "with `_` for a `/` or an unusual character.",
            "readShapes \"scans/*.ply\" |> harmonics degree=15 |> reconstruct degree=8 format=stl |> save \"smooth\""
        )
        .With(Degree, Format, Resolution, By, Scores, At)
        .Requiring(Check)
        .Taking(
            Kinds.Reconstructions,
            (Descriptors descriptors, Call call) =>
                call.Maybe(By) is { } label
                    ? ShapeFeatures
                        .Of(descriptors, new() { Features = FeatureKind.Coefficients, Size = true })
                        .Bind(features => Built(ChosenSurfaces.Means(features, label), call))
                    : Reconstructions.Of(descriptors, call.Maybe(Degree), call.Maybe(Resolution), call.Get(Format))
        )
        .Taking(
            Kinds.Reconstructions,
            (Components components, Call call) =>
                call.Maybe(By) is { } label ? Built(ChosenSurfaces.Means(components.Scores, label), call)
                : call.Maybe(Scores) is { } scores ? Built(ChosenSurfaces.At(components.Scores, scores), call)
                : call.Has(At) ? Built(ChosenSurfaces.At(components.Scores, call.Result(At)), call)
                : Reconstructions.Of(components, call.Maybe(Degree), call.Maybe(Resolution), call.Get(Format))
        )
        .Taking(Kinds.Reconstructions, (ShapeComparison comparison, Call call) => Built(ChosenSurfaces.Means(comparison), call));

    private static Fin<Unit> Check(Arguments arguments)
    {
        var (input, chosen) = (arguments.Step.Input!.Kind, new Parameter[] { By, Scores, At }.Count(arguments.Has));
        return chosen > 1 ? Error.New("give only one of `by`, `scores` and `at`")
            : chosen > 0 && input.IsA(typeof(ShapeComparison))
                ? Error.New("after `compare` the meshes are its mean shapes; leave out `by`, `scores` and `at`")
            : Outcomes.Require(
                chosen == 0 || arguments.Has(By) || input.IsA(typeof(Components)),
                "scores are those of principal components; add `pca` before `reconstruct`"
            );
    }

    private static Fin<Reconstructions> Built(Fin<ChosenSurfaces> surfaces, Call call) =>
        surfaces.Bind(chosen => Reconstructions.Of(chosen, call.Maybe(Degree), call.Maybe(Resolution), call.Get(Format)));
}

public static partial class Pipeline
{
    public static IPipeline<Reconstructions> Reconstruct(
        this IPipeline<Descriptors> descriptors,
        int? degree = null,
        MeshFormat format = MeshFormat.Obj,
        int? resolution = null
    ) => Reconstructed(descriptors, degree, format, resolution);

    public static IPipeline<Reconstructions> Reconstruct(
        this IPipeline<Components> components,
        int? degree = null,
        MeshFormat format = MeshFormat.Obj,
        int? resolution = null
    ) => Reconstructed(components, degree, format, resolution);

    /// <summary>The mean shape of each group.</summary>
    public static IPipeline<Reconstructions> Reconstruct(
        this IPipeline<IComparedShapes> shapes,
        string by,
        int? degree = null,
        MeshFormat format = MeshFormat.Obj,
        int? resolution = null
    ) => Reconstructed(shapes, degree, format, resolution, ReconstructStage.By.Is(by));

    /// <summary>The shape with these scores on the first components.</summary>
    public static IPipeline<Reconstructions> Reconstruct(
        this IPipeline<Components> components,
        IEnumerable<double> scores,
        int? degree = null,
        MeshFormat format = MeshFormat.Obj,
        int? resolution = null
    ) => Reconstructed(components, degree, format, resolution, ReconstructStage.Scores.Is([.. scores]));

    /// <summary>A shape for each row of a table of scores.</summary>
    public static IPipeline<Reconstructions> Reconstruct(
        this IPipeline<Components> components,
        IPipeline<Table> at,
        int? degree = null,
        MeshFormat format = MeshFormat.Obj,
        int? resolution = null
    ) => Reconstructed(components, degree, format, resolution, ReconstructStage.At.Is(at));

    /// <summary>The mean shapes, with any covariates at their means.</summary>
    public static IPipeline<Reconstructions> Reconstruct(
        this IPipeline<ShapeComparison> comparison,
        int? degree = null,
        MeshFormat format = MeshFormat.Obj,
        int? resolution = null
    ) => Reconstructed(comparison, degree, format, resolution);

    private static IPipeline<Reconstructions> Reconstructed(
        IPipeline<object> source,
        int? degree,
        MeshFormat format,
        int? resolution,
        Argument? choice = null
    ) =>
        source.Then<Reconstructions>(
            ReconstructStage.Declaration,
            ReconstructStage.Degree.Maybe(degree),
            ReconstructStage.Format.Is(format),
            ReconstructStage.Resolution.Maybe(resolution),
            choice
        );
}
