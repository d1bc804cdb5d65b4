using Zonal.Data;

namespace Zonal.Pipelines;

[Listed(Topic.Statistics, 1)]
internal static class DescribeStage
{
    public static readonly Stage Declaration = Stage
        .Named(
            "describe",
            "Gives the mean direction with its confidence cone, the orientation tensor, the dipole and any girdle."
        )
        .Explained(
            "The mean of axes is their principal axis. Points along a great circle get its axis, such as a fold axis. "
                + "With weights, the effective count stands for n. Circles, rotations and "
                + "higher spheres get their own means and spreads, and a product those of each factor. "
                + "After `exposure`, or from counts, the figures are those of the whole distribution and not only of what was "
                + "seen.",
            "normals |> describe"
        )
        .With(AreaParameter.Area)
        .Taking(
            Kinds.Description,
            (Points points, Call call) => AreaParameter.Described(points, call, Description.Of).Map(WithSetting)
        );

    private static Description WithSetting(Description summary) =>
        summary.WithWarnings(CrystalSettings.Doubts(summary.Manifold, summary.Census));
}

public static partial class Pipeline
{
    public static IPipeline<Description> Describe(this IPipeline<Points> points) =>
        points.Then<Description>(DescribeStage.Declaration);
}
