using Zonal.Data;

namespace Zonal.Pipelines;

[Listed(Topic.Estimates, 10)]
internal static class DecomposeStage
{
    public static readonly Parameter<int> Degree = Parameter
        .Integer("degree", 1, Decomposition.MaxDegree, "The highest degree in the energy table.")
        .Default(Decomposition.DefaultDegree);

    public static readonly Stage Declaration = Stage
        .Named("decompose", "Splits each degree's energy into the part with a symmetry and the rest.")
        .Explained(
            "It also names the symmetries that `bayes` weighs downstream. Of a fit it gives the invariant part and the residual as maps. Of shapes it gives how symmetric each one's radius is, and about which axis.",
            "cells |> decompose symmetry=axial axis=z\nnormals |> decompose symmetry=[axial, mirror, c3] axis=auto\nreadShapes \"*.ply\" |> decompose"
        )
        .With(SymmetryParameters.Groups.Default([Symmetry.Axial]))
        .With(SymmetryParameters.Placing)
        .With(Degree)
        .Requiring(arguments =>
            Outcomes.Require(
                !arguments.Step.Input!.Kind.IsA(typeof(Fit)) || SymmetryParameters.From(arguments).Length == 1,
                "a fit is split by one symmetry at a time; write a `decompose` for each"
            )
        )
        .Requiring(arguments =>
            arguments.Step.Input!.Kind.IsA(typeof(Shapes)) ? Describer.Allows(arguments.Get(Degree)) : Outcomes.Done
        )
        .Taking(
            Kinds.Decomposition,
            (Sample sample, Call call) => Decomposition.Of(sample, SymmetryParameters.From(call), call.Get(Degree))
        )
        .Taking(
            Kinds.FitDecomposition,
            (Fit fit, Call call) => FitDecomposition.Of(fit, SymmetryParameters.From(call)[0], call.Get(Degree))
        )
        .Taking(Kinds.ShapeDecomposition, (Descriptors descriptors, Call call) => Split(descriptors, call))
        .Taking(
            Kinds.ShapeDecomposition,
            (Shapes shapes, Call call) =>
                HarmonicsStage.Describe(call, shapes, new(call.Get(Degree))).Bind(descriptors => Split(descriptors, call))
        );

    // A scan's z may mean nothing, so the default axis comes with each shape's best one.
    private static ImmutableArray<Symmetry> ForShapes(ImmutableArray<Symmetry> named) =>
        named.Contains(Symmetry.Axial) ? named.Insert(0, Symmetry.Axial.AboutAnyAxis()) : named;

    private static Fin<ShapeDecomposition> Split(Descriptors descriptors, Call call) =>
        ShapeSymmetry
            .Of(descriptors.Items, ForShapes(SymmetryParameters.From(call)), call.Get(Degree))
            .Map(items => new ShapeDecomposition(descriptors, items));
}

public static partial class Pipeline
{
    public static IPipeline<Decomposition> Decompose(
        this IPipeline<Sample> sample,
        Symmetry symmetry,
        int degree = Decomposition.DefaultDegree
    ) => sample.Decompose([symmetry], degree);

    /// <exception cref="ArgumentException">The symmetries differ in their axis or twist.</exception>
    public static IPipeline<Decomposition> Decompose(
        this IPipeline<Sample> sample,
        IEnumerable<Symmetry> symmetries,
        int degree = Decomposition.DefaultDegree
    ) =>
        sample.Then<Decomposition>(
            DecomposeStage.Declaration,
            [.. SymmetryParameters.Of([.. symmetries]), DecomposeStage.Degree.Is(degree)]
        );

    public static IPipeline<FitDecomposition> Decompose(
        this IPipeline<Fit> fit,
        Symmetry symmetry,
        int degree = Decomposition.DefaultDegree
    ) =>
        fit.Then<FitDecomposition>(
            DecomposeStage.Declaration,
            [.. SymmetryParameters.Of([symmetry]), DecomposeStage.Degree.Is(degree)]
        );

    /// <summary>With no symmetry given, it is axial about each shape's best axis, and about z.</summary>
    public static IPipeline<ShapeDecomposition> Decompose(
        this IPipeline<Shapes> shapes,
        Symmetry? symmetry = null,
        int degree = Decomposition.DefaultDegree
    ) =>
        shapes.Then<ShapeDecomposition>(
            DecomposeStage.Declaration,
            [.. SymmetryParameters.Of([symmetry ?? Symmetry.Axial]), DecomposeStage.Degree.Is(degree)]
        );

    /// <summary>With no symmetry given, it is axial about each shape's best axis, and about z.</summary>
    public static IPipeline<ShapeDecomposition> Decompose(
        this IPipeline<Descriptors> descriptors,
        Symmetry? symmetry = null,
        int degree = Decomposition.DefaultDegree
    ) =>
        descriptors.Then<ShapeDecomposition>(
            DecomposeStage.Declaration,
            [.. SymmetryParameters.Of([symmetry ?? Symmetry.Axial]), DecomposeStage.Degree.Is(degree)]
        );
}
