using Zonal.Data;

namespace Zonal.Pipelines;

[Listed(Topic.Points, 32)]
internal static class FlipStage
{
    public static readonly Parameter<Direction> Towards = Parameter
        .Of(
            "towards",
            AxisType.Direction3,
            "A rough direction of the polarity to keep, such as [declination, inclination]. By default it is the commoner one."
        )
        .Optional();

    public static readonly Stage Declaration = Stage
        .Named("flip", "Brings normal and reversed directions to one polarity.")
        .Explained(
            "A direction that is nearer the other end of the principal axis is replaced by its opposite. Tables with a row for "
                + "each point gain the column `flipped`. Correct for tilt first. Each group has its own axis, so give `towards` "
                + "to bring all groups to the same polarity.",
            "read \"sites.csv\" |> directions declination=dec inclination=inc |> flip towards=[0, 60]"
        )
        .With(Towards)
        .Taking<Points, Points>(Kinds.Points, Run);

    private static Fin<Points> Run(Points points, Call call) =>
        from axis in Polarity.KeptEnd(points, call.Maybe(Towards))
        select Polarity.FlippedTo(points.Marked("flipped", (batch, row) => axis.Flips(batch[row])), axis);
}

public static partial class Pipeline
{
    /// <summary>To the polarity nearer <paramref name="towards"/>, or else to the commoner one.</summary>
    public static IPipeline<Points> Flip(this IPipeline<Points> points, Direction? towards = null) =>
        points.Then<Points>(FlipStage.Declaration, FlipStage.Towards.Maybe(towards));
}
