using System.Globalization;
using Zonal.Numerics;

namespace Zonal.Pipelines.Tests;

public sealed class CompareStageTests : IDisposable
{
    private const string Read = "let s = readShapes \"m/*.obj\" |> join (read \"labels.csv\")\n";
    private const string Archive = Read + "let d = s |> align to=(readShapes \"m/00.obj\") |> harmonics degree=8\n";
    private readonly Workspace space = new();

    // Every second body is `<b>ill`, and has a bump. Two in a row are one subject's, and `site` has three values. One has no age.
    public CompareStageTests()
    {
        for (var i = 0; i < 24; i++)
        {
            space.Files.Write(
                $"m/{i:00}.obj",
                Bodies.Individual(new SplitMix((ulong)i + 1), bump: 0.12 * (i % 2), resolution: 8).AsObj()
            );
        }
        space.Files.Write(
            "labels.csv",
            "shape,state,dose,subject,site,age\n"
                + string.Concat(
                    Enumerable
                        .Range(0, 24)
                        .Select(i =>
                            $"{i:00}.obj,{(i % 2 == 0 ? "well" : "<b>ill")},{4 * (i % 2)},s{i / 2},t{i / 8},{(i == 5 ? "" : $"{20 + (7 * i % 13)}")}\n"
                        )
                )
        );
    }

    [Theory]
    [InlineData("d |> compare by=state", -1)]
    [InlineData("d |> compare by=state covariates=[age, size, site]", -1)]
    [InlineData("d |> compare by=state block=subject", -1)]
    [InlineData("d |> pca |> compare by=state", -1)]
    [InlineData("d |> compare by=dose", 4)]
    public void A_planted_bump_is_found_in_its_place(string line, double factor)
    {
        space.Run($"{Archive}{line} |> save \"c\"").Ok();
        Assert.Equal(["shape,True", "surface_maximum,True"], space.Query("select name, p_value < 0.01 from '@/c/tests.parquet'"));
        var peak = Numbers(
            "select x, y, z, difference from '@/c/map.parquet' where significant order by abs(difference) desc limit 1"
        );
        Assert.InRange(new Vec3(peak[0], peak[1], peak[2]).Unit.Dot(Bodies.BumpAt), double.CosPi(12.0 / 180), 1);
        Assert.InRange(factor * peak[3], 0.08, 0.13);
        Assert.InRange(Numbers("select significant_area from '@/c/summary.parquet'")[0], 0.01, 0.25);
    }

    // The two methods pair the shapes' points differently, and cut the bump off differently, so the heights only roughly agree.
    [Fact]
    public void Three_series_show_the_bump_where_the_radius_does()
    {
        space.Run(
            Archive + """
            d |> compare by=state |> save "radial"
            s |> align to=(readShapes "m/00.obj") |> harmonics degree=8 method=surface |> compare by=state |> save "surface"
            """
        ).Ok();
        double[] Peak(string name) => Numbers($"select x, y, z, difference from '@/{name}/map.parquet' where significant order by abs(difference) desc limit 1");
        var (radial, surface) = (Peak("radial"), Peak("surface"));
        Assert.InRange(new Vec3(surface[0], surface[1], surface[2]).Unit.Dot(Bodies.BumpAt), double.CosPi(12.0 / 180), 1);
        Assert.InRange(surface[3] / radial[3], 0.75, 1.25);
    }

    [Fact]
    public void Repeated_scans_are_averaged_in_their_blocks_and_draw_a_warning_without()
    {
        for (var i = 0; i < 72; i++)
        {
            space.Files.Write($"r/{i:00}.obj", File.ReadAllText(space.Files[$"m/{i / 3:00}.obj"]));
        }
        space.Files.Write(
            "scans.csv",
            "shape,site,specimen\n" + string.Concat(Enumerable.Range(0, 72).Select(i => $"{i:00}.obj,t{i / 24},p{i / 3}\n"))
        );
        var run = space
            .Run(
                Read
                    + """
                    s |> harmonics degree=4 |> compare by=site |> save "once"
                    let r = readShapes "r/*.obj" |> join (read "scans.csv") |> harmonics degree=4
                    r |> compare by=site block=specimen |> save "blocked"
                    r |> compare by=site |> save "loose"
                    """
            )
            .Ok();
        const string Figures = "select round(statistic, 8), p_value from ";
        Assert.Equal(space.Query(Figures + "'@/once/tests.parquet'"), space.Query(Figures + "'@/blocked/tests.parquet'"));
        Assert.Single(run.Warnings, warning => warning.Contains("the p-values are too small", StringComparison.Ordinal));
        Assert.Equal(
            ["3,True"],
            space.Query(
                "select count(*), abs(min(adjusted_p_value) - least(1, 3 * min(p_value))) < 1e-12 from '@/once/pairs.parquet'"
            )
        );
    }

    [Fact]
    public void The_report_answers_in_words_and_names_what_was_left_out()
    {
        var run = space.Run(Archive + "report \"r\" [(d |> compare by=state covariates=age)]").Ok();
        var page = File.ReadAllText(space.Files["out/report.html"]);
        Assert.Contains("Shape differs by state, allowing for age", page, StringComparison.Ordinal);
        Assert.DoesNotContain("<b>ill", page, StringComparison.Ordinal);
        Assert.Contains(run.Warnings, warning => warning.Contains("1 shape left out (`05`)", StringComparison.Ordinal));
    }

    [Fact]
    public void The_tables_do_not_depend_on_the_threads()
    {
        string[] Run(int threads)
        {
            space.Run(Archive + "d |> compare by=site permutations=199 |> save \"c\"", threads).Ok();
            return space.Snapshot("*.parquet");
        }
        Assert.Equal(Run(1), Run(3));
    }

    [Fact]
    public void Shapes_and_descriptors_are_filtered_by_labels_and_measurements()
    {
        var run = space
            .Run(
                Read
                    + """
                    let d = s |> harmonics degree=2
                    d |> save "all"
                    s |> filter (age > 25 and state = "well") |> harmonics degree=2 |> save "labels"
                    s |> filter (volume > 4.35) |> save "shapes"
                    d |> filter (volume > 4.35) |> save "descriptors"
                    d |> filter (age > 0) |> save "aged"
                    """
            )
            .Ok();
        string[] Names(string table, string condition = "true") =>
            space.Query($"select shape from '@/{table}/shapes.parquet' where {condition}");
        Assert.Equal(Names("all", "age > 25 and state = 'well'"), Names("labels"));
        Assert.InRange(Names("shapes").Length, 1, 23);
        Assert.Equal(Names("all", "volume > 4.35"), Names("shapes"));
        Assert.Equal(Names("shapes"), Names("descriptors"));
        Assert.Contains(run.Warnings, warning => warning.Contains("1 shape left out (`05`)", StringComparison.Ordinal));
    }

    [Fact]
    public void A_file_that_cannot_be_read_is_still_reported_after_a_filter_on_its_volume()
    {
        space.Files.Write("m/03.obj", "not a mesh");
        space.Run(Read + "s |> filter (volume > 0) |> harmonics degree=2 |> save \"d\"").Ok();
        Assert.Equal(["m/03.obj"], space.Query("select path from '@/d/rejected.parquet'"));
    }

    [Fact]
    public void Each_group_is_analysed_as_if_it_were_filtered_out()
    {
        space
            .Run(
                Read
                    + """
                    s |> groupBy site |> harmonics degree=4 |> compare by=state |> save "early"
                    s |> harmonics degree=4 |> groupBy site |> compare by=state |> save "late"
                    s |> filter (site = "t1") |> harmonics degree=4 |> compare by=state |> save "one"
                    """
            )
            .Ok();
        Assert.Equal(["t0", "t1", "t2"], space.Query("select site from '@/early/tests.parquet'"));
        Assert.Equal(space.Query("from '@/early/tests.parquet'"), space.Query("from '@/late/tests.parquet'"));
        Assert.Equal(
            space.Query("from '@/one/tests.parquet'"),
            space.Query("select * exclude (site) from '@/late/tests.parquet' where site = 't1'")
        );
    }

    [Fact]
    public void A_shapes_own_scores_give_it_back_and_zero_gives_the_mean()
    {
        space
            .Run(
                Archive
                    + """
                    let p = d |> pca components=23 size=true
                    d |> reconstruct |> save "own"
                    p |> reconstruct at=(p |> table scores) |> save "scored"
                    p |> reconstruct scores=[0] |> save "zero"
                    p |> reconstruct |> save "modes"
                    """
            )
            .Ok();
        Assert.Equal(
            ["24,True"],
            space.Query(
                "select count(*), max(abs(a.volume - b.volume)) < 1e-9 from '@/own/meshes.parquet' a join '@/scored/meshes.parquet' b using (shape)"
            )
        );
        Assert.Equal(File.ReadAllText(space.Files["out/modes/mean.obj"]), File.ReadAllText(space.Files["out/zero/scores.obj"]));
    }

    [Fact]
    public void A_groups_mean_is_the_same_by_every_route()
    {
        space
            .Run(
                Archive
                    + """
                    d |> reconstruct by=state |> save "direct"
                    d |> compare by=state size=true permutations=19 |> reconstruct |> save "compared"
                    d |> groupBy state |> pca size=true |> reconstruct scores=[0] |> save "grouped"
                    """
            )
            .Ok();
        string[] Volumes(string name) => space.Query($"select round(volume, 8) from '@/{name}/meshes.parquet'");
        Assert.Equal(2, Volumes("direct").Distinct().Count());
        Assert.Equal(Volumes("grouped"), Volumes("direct"));
        Assert.Equal(Volumes("grouped"), Volumes("compared"));
        Assert.Equal(2, Directory.GetFiles(space.Files["out/grouped"], "*.obj", SearchOption.AllDirectories).Length);
    }

    [Theory]
    [InlineData("d |> compare by=stat", "did you mean `state`")]
    [InlineData("d |> compare by=state covariates=dose", "cannot be told from")]
    [InlineData("d |> filter (state = \"well\") |> compare by=state", "at least 2 different values")]
    [InlineData("d |> filter (age > 0) |> compare by=subject", "only one of `s2`")]
    [InlineData("d |> filter (age > 99)", "none of the 24 shapes")]
    [InlineData("d |> reconstruct scores=[1]", "add `pca`")]
    [InlineData("d |> pca components=2 features=coefficients |> reconstruct scores=[0, 0, 1]", "`pca` kept 2")]
    [InlineData("d |> compare by=state |> reconstruct", "no surface can be rebuilt")]
    public void Impossible_requests_say_what_to_change(string line, string advice) =>
        space.Run($"{Read}let d = s |> harmonics degree=2\n{line} |> save \"x\"").FailsWith(advice);

    public void Dispose() => space.Dispose();

    private double[] Numbers(string sql) =>
        [.. space.Query(sql)[0].Split(',').Select(text => double.Parse(text, CultureInfo.InvariantCulture))];
}
