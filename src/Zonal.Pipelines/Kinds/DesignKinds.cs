using Zonal.Data;
using Zonal.Reports;

namespace Zonal.Pipelines;

public static partial class Kinds
{
    public static Kind<Design> Design { get; } =
        Kind.Of<Design>("a design")
            .WithTable(
                "points",
                "`lon`, `lat`, `x`, `y`, `z`, each site's `weight` (they sum to 1), and after rounding its `runs`.",
                DesignTables.Points
            )
            .WithTable(
                "summary",
                "One row: `kind`, `degree`, `n` sites, `d_efficiency`, `a_efficiency`, `e_efficiency`, `g_efficiency`, `rank`, `identity_error`, and the method's own figures.",
                DesignTables.Summary
            )
            .WithWarnings(design => design.Warnings)
            .Shown(DesignSections.Of)
            .Counted(design => design.Sites.Length);

    public static Kind<Efficiency> Efficiency { get; } =
        Kind.Of<Efficiency>("efficiencies")
            .WithTable(
                "summary",
                "One row: `n`, `d_efficiency`, `a_efficiency`, `e_efficiency`, `g_efficiency`, `parameters`, `rank`, `identity_error`, and where the variance is largest.",
                DesignTables.Summary
            )
            .WithTable("criteria", "The `efficiency` for each `p` and `r` that was asked for.", DesignTables.Psi)
            .WithTable("eigenvalues", "The `r`th least `eigenvalue` of the information matrix.", DesignTables.Eigenvalues)
            .WithTable(
                "grid",
                "Every 2 degrees: the fit's `variance` in units of σ²/n, and `relative_variance` (1 = the best design). A singular design has none.",
                DesignTables.Grid
            )
            .WithWarnings(efficiency => efficiency.Warnings)
            .Shown(DesignSections.Of)
            .Counted(efficiency => efficiency.Census.Count);
}
