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

    public static readonly Stage Declaration = Stage
        .Named("reconstruct", "Turns harmonics back into closed meshes, which `save` writes.")
        .Explained(
            "Of descriptors it gives each shape, placed as it was described. Of components it gives `mean`, and each of the first "
                + "ten modes at 2 standard deviations either side, as `pc1-minus` and `pc1-plus`. A file is named after its shape, "
                + "with `_` for a `/` or an unusual character.",
            "readShapes \"scans/*.ply\" |> harmonics degree=15 |> reconstruct degree=8 format=stl |> save \"smooth\""
        )
        .With(Degree, Format, Resolution)
        .Taking(
            Kinds.Reconstructions,
            (Descriptors descriptors, Call call) =>
                Reconstructions.Of(descriptors, call.Maybe(Degree), call.Maybe(Resolution), call.Get(Format))
        )
        .Taking(
            Kinds.Reconstructions,
            (Components components, Call call) =>
                Reconstructions.Of(components, call.Maybe(Degree), call.Maybe(Resolution), call.Get(Format))
        );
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

    private static IPipeline<Reconstructions> Reconstructed(
        IPipeline<object> source,
        int? degree,
        MeshFormat format,
        int? resolution
    ) =>
        source.Then<Reconstructions>(
            ReconstructStage.Declaration,
            ReconstructStage.Degree.Maybe(degree),
            ReconstructStage.Format.Is(format),
            ReconstructStage.Resolution.Maybe(resolution)
        );
}
