namespace Zonal.Pipelines;

[Listed(Topic.Estimates, 30)]
internal static class SplineStage
{
    public static readonly Parameter<double> Order = Parameter
        .Number("order", "The order s of the penalty, the integral of the square of Δ^(s/2) f.")
        .Where(order => order is > 1 and <= Estimate.MaxOrder, $"a number above 1, at most {Estimate.MaxOrder}")
        .Default(new SplineOptions().Order);

    public static readonly Parameter<double> Smoothing = Parameter
        .Number("smoothing", "The penalty's weight ξ; by default the criterion chooses it.")
        .Where(weight => weight > 0, "a positive number")
        .Optional();

    public static readonly Parameter<int> Truncation = Parameter
        .Integer("truncation", 0, Estimate.MaxTruncation, "Degrees up to this one are not penalised.")
        .Default(0);

    public static readonly Parameter<SmoothingCriterion> Criterion = Parameter
        .Choice<SmoothingCriterion>(
            "criterion",
            "What chooses the smoothing: generalised cross-validation, or restricted maximum likelihood."
        )
        .Default(SmoothingCriterion.Gcv);

    public static readonly Stage Declaration = Stage
        .Named("spline", "Estimates a density or a regression function with a smoothing spline.")
        .Explained("It assumes no symmetry. Its band is Wahba's Bayesian one.", "cells |> spline order=2")
        .With(Order, Smoothing, Criterion, Truncation, BayesStage.Noise, BayesStage.Degree)
        .Taking(
            Kinds.Fit,
            (Sample sample, Call call) =>
                Estimate.Spline(
                    sample,
                    new()
                    {
                        Order = call.Get(Order),
                        Smoothing = call.Maybe(Smoothing),
                        Criterion = call.Get(Criterion),
                        Truncation = call.Get(Truncation),
                        Noise = call.Get(BayesStage.Noise),
                        Degree = call.Maybe(BayesStage.Degree),
                    }
                ).Checked(sample, call)
        );

    public static IEnumerable<Argument?> Of(SplineOptions options) =>
        [
            Order.Is(options.Order),
            Smoothing.Maybe(options.Smoothing),
            Criterion.Is(options.Criterion),
            Truncation.Is(options.Truncation),
            BayesStage.Noise.Is(options.Noise),
            BayesStage.Degree.Maybe(options.Degree),
        ];
}

public static partial class Pipeline
{
    public static IPipeline<Fit> Spline(this IPipeline<Sample> sample, SplineOptions? options = null) =>
        sample.Then<Fit>(SplineStage.Declaration, SplineStage.Of(options ?? new()));
}
