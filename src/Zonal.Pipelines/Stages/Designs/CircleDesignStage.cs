using Zonal.Data;

namespace Zonal.Pipelines;

[Listed(Topic.Designs, 80)]
internal static class CircleDesignStage
{
    public static readonly Parameter<int> Degree = Parameter.Integer(
        "degree",
        0,
        Efficiency.MaxDegree,
        "The highest frequency of the Fourier series."
    );

    public static readonly Parameter<int> Count = Parameter
        .Integer("points", 1, HoelDesigns.MaxCirclePoints, "How many runs; 2 `degree` + 1 by default.")
        .Optional();

    public static readonly Stage Declaration = Stage
        .Named("circleDesign", "Says where to measure on a circle, for a Fourier series.")
        .Explained(
            "Equal steps make the largest prediction variance least, at every lower degree too. The columns are `angle`, in degrees, `weight`, and the design's checked `g_efficiency`.",
            "circleDesign degree=3 points=8"
        )
        .With(Degree, Count)
        .Making(
            Kinds.Table,
            call =>
                HoelDesigns
                    .Circle(call.Get(Degree), call.Maybe(Count) ?? (2 * call.Get(Degree)) + 1)
                    .Map(design => DesignTables.Flat(design, ["angle"]))
        );
}

public static partial class Pipeline
{
    public static IPipeline<Table> CircleDesign(int degree, int? points = null) =>
        Start<Table>(CircleDesignStage.Declaration, CircleDesignStage.Degree.Is(degree), CircleDesignStage.Count.Maybe(points));
}
