namespace Zonal.Pipelines;

internal static class DecomposeStage
{
    public static readonly Parameter<Symmetry> Group = Parameter
        .Of("symmetry", ArgumentTypes.Choice(("axial", Symmetry.Axial)), "The symmetry to weigh.")
        .Default(Symmetry.Axial);

    public static readonly Parameter<Direction> Axis = Parameter
        .Of("axis", AxisType.Direction3, "The symmetry's axis.")
        .Default(Direction.North);

    public static readonly Parameter<int> Degree = Parameter
        .Integer("degree", 1, Decomposition.MaxDegree, "The highest degree in the energy table.")
        .Default(Decomposition.DefaultDegree);

    public static readonly Stage Declaration = Stage
        .Named("decompose", "Splits each degree's energy into the part with a symmetry and the rest.")
        .Explained("It also names the symmetry that `bayes` weighs downstream.", "cells |> decompose symmetry=axial axis=z")
        .With(Group, Axis, Degree)
        .Taking(
            Kinds.Decomposition,
            (Sample sample, Call call) => Decomposition.Of(sample, call.Get(Group).About(call.Get(Axis)), call.Get(Degree))
        );
}

public static partial class Pipeline
{
    public static IPipeline<Decomposition> Decompose(
        this IPipeline<Sample> sample,
        Symmetry symmetry,
        int degree = Decomposition.DefaultDegree
    ) =>
        sample.Then<Decomposition>(
            DecomposeStage.Declaration,
            DecomposeStage.Group.Is(symmetry.About(Direction.North)),
            DecomposeStage.Axis.Is(symmetry.Axis),
            DecomposeStage.Degree.Is(degree)
        );
}
