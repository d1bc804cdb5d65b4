using Zonal.Data;
using Zonal.Reports;

namespace Zonal.Pipelines;

public static partial class Kinds
{
    private const string RejectedHelp = "The `path` of each item that was set aside, and the `reason`.";

    public static Kind<Shapes> Shapes { get; } =
        Kind.Of<Shapes>("shapes")
            .WithTable(
                "shapes",
                "For each `shape`: `volume`, `area`, whether it is `closed`, its `holes` and `hole_share`, `components`, `vertices`, `triangles`, `overhang`, whether it is `star_shaped`, its centre, and any labels.",
                ShapeTables.Shapes
            )
            .WithTable("rejected", RejectedHelp, shapes => ShapeTables.Rejected(ShapeSurvey.Of(shapes).Rejected))
            .WithTable("model", AlignmentHelp, shapes => StoredShapeModel.Table(TrainedShapeModel.Of(shapes)))
            .Shown(ShapeSections.Of)
            .Counted(shapes => shapes.Items.Length);

    public static Kind<Descriptors> Descriptors { get; } =
        Kind.Of<Descriptors>("descriptors")
            .WithTable(
                "shapes",
                "For each `shape`: `volume`, `area`, its repairs, how far it is from star-shaped, the `error` and `surface_error` of its series, and any labels.",
                ShapeTables.Shapes
            )
            .WithTable(
                "coefficients",
                "The series: `shape`, `degree`, `order`, `value`, and for `method=surface` the `axis`. Shells have none.",
                ShapeTables.Coefficients
            )
            .WithTable(
                "spectrum",
                "By `shape`, `degree` and any `shell` from 0: the `amplitude`, a root sum of squares that rotation does not change.",
                ShapeTables.Spectrum
            )
            .WithTable("rejected", RejectedHelp, descriptors => ShapeTables.Rejected(descriptors.Rejected))
            .WithTable("model", AlignmentHelp, descriptors => StoredShapeModel.Table(TrainedShapeModel.Of(descriptors)))
            .Shown(DescriptorSection.Of)
            .Counted(descriptors => descriptors.Items.Length);
}
