namespace Zonal.Pipelines;

[Listed(Topic.Designs, 10)]
internal static class DesignStage
{
    public static readonly Parameter<DesignKind> Family = Parameter
        .Choice<DesignKind>("kind", "Which design.")
        .Default(DesignKind.Gauss);

    public static readonly Parameter<int> Degree = Parameter.Integer(
        "degree",
        0,
        Efficiency.MaxDegree,
        "The degree of the series that will be fitted."
    );

    public static readonly Parameter<int> Count = Parameter
        .Integer("points", 1, Design.MaxSites, "How many runs there will be; the weights are rounded to them.")
        .Optional();

    public static readonly Parameter<int> Rings = Parameter
        .Integer("rings", 1, RingDesigns.MaxSide, "How many heights a product design has, poles included.")
        .Optional();

    public static readonly Parameter<int> Sectors = Parameter
        .Integer("sectors", 1, RingDesigns.MaxSide, "How many sites each ring has; 2 `degree` + 1 by default.")
        .Optional();

    public static readonly Stage Declaration = Stage
        .Named("design", "Says where to measure on the sphere.")
        .Explained(
            "A design is points with weights, and comes with its efficiencies. `grid` and `equalHeight` are the conventional designs, for comparison; the others are optimal by every criterion.",
            "design kind=gauss degree=7\ndesign kind=equalHeight degree=7 rings=10 sectors=36"
        )
        .With(Family, Degree, Count, Rings, Sectors)
        .Requiring(given =>
            Designs.Check(given.Get(Family), given.Get(Degree), given.Maybe(Count), given.Maybe(Rings), given.Maybe(Sectors))
        )
        .Making(
            Kinds.Design,
            call => Designs.Of(call.Get(Family), call.Get(Degree), call.Maybe(Count), call.Maybe(Rings), call.Maybe(Sectors))
        );
}

public static partial class Pipeline
{
    public static IPipeline<Design> Design(
        DesignKind kind,
        int degree,
        int? points = null,
        int? rings = null,
        int? sectors = null
    ) =>
        Start<Design>(
            DesignStage.Declaration,
            DesignStage.Family.Is(kind),
            DesignStage.Degree.Is(degree),
            DesignStage.Count.Maybe(points),
            DesignStage.Rings.Maybe(rings),
            DesignStage.Sectors.Maybe(sectors)
        );
}
