namespace Zonal.Pipelines;

/// <summary>The degree that points are judged at, which a design already knows.</summary>
internal static class DesignDegree
{
    public static readonly Parameter<int> Degree = Parameter
        .Integer("degree", 0, Efficiency.MaxDegree, "The degree of the series that will be fitted; a design's own by default.")
        .Optional();

    public static Fin<Unit> Require(Arguments arguments) =>
        Outcomes.Require(
            arguments.Has(Degree) || arguments.Step.Input?.Kind.IsA(typeof(Design)) == true,
            $"`{arguments.Step.Stage.Name}` needs `degree=`, the degree of the series that will be fitted"
        );

    public static int Of(Points points, Arguments arguments) => arguments.Maybe(Degree) ?? ((Design)points).Degree;
}
