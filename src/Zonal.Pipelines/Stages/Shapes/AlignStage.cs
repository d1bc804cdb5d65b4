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

    public static readonly Stage Declaration = Stage
        .Named("align", "Centres each shape, and turns its longest axis to x and its shortest to z.")
        .Explained(
            "Third moments choose each axis's sign, and no shape is reflected. `ambiguous_pose` marks those whose axes or signs are nearly tied.",
            "readShapes \"*.ply\" |> align unitSize=true"
        )
        .With(UnitSize)
        .Taking(Kinds.Shapes, (Shapes shapes, Call call) => Outcomes.Ok(Aligned(shapes, call.Get(UnitSize))));

    private static Shapes Aligned(Shapes shapes, bool unitSize) =>
        shapes with
        {
            Items =
            [
                .. shapes.Items.Select(item =>
                    item with
                    {
                        Load = () => item.Load().Bind(shape => Alignment.Of(shape, unitSize)),
                    }
                ),
            ],
            IsPosed = true,
        };
}

public static partial class Pipeline
{
    public static IPipeline<Shapes> Align(this IPipeline<Shapes> shapes, bool unitSize = false) =>
        shapes.Then<Shapes>(AlignStage.Declaration, AlignStage.UnitSize.Is(unitSize));
}
