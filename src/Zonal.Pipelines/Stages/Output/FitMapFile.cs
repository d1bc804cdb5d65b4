using Zonal.Data;

namespace Zonal.Pipelines;

/// <summary>What the stages that write one map of one fit share.</summary>
internal static class FitMapFile
{
    public static Parameter<string> Name => SaveStage.Named("The file to write, within the output folder.");

    public static Parameter<double> Step(double least) =>
        Parameter
            .Number("step", "The grid's spacing in degrees.")
            .Where(
                step => step >= least && step <= 90 && FitGrids.Rings(step) is not null,
                $"from {Wording.Exact(least)} to 90, and divide 180"
            )
            .Default(1);

    /// <summary>The function writes to a path, and gives the rows that the manifest records.</summary>
    public static Fin<Grouped> Of(Call call, Func<Fit, string, long> write) =>
        call.Whole(call.Step.Input!).Sole is not Fit fit
            ? Error.New("a map holds one fit, and there are several groups; `filter` one, or `save` their grids as a table")
        : !fit.Manifold.IsSphere
            ? Error.New($"`{call.Step.Stage.Name}` maps a fit on the sphere; `save` writes the grid of any other as a table")
        : Grouped.One(new Output.File(call.Get(Name), path => Outcomes.Ok<object>(write(fit, path))));
}
