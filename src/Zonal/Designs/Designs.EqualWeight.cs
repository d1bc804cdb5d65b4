namespace Zonal;

public static partial class Designs
{
    private static Fin<Design> EqualWeight(int degree, int? points) =>
        from found in EqualWeightSearch.Find(degree, points)
        from design in Design.Checked(
            "equalWeight",
            degree,
            found.Points,
            warnings: found.Exact
                ? []
                :
                [
                    $"no {found.Points.Length} equally weighted points with full efficiency at degree {degree} were found, so these are "
                        + "the most D-efficient that were; leave out `points` for a small design with full efficiency",
                ]
        )
        select design;
}
