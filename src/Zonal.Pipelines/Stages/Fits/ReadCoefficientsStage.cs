using Zonal.Data;

namespace Zonal.Pipelines;

[Listed(Topic.Estimates, 82)]
internal static class ReadCoefficientsStage
{
    public static readonly Parameter<string> Path = Parameter.Text("path", "A text file, which may be gzipped.");

    public static readonly Parameter<int> Degree = Parameter
        .Integer("degree", 0, CoefficientText.MaxDegree, "The highest degree to keep; by default all.")
        .Optional();

    public static readonly Stage Declaration = Stage
        .Named("readCoefficients", "Reads harmonic coefficients in the text format of SHTOOLS, as a fit with no band.")
        .Explained(
            "A line holds degree, order, cosine and sine coefficient, and perhaps their two errors. The file does not state its convention, so name it here.",
            "readCoefficients \"topography.txt\" normalisation=schmidt degree=60"
        )
        .With(Path, HarmonicParameters.Scaling, HarmonicParameters.Phase, Degree)
        .Making(Kinds.Fit, Read) with
    {
        ReadsFiles = true,
    };

    private static Fin<Fit> Read(Call call) =>
        from files in InputFile
            .Matching(call.Get(Path), call.Folder, [".txt"])
            .Reworded(error => new MentionError(call.Get(Path), error.Message))
        from _ in Outcomes.Require(files.Length == 1, $"{Wording.Quoted(call.Get(Path))} matches {files.Length} files; name one")
        from read in CoefficientText.Read(files[0], HarmonicParameters.From(call), call.Maybe(Degree))
        let __ = call.Context.Reading(call.Step, [new(files[0], read.Detected)])
        select read.Fit;
}

public static partial class Pipeline
{
    public static IPipeline<Fit> ReadCoefficients(string path, HarmonicConvention? convention = null, int? degree = null) =>
        Start<Fit>(
            ReadCoefficientsStage.Declaration,
            [
                ReadCoefficientsStage.Path.Is(path),
                .. HarmonicParameters.Of(convention),
                ReadCoefficientsStage.Degree.Maybe(degree),
            ]
        );
}
