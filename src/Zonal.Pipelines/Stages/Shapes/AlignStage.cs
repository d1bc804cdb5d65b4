using Zonal.Data;

namespace Zonal.Pipelines;

[Listed(Topic.Shapes, 15)]
internal static class AlignStage
{
    public static readonly Parameter<bool> UnitSize = Parameter
        .Flag(
            "unitSize",
            "Whether to scale each solid to the volume of the unit ball, and each cloud to a root mean square radius of 1."
        )
        .Default(false);

    public static readonly Parameter<IPipeline<IPoseReference>> To = Parameter
        .Of(
            "to",
            ArgumentTypes.Result<IPoseReference>("shapes or a saved model"),
            "A template such as `(readShapes \"atlas.ply\")`, another archive, or what `readModel` loads. By default, the archive's own mean."
        )
        .Optional();

    public static readonly Parameter<Expr> Reflect = Parameter
        .Of(
            "reflect",
            ArgumentTypes.Formula with
            {
                Description = "true, false or a (condition)",
                Encode = condition => condition is Expr.Truth truth ? new Value.Truth(truth.Value) : new Value.Formula(condition),
            },
            "`true` mirrors each shape that then fits better. A condition on the labels, such as `(side = \"left\")`, mirrors the shapes that meet it."
        )
        .Optional();

    public static readonly Stage Declaration = Stage
        .Named("align", "Centres each shape, and turns it to the pose of the archive's mean, a template or a saved model.")
        .Explained(
            "The mean lies with its longest axis along x and its shortest along z; a template lies as in its file. "
                + "`pose_residual` says how far a shape is from the reference, and `ambiguous_pose` marks those that another pose fits nearly as well.",
            "readShapes \"*.ply\" |> align unitSize=true\nreadShapes \"*.ply\" |> align to=(readShapes \"atlas.ply\") reflect=true"
        )
        .With(UnitSize, To, Reflect)
        .Taking(Kinds.Shapes, (Shapes shapes, Call call) => Aligned(shapes, call));

    public static Expr? Reflection(Arguments arguments) => arguments.Has(Reflect) ? arguments.Get(Reflect) : null;

    private static Fin<Shapes> Aligned(Shapes shapes, Call call) =>
        from hands in Hands.Of(shapes, Reflection(call))
        from alignment in call.Has(To)
            ? ShapePoses.To(call.Result(To), call.Get(UnitSize), Reflection(call), PoseReferences.Work(call, call.Get(To).Step))
            : ShapePoses.ToMean(shapes, hands, call.Get(UnitSize), Reflection(call), PoseReferences.Work(call, call.Step.Input!))
        let _ = call.Cache?.Note(call.Step, shapes, call.Group.Identity, alignment)
        select ShapePoses.Aligned(shapes, alignment, hands);
}

public static partial class Pipeline
{
    public static IPipeline<Shapes> Align(this IPipeline<Shapes> shapes, bool unitSize = false) =>
        shapes.Then<Shapes>(AlignStage.Declaration, AlignStage.UnitSize.Is(unitSize));

    /// <summary>To the archive's mean, with left and right brought to one hand.</summary>
    /// <param name="shapes">The archive.</param>
    /// <param name="reflect">True, or a condition on the labels that the shapes to mirror meet.</param>
    /// <param name="unitSize">Whether to scale each shape to unit size.</param>
    public static IPipeline<Shapes> AlignReflecting(this IPipeline<Shapes> shapes, Expr reflect, bool unitSize = false) =>
        shapes.Then<Shapes>(AlignStage.Declaration, AlignStage.UnitSize.Is(unitSize), AlignStage.Reflect.Is(reflect));

    /// <summary>To a template, another archive or a saved model.</summary>
    public static IPipeline<Shapes> AlignTo(
        this IPipeline<Shapes> shapes,
        IPipeline<IPoseReference> reference,
        Expr? reflect = null,
        bool unitSize = false
    ) =>
        shapes.Then<Shapes>(
            AlignStage.Declaration,
            AlignStage.UnitSize.Is(unitSize),
            AlignStage.To.Is(reference),
            AlignStage.Reflect.Maybe(reflect)
        );
}
