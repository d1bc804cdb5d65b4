namespace Zonal.Data;

/// <summary>The symmetry of shapes as flat tables.</summary>
internal static class ShapeSymmetryTables
{
    public static Table Summary(ShapeDecomposition split)
    {
        Column OfPose(string name, Func<Symmetry, double> part) =>
            Column.Of(name, split.Items.Select(item => item.Symmetry.HasAxis ? part(item.Symmetry) : double.NaN));
        return Table.Of(
            Column.Of("shape", split.Items.Select(item => item.Name)),
            Column.Of("symmetry", split.Items.Select(item => item.Symmetry.Name)),
            Column.Of("pose", split.Items.Select(item => item.Pose)),
            Column.Of("invariant_share", split.Items.Select(item => item.InvariantShare)),
            Column.Of("asymmetry", split.Items.Select(item => item.Asymmetry)),
            OfPose("axis_x", pose => pose.Axis.X),
            OfPose("axis_y", pose => pose.Axis.Y),
            OfPose("axis_z", pose => pose.Axis.Z),
            OfPose("twist", pose => pose.Group.PoseDimension == 3 ? pose.Twist : double.NaN)
        );
    }

    public static Table Energy(ShapeDecomposition split)
    {
        var parts = split.Items.SelectMany(item => item.Energy);
        return Table.Of(
            Column.Of("shape", split.Items.SelectMany(item => item.Energy.Select(_ => item.Name))),
            Column.Of("symmetry", parts.Select(part => part.Symmetry.Name)),
            Column.Of("pose", split.Items.SelectMany(item => item.Energy.Select(_ => item.Pose))),
            Column.Of("degree", parts.Select(part => part.Degree)),
            Column.Of("invariant", parts.Select(part => part.Invariant)),
            Column.Of("residual", parts.Select(part => part.Residual))
        );
    }
}
