namespace Zonal.Pipelines;

[Listed(Topic.Estimates, 33)]
internal static class KernelDensityStage
{
    public static readonly Parameter<double> Bandwidth = Parameter
        .Number("bandwidth", "The kernel's standard deviation in degrees; by default cross-validation chooses it.")
        .Where(KernelOptions.IsBandwidth, KernelOptions.BandwidthRange)
        .Optional();

    public static readonly Parameter<BandwidthCriterion> Criterion = Parameter
        .Choice<BandwidthCriterion>("criterion", "What cross-validation judges a density by. Values are judged by squared error.")
        .Default(BandwidthCriterion.Likelihood);

    public static readonly Stage Declaration = Stage
        .Named("kernelDensity", "Estimates a density or a regression function with a von Mises-Fisher kernel.")
        .Explained(
            "It assumes no symmetry but those imposed on the points; on a product the factors share one bandwidth. With values it is Nadaraya-Watson regression. Its band shows the sampling error, and not the bias of smoothing.",
            "normals |> kernelDensity"
        )
        .With(Bandwidth, Criterion)
        .Taking(
            Kinds.Fit,
            (Sample sample, Call call) =>
                Estimate
                    .KernelDensity(sample, new() { Bandwidth = call.Maybe(Bandwidth), Criterion = call.Get(Criterion) })
                    .Checked(sample, call)
        );
}

public static partial class Pipeline
{
    public static IPipeline<Fit> KernelDensity(this IPipeline<Sample> sample, KernelOptions? options = null) =>
        sample.Then<Fit>(
            KernelDensityStage.Declaration,
            KernelDensityStage.Bandwidth.Maybe(options?.Bandwidth),
            KernelDensityStage.Criterion.Maybe(options?.Criterion)
        );
}
