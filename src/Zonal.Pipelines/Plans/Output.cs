using Zonal.Data;

namespace Zonal.Pipelines;

/// <summary>Something for a run to write: the result of save or report.</summary>
public abstract record Output
{
    private Output() { }

    /// <summary>The file or folder that an output step writes, within the output folder.</summary>
    internal static string Target(Step step) =>
        step.Stage == SaveStage.Declaration ? new Arguments(step).Get(SaveStage.Name) : OutputFolder.ReportName;

    internal sealed record Tables(string Name, ImmutableArray<(string Name, Table Table)> Contents, Convention? Convention)
        : Output;

    internal sealed record Report(string Title, ImmutableArray<(Step Step, Grouped Result)> Items) : Output;
}
