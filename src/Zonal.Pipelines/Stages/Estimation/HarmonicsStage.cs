namespace Zonal.Pipelines;

[Listed(Topic.Estimates, 36)]
internal static class HarmonicsStage
{
    public static readonly Parameter<int> Degree = Parameter.Integer(
        "degree",
        0,
        Estimate.MaxDegree,
        $"Where the series ends; at most {HarmonicEstimator.MaxValueDegree} for values."
    );

    public static readonly Stage Declaration = Stage
        .Named("harmonics", "Fits a harmonic series of a given degree, with standard errors and no smoothing.")
        .Explained(
            "Values are fitted by weighted least squares, and sites that do not determine the series are refused. A density's coefficients are the sample's moments.",
            "normals |> harmonics degree=4"
        )
        .With(Degree)
        .Taking(Kinds.Fit, (Sample sample, Call call) => Estimate.Harmonics(sample, call.Get(Degree)));
}

public static partial class Pipeline
{
    public static IPipeline<Fit> Harmonics(this IPipeline<Sample> sample, int degree) =>
        sample.Then<Fit>(HarmonicsStage.Declaration, HarmonicsStage.Degree.Is(degree));
}
