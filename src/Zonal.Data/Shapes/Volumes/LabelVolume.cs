namespace Zonal.Data;

/// <summary>The voxels of a file that are not 0.</summary>
/// <param name="Runs">By slice, row and column.</param>
/// <param name="Size">The numbers of columns, rows and slices.</param>
internal sealed record LabelVolume(List<(VoxelRun Run, long Label)> Runs, (int Columns, int Rows, int Slices) Size)
{
    /// <summary>Null if the file gives no voxel size.</summary>
    public VoxelGrid? Grid { get; init; }

    /// <summary>A warning about the file's voxel size, which is void if the user gives one.</summary>
    public string? ScaleDoubt { get; init; }

    public ImmutableArray<string> Warnings { get; init; } = [];

    public long[] Labels => [.. Runs.Select(run => run.Label).Distinct().Order()];

    public static string OddUnit(string unit, string usual) =>
        $"its lengths are in {Wording.Quoted(unit)} and not the usual {usual}, and were not converted";

    public bool Borders(Mask mask) =>
        Array.Exists(
            mask.Runs,
            run =>
                run.From == 0
                || run.To == Size.Columns
                || run.Row == 0
                || run.Row == Size.Rows - 1
                || run.Slice == 0
                || run.Slice == Size.Slices - 1
        );
}
