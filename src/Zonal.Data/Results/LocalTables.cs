using Zonal.Numerics;

namespace Zonal.Data;

/// <summary>Local regressions and their designs as flat tables.</summary>
internal static class LocalTables
{
    public static Table Summary(LocalFit fit) =>
        Table.Of([
            Column.Of("n", new[] { fit.Smoother.Data.Count }),
            .. Method(fit.Smoother, fit.DegreesOfFreedom),
            Column.Of("residual_df", [fit.ResidualFreedom]),
            Column.Of("noise_sd", [fit.Noise]),
        ]);

    public static Table Fitted(LocalFit fit) =>
        Placed(
            fit.Fitted.Where.Domain,
            fit.Fitted.Where.Sites,
            [
                Rows(fit.Fitted.Where),
                Column.Of("value", fit.Fitted.Where.Values),
                .. Bands(fit.Fitted.Bands),
                Column.Of("residual", fit.Fitted.Where.Values.Zip(fit.Fitted.Bands, (value, band) => value - band.Estimate)),
            ]
        );

    public static Table Grid(LocalFit fit) => Placed(fit.Grid.Where.Domain, fit.Grid.Where.Sites, Bands(fit.Grid.Bands));

    public static Table? Asked(LocalFit fit) =>
        fit.Asked is { } asked ? Placed(asked.Where.Domain, asked.Where.Sites, [Rows(asked.Where), .. Bands(asked.Bands)]) : null;

    public static Fin<Table> Predictions(LocalFit fit, Points at) =>
        Outcomes
            .Require(
                fit.Smoother.Data.Domain is Domain.Sphere,
                "this local regression is not on the sphere; give the sites to `localRegression` as `at=`"
            )
            .Bind(_ => at.Manifold.RequireSphere("a local regression at points"))
            .Map(_ => FitTables.Predictions(at, batch => Bands(fit.At(Spans.Generate(batch.Count, row => Site.Of(batch[row]))))))
            .Map(rows => new Table(
                rows.Fields,
                names =>
                    rows.Read([.. names, "estimate"])
                        .Select(batch =>
                            batch
                                .Remarking(
                                    row => double.IsNaN(batch.Columns[^1].As<double>()[row]),
                                    bare => new Remark.Flagged("too few points nearby for an estimate", bare)
                                )
                                .WithColumns(batch.Columns[..^1])
                        )
            ));

    public static Table Summary(LocalDesign design) =>
        Table.Of([
            Column.Of("sites", new[] { design.Support.Length }),
            Column.Of("runs", [(long?)design.Runs?.Sum()]),
            .. Method(design.Smoother, design.DegreesOfFreedom),
            Column.Of("criterion", [design.Criterion]),
            Column.Of("max_sensitivity", [design.Optimum.Sensitivities.Max()]),
            Column.Of("efficiency_bound", [design.EfficiencyBound]),
            Column.Of("converged", [(bool?)design.HasConverged]),
            Column.Of("uniform_criterion", [design.UniformCriterion]),
            Column.Of("uniform_max_sensitivity", [design.UniformSensitivities.Max()]),
        ]);

    public static Table Points(LocalDesign design) =>
        Placed(
            design.Smoother.Data.Domain,
            [.. design.Support.Select(i => design.Candidates[i])],
            [
                Column.Of("weight", design.Support.Select(i => design.Weights[i])),
                .. design.Runs is { } runs ? [Column.Of("runs", design.Support.Select(i => runs[i]))] : Array.Empty<Column>(),
            ]
        );

    public static Table Sensitivity(LocalDesign design) =>
        Placed(
            design.Smoother.Data.Domain,
            design.Candidates,
            [
                Column.Of("weight", design.Optimum.Weights),
                Column.Of("sensitivity", design.Optimum.Sensitivities),
                Column.Of("uniform_sensitivity", design.UniformSensitivities),
            ]
        );

    public static Table Interest(LocalDesign design) =>
        Placed(
            design.Interest.Domain,
            design.Interest.Sites,
            [Rows(design.Interest), Column.Of("importance", design.Interest.Weights), Column.Of("variance", design.Variances)]
        );

    private static IEnumerable<Column> Method(LocalSmoother smoother, double freedom) =>
        [
            Column.Of("polynomial", [$"{smoother.Options.Polynomial}".ToLowerInvariant()]),
            Column.Of("kernel", [$"{smoother.Options.Kernel}".ToLowerInvariant()]),
            Column.Of("span", [smoother.Span]),
            Column.Of("nearest", [(bool?)smoother.Options.Nearest]),
            Column.Of("df", [freedom]),
        ];

    private static Column Rows(SiteSet sites) => Column.Of("row", sites.Rows.Select(row => (long?)row));

    private static Column[] Bands(Band[] bands) => [.. FitTables.Bands(bands)];

    // A coordinate keeps the user's name, unless one of the other columns has it.
    private static Table Placed(Domain domain, Site[] sites, Column[] others) =>
        Table.Of([
            .. domain is Domain.Flat flat
                ? flat.Names.Select(
                    (name, k) =>
                        Column.Of(
                            flat.Names.Any(each =>
                                others.Any(other => other.Name.Equals(each, StringComparison.OrdinalIgnoreCase))
                            )
                                ? $"site_{name}"
                                : name,
                            sites.Select(site => k == 0 ? site.X : site.Y)
                        )
                )
                : SampleTables.Places(((Domain.Sphere)domain).Convention, Array.ConvertAll(sites, site => site.Direction)),
            .. others,
        ]);
}
