using Zonal.Data;
using Zonal.Numerics;

namespace Zonal.Pipelines;

/// <summary>What was checked, and each thing that is not as recorded.</summary>
internal sealed record Findings(string Checked, ImmutableArray<string> Faults);

/// <summary>Holds a run's files against its manifest. Nothing in the output folder is changed.</summary>
internal static class Verification
{
    public const double DefaultTolerance = 1e-9;

    public static Findings Inputs(RecordedRun run, string folder) =>
        Hashes(run.Manifest.Inputs, "input", file => RecordedRun.Fault(file, Path.Combine(folder, file.Path)));

    public static Findings Outputs(RecordedRun run) => Hashes(run.Manifest.Outputs, "output", run.FaultOf);

    /// <summary>Runs the recorded plan with no cache. Without a tolerance, the same platform and versions must give the same bytes.</summary>
    public static Fin<Findings> Recompute(RecordedRun run, RunOptions options, double? tolerance) =>
        Disk.Guard<Findings>(
            Path.GetTempPath(),
            () =>
            {
                var scratch = Directory.CreateTempSubdirectory("zonal-verify-");
                try
                {
                    return (
                        from plan in Plan.Parse(run.Manifest.Plan)
                        from manifest in plan.Run(scratch.FullName, options with { Cache = null })
                        select Compare(run, new(manifest, scratch.FullName), tolerance)
                    ).Reworded(error => Error.New($"the recorded plan could not be run again: {error.Message}"));
                }
                finally
                {
                    scratch.Delete(recursive: true);
                }
            }
        );

    private static Findings Hashes(ImmutableArray<RecordedFile> files, string noun, Func<RecordedFile, string?> faultOf) =>
        new(
            $"{Wording.Counted(files.Length, noun)}, by SHA-256",
            [
                .. Workers
                    .Map(files, file => faultOf(file) is { } fault ? $"{noun} {Wording.Printable(file.Path)} {fault}" : "")
                    .Where(fault => fault != ""),
            ]
        );

    private static Findings Compare(RecordedRun recorded, RecordedRun again, double? given)
    {
        var versions = RunChanges.Versions(recorded.Manifest, again.Manifest);
        var tolerance = given ?? (versions.IsEmpty ? null : DefaultTolerance);
        return new(
            $"{Wording.Counted(recorded.Results.Count(), "result")} recomputed, "
                + (tolerance is { } allowed ? $"to a tolerance of {Wording.Exact(allowed)}" : "byte for byte")
                + (versions.IsEmpty ? "" : $" ({string.Join("; ", versions)})"),
            [
                .. FileChanges.Between(recorded.Manifest.Inputs, again.Manifest.Inputs).Select(change => $"input {change}"),
                .. from change in FileChanges.Between(recorded.Results, again.Results)
                from fault in Faults(change, recorded, again, tolerance)
                select $"recomputed {Wording.Printable(change.Path)}: {fault}",
            ]
        );
    }

    private static ImmutableArray<string> Faults(FileChange change, RecordedRun recorded, RecordedRun again, double? tolerance) =>
        change.Old is null ? ["it is not in the manifest"]
        : change.New is null ? ["it was not written this time"]
        : recorded.FaultOf(change.Old) is not null
            ? ["its hash is not the recorded one, and the recorded file is not there to compare"]
        : TableDifference
            .OfFiles(recorded.PathOf(change.Old), again.PathOf(change.New))
            .Match<ImmutableArray<string>>(
                difference =>
                    difference.Beyond(tolerance ?? 0) is var lines && lines.IsEmpty && tolerance is null
                        ? ["the values are the same, but the bytes are not"]
                        : lines,
                error => [Wording.Printable(error.Message)]
            );
}
