using Zonal.Data;

namespace Zonal.Pipelines.Tests;

public class PlanTests
{
    [Fact]
    public void The_same_analysis_in_CSharp_and_in_the_language_gives_equal_plans()
    {
        var normals = Pipeline.Read("comets.csv").Filter(Expr.Column("year") < 1993 & Expr.Column("q") > 0.01).OrbitNormals();
        var split = normals.Bin(25, 25).Decompose(Symmetry.Axial);
        var fit = split.Bayes(new() { Link = Link.Identity });
        const string Text = """
            param before = 1993
            let normals =
                read "comets.csv"
                |> filter (year < before and q > 0.01)
                |> orbitNormals inclination=inclination node=node
            let split = normals |> bin rings=25 sectors=25 |> decompose symmetry=axial
            let fit = split |> bayes link=identity
            fit |> save "fit" |> predict at=normals |> save "at"
            report "Comets" [split, fit, (split |> spline)]
            """;
        Assert.Equal(
            Plan.Of(fit.Save("fit"), fit.Predict(normals).Save("at"), Pipeline.Report("Comets", split, fit, split.Spline())),
            Plan.Parse(Text).Ok()
        );
    }

    [Fact]
    public void The_table_stages_are_the_same_in_CSharp_and_in_the_language() =>
        Assert.Equal(
            Plan.Of(
                Pipeline
                    .Read("a")
                    .Derive("b", -Expr.Column("c d"))
                    .Join(Pipeline.Read("e"), ["k"], JoinKind.Left)
                    .Distinct()
                    .Select("b", "k")
                    .GroupBy("k")
                    .Table("rows")
                    .Save("t")
            ),
            Plan.Parse(
                    """read "a" |> derive b=(-``c d``) |> join (read "e") on=k kind=left |> distinct |> select [b, k] |> groupBy k |> table rows |> save "t" """
                )
                .Ok()
        );

    [Fact]
    public void Another_argument_upstream_gives_another_plan() =>
        Assert.NotEqual(
            Plan.Of(Pipeline.Read("a").OrbitNormals().Save("x")),
            Plan.Of(Pipeline.Read("b").OrbitNormals().Save("x"))
        );

    [Fact]
    public void An_argument_out_of_range_in_CSharp_fails_the_check() =>
        Plan.Of(Pipeline.Read("a").OrbitNormals().Bin(rings: 0).Save("x")).Check().FailsWith("`rings` must be a whole number");
}
