using Zonal.Data;

namespace Zonal.Pipelines.Tests;

public sealed class OpeningTests : IDisposable
{
    private const string Sites = """
        let sites = read "sites.csv"
        let values = sites |> directions lon=lon lat=lat value=v
        let split = values |> decompose symmetry=axial

        """;

    private readonly Workspace work = new();

    // Half of v's variance is axial, and w is v with a covariate's effect.
    public OpeningTests() =>
        work.Files.Write(
            "sites.csv",
            "lon,lat,v,w,c\n"
                + string.Concat(
                    from i in Enumerable.Range(0, 200)
                    let place = Direction.FromLonLat(137.508 * i, double.RadiansToDegrees(Math.Asin((i - 99.5) / 100)))
                    let value = place.X + place.Z + (0.02 * Math.Sin(i * i))
                    let covariate = place.Y + Math.Cos(7.0 * i * i)
                    select FormattableString.Invariant($"{place.Longitude},{place.Latitude},{value},{value + (5 * covariate)},{covariate}\n")
                )
        );

    public void Dispose() => work.Dispose();

    [Fact]
    public void Fits_of_the_same_data_open_with_the_default_ones_answers_and_the_rest_keep_theirs()
    {
        var answers = work.Run(Sites + "let paper = split |> bayes prior=truncated\nlet fit = split |> bayes\nreport \"R\" [paper, fit]").Ok().Answers;
        Assert.Equal(2, answers.Length);
        Assert.StartsWith("fit: The probability that the function is exactly axially symmetric", answers[0], StringComparison.Ordinal);
        Assert.StartsWith("fit: About 50% of the structure", answers[1], StringComparison.Ordinal);
        var page = File.ReadAllText(work.Files["out/report.html"]);
        Assert.Contains("a looser question than exact symmetry", page, StringComparison.Ordinal);
        Assert.Contains("Credible departures from symmetry", page, StringComparison.Ordinal);
    }

    [Fact]
    public void Other_data_and_other_symmetries_are_other_questions()
    {
        const string Fits = """
            let axial = split |> bayes
            let mirror = values |> decompose symmetry=mirror |> bayes
            let adjusted = sites |> directions lon=lon lat=lat value=w covariates=[c] |> decompose symmetry=axial |> bayes
            report "R" [axial, mirror, adjusted]
            """;
        var answers = work.Run(Sites + Fits).Ok().Answers;
        Assert.Equal(6, answers.Length);
        Assert.StartsWith("adjusted: About 50% of the structure", answers[5], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("split")]
    [InlineData("sites |> angles columns=[lon] value=v |> decompose symmetry=[antipodal, mirror]")]
    public void A_saved_fit_keeps_its_asymmetries_its_departure_and_its_priors(string sample)
    {
        work.Run(Sites + $"{sample} |> bayes |> save \"fit\"").Ok();
        var fit = FitFiles.Read(work.Files["out/fit/model.parquet"]).Ok();
        void Same(string table, Table? restored, params string[] columns) =>
            Assert.All(
                columns,
                column =>
                    Assert.Equal(
                        TableFiles.Read(work.Files[$"out/fit/{table}.parquet"]).Ok().Numbers(column).Ok().ToArray(),
                        restored!.Numbers(column).Ok().ToArray()
                    )
            );
        Assert.InRange(fit.Verdict!.AsymmetryUpper, 1e-9, 1);
        Same("summary", FitTables.Summary(fit), "asymmetry", "p_symmetric_lowest", "p_symmetric_highest");
        Same("hypotheses", FitTables.Hypotheses(fit), "asymmetry", "asymmetry_lower", "asymmetry_upper");
        Same("priors", AsymmetryTables.Priors(fit), "probability");
        Same("departures", AsymmetryTables.Departures(fit), "lon", "departure", "departure_sd", "credible_sign");
    }
}
