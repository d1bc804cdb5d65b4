namespace Zonal;

/// <summary>Where voxels lie in space: the centre of the first, and the step to the next column, row and slice.</summary>
internal sealed record VoxelGrid(Vec3 Origin, Vec3 Column, Vec3 Row, Vec3 Slice)
{
    public static VoxelGrid Unit { get; } = Sized(new(1, 1, 1));

    /// <summary>A voxel's volume, negative if the grid mirrors.</summary>
    public double Determinant => Column.Dot(Row.Cross(Slice));

    /// <summary>Whether the steps are finite and span space, by more than the rounding of single precision.</summary>
    public bool IsUsable =>
        double.IsFinite(Origin.Length + Determinant) && Math.Abs(Determinant) > 1e-6 * Column.Length * Row.Length * Slice.Length;

    public static VoxelGrid Sized(Vec3 size) => new(default, new(size.X, 0, 0), new(0, size.Y, 0), new(0, 0, size.Z));

    public Vec3 Place(Vec3 index) => Origin + (index.X * Column) + (index.Y * Row) + (index.Z * Slice);

    /// <summary>Other lengths along the same directions.</summary>
    public VoxelGrid Resized(Vec3 size) =>
        new(Origin, size.X / Column.Length * Column, size.Y / Row.Length * Row, size.Z / Slice.Length * Slice);
}
