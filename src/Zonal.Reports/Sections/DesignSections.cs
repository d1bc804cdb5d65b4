using Zonal.Data;
using Zonal.Numerics;

namespace Zonal.Reports;

/// <summary>A design, or any points, on the variance of the series that would be fitted to them.</summary>
internal static class DesignSections
{
    public static Fin<Section> Of(Design design) =>
        Of("Design", $"This {design.Kind} design", design.Efficiency, DesignTables.Summary(design));

    public static Fin<Section> Of(Efficiency efficiency) =>
        Of("Efficiency", "This set", efficiency, DesignTables.Summary(efficiency));

    private static Fin<Section> Of(string title, string subject, Efficiency found, Table summary)
    {
        var scope =
            found.Degrees.Length == (found.Points.IsAxial ? found.Degree / 2 : found.Degree) + 1
                ? $"degree {found.Degree}"
                : $"the degrees {string.Join(", ", found.Degrees)} of {found.Degree}";
        var (answer, field) = (
            $"{subject} of {Wording.Counted(found.Census.Count, "point")} {Verdict(found, scope)}",
            Field(found)
        );
        var map =
            found.Variance is null || IsOptimal(found)
                ? DesignMaps.Whole(
                    field with
                    {
                        Values = [],
                    },
                    "The points",
                    IsOptimal(found) ? "The prediction variance is the same everywhere." : ""
                )
                : DesignMaps.Whole(
                    field,
                    "Prediction variance",
                    "Of the fitted function, against that of an optimal design with as many runs."
                );
        return from figures in TableSection.Figures("An efficiency of 0.5 needs twice the runs for the same precision.", summary)
               from criteria in new[] { DesignTables.Psi(found) }
                   .OfType<Table>()
                   .Each(table => TableSection.Rows("The criteria that were asked for.", table))
               select new Section(title, answer, IsOptimal(found) ? [map] : [map, Eigenvalues(found)])
               {
                   Answer = answer,
                   Listings = [figures, .. criteria],
                   Card = new(
                       $"precision at {scope}",
                       "a relative variance",
                       1 / found.A,
                       [("points", found.Census.Count), ("D", found.D), ("A", found.A), ("E", found.E), ("G", found.G)]
                   )
                   {
                       Map = field,
                   },
               };
    }

    private static bool IsOptimal(Efficiency found) => found.IdentityError < 1e-6;

    private static string Verdict(Efficiency found, string scope) =>
        found.Variance is null ? $"cannot determine {scope}: its rank is {found.Rank} of {found.Eigenvalues.Length}."
        : IsOptimal(found)
            ? $"is optimal for {scope}: the fit is equally precise everywhere, and no design does better with as many runs."
        : $"has an A-efficiency of {Wording.Rounded(found.A, 3)} for {scope}, so it needs {Wording.Rounded(1 / found.A, 3)} times the runs of an optimal design for the same mean precision."
            + (
                found.Worst is { } worst
                    ? $" The variance peaks at {Wording.Rounded(1 / found.G, 3)} times the optimum, at {Phrases.Place(worst, found.Points.Convention)}."
                    : ""
            );

    private static SphereField Field(Efficiency found)
    {
        var field = DesignMaps.Of("Variance (1 = optimal)", found.Points, found.Census);
        if (found.Variance is null)
        {
            return field;
        }
        var grid = Fit.Lattice(found.Degree > 20 ? 1 : 2).Grid;
        var values = grid.Synthesise(found.Variance.Values).Data;
        Spans.Scale(values, 1.0 / found.Eigenvalues.Length);
        // Like a density it is 1 when even, and wants logarithms when peaked.
        return field with { Values = values, Sectors = grid.Sectors, IsDensity = true };
    }

    private static Figure Eigenvalues(Efficiency found) =>
        Figure.Chart(
            "Eigenvalues of the information",
            "Each one below 1 is a pattern that is measured less well than it could be.",
            new("Rank, from the least"),
            new("Eigenvalue", FromZero: true),
            new Series("", Mark.Guide, -1, [1, found.Eigenvalues.Length], [1, 1]),
            new Series("", Mark.Dots, 0, found.Eigenvalues.Select((_, i) => i + 1.0), found.Eigenvalues)
        );
}
