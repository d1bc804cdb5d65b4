using Zonal.Data;

namespace Zonal.Pipelines;

[Listed(Topic.Outputs, 15)]
internal static class SaveCoefficientsStage
{
    public static readonly Parameter<string> Name = SaveStage.Named(
        "The file to write, within the output folder; gzipped if it ends in .gz."
    );

    public static readonly Stage Declaration = Stage
        .Named("saveCoefficients", "Writes a fit's coefficients in the text format of SHTOOLS.")
        .Explained(
            "Numbers read back to the same bits. Standard errors, if the fit has them, are two more columns.",
            "fit |> saveCoefficients \"fit.txt\" normalisation=schmidt"
        )
        .With(Name, HarmonicParameters.Scaling, HarmonicParameters.Phase)
        .Whole(typeof(Fit), Kinds.Output, Gather);

    private static Fin<Grouped> Gather(Call call) =>
        call.Whole(call.Step.Input!).Sole is Fit fit
            ? Grouped.One(
                new Output.File(
                    call.Get(Name),
                    path => CoefficientText.Write(fit, HarmonicParameters.From(call), path).Map(rows => (object)rows)
                )
                {
                    Warnings = StackedCoefficients.Caveats(fit),
                }
            )
            : Error.New(
                "a coefficient file holds one fit, and there are several groups; `filter` one, or `save` the table that `coefficients` gives"
            );
}

public static partial class Pipeline
{
    public static IPipeline<Output> SaveCoefficients(
        this IPipeline<Fit> fit,
        string name,
        HarmonicConvention? convention = null
    ) =>
        fit.Then<Output>(
            SaveCoefficientsStage.Declaration,
            [SaveCoefficientsStage.Name.Is(name), .. HarmonicParameters.Of(convention)]
        );
}
