namespace Zonal.Pipelines;

internal static class BayesStage
{
    public static readonly Parameter<Link> Link = Parameter
        .Choice<Link>("link", "`identity` is the histospline of Angers and Kim.")
        .Optional();

    public static readonly Parameter<double> Belief = Parameter
        .Number("p", "The probability of the symmetry before the data.")
        .Where(p => p is > 0 and < 1, "a number strictly between 0 and 1")
        .Default(new BayesOptions().PriorSymmetric);

    public static readonly Parameter<int> Truncation = Parameter
        .Integer("truncation", 1, Estimate.MaxTruncation, "Fixes the truncation level; by default 1 to 10 are averaged.")
        .Optional();

    public static readonly Parameter<bool> Tail = Parameter
        .Of(
            "tail",
            ArgumentTypes.Choice(("keep", true), ("drop", false)),
            "Whether the estimate includes the degrees above the truncation level."
        )
        .Default(true);

    public static readonly Parameter<CellNoise> Noise = Parameter
        .Choice<CellNoise>("noise", "`area` weights each cell by its area; `equal` weights all alike, as the paper does.")
        .Default(CellNoise.Area);

    public static readonly Parameter<int> Degree = Parameter
        .Integer("degree", 2, DensityModel.MaxDegree, "Where the series ends; by default it is chosen.")
        .Optional();

    public static readonly Stage Declaration = Stage
        .Named("bayes", "Estimates the density, and how probable a symmetry is.")
        .Explained(
            "The estimate is the posterior mean under a mixture of a symmetric and a general prior, so it is symmetric just as far as the data allow. "
                + "It weighs the symmetry that `decompose` named upstream; without one it assumes none.",
            "cells |> decompose symmetry=axial |> bayes link=identity"
        )
        .With(Link, Belief, Truncation, Tail, Noise, Degree)
        .Taking(
            Kinds.Fit,
            (Sample sample, Call call) =>
                Estimate.Bayes(
                    sample,
                    new()
                    {
                        Link = call.Maybe(Link),
                        PriorSymmetric = call.Get(Belief),
                        Truncation = call.Maybe(Truncation),
                        KeepTail = call.Get(Tail),
                        Noise = call.Get(Noise),
                        Degree = call.Maybe(Degree),
                    }
                )
        );

    public static IEnumerable<Argument?> Of(BayesOptions options) =>
        [
            Link.Maybe(options.Link),
            Belief.Is(options.PriorSymmetric),
            Truncation.Maybe(options.Truncation),
            Tail.Is(options.KeepTail),
            Noise.Is(options.Noise),
            Degree.Maybe(options.Degree),
        ];
}

public static partial class Pipeline
{
    public static IPipeline<Fit> Bayes(this IPipeline<Sample> sample, BayesOptions? options = null) =>
        sample.Then<Fit>(BayesStage.Declaration, BayesStage.Of(options ?? new()));
}
