namespace Zonal.Pipelines.Tests;

public sealed class AlignStageTests : IDisposable
{
    private const string Read = "readShapes \"m/*.obj\"";
    private const string Labelled = Read + " |> join (read \"labels.csv\")";
    private const string Described = " |> harmonics degree=4 |> save \"d\"";
    private const string ToTemplate = " |> align to=(readShapes \"atlas.obj\")";

    private readonly Workspace work = new();

    // Shapes 0 to 2 are right, and 3 and 4 left.
    public AlignStageTests()
    {
        for (var i = 0; i < 5; i++)
        {
            Write($"m/{i}.obj", i, isLeft: i >= 3);
        }
        Write("atlas.obj", 9, isLeft: true);
        work.Files.Write("labels.csv", "shape,side\n0,right\n1,right\n2,right\n3,left\n4,left\n");
    }

    public void Dispose() => work.Dispose();

    [SharedFact]
    public void The_shapes_of_the_pose_case_keep_one_pose_and_their_scores_follow_the_taper()
    {
        work.Run(
                $"""
                let s = readShapes {Case("pose/in")}
                s |> align |> harmonics degree=10 |> pca |> save "aligned"
                s |> harmonics degree=10 |> pca features=coefficients |> save "truth"
                """
            )
            .Ok();
        Assert.Equal(
            ["12,True,True"],
            work.Query(
                "select count(*), abs(corr(a.pc1, t.pc1)) > 0.999, abs(stddev(a.pc1) / stddev(t.pc1) - 1) < 0.02 from '@/aligned/scores.parquet' a join '@/truth/scores.parquet' t using (shape)"
            )
        );
    }

    [SharedTheory]
    [InlineData("true")]
    [InlineData("(side = \"left\")")]
    public void The_pairs_of_the_mirror_case_coincide_when_reflected(string reflect)
    {
        work.Run(
                $"readShapes {Case("mirror/in")} |> join (read {Case("mirror/labels.csv")}) |> align reflect={reflect}{Described}"
            )
            .Ok();
        Assert.Equal(["6", "6"], work.Query("select count(*) from '@/d/shapes.parquet' group by side, reflected"));
        Assert.Equal(
            ["True"],
            work.Query(
                "select max(gap) < 1e-4 from (select max(value) - min(value) gap from '@/d/coefficients.parquet' group by shape[2], degree, \"order\")"
            )
        );
    }

    [Theory]
    [InlineData(" |> align", "")]
    [InlineData(" |> align reflect=false", "")]
    [InlineData(" |> align reflect=true", "3 4")]
    [InlineData(" |> align reflect=(side = \"right\")", "0 1 2")]
    [InlineData(ToTemplate + " reflect=true", "0 1 2")]
    [InlineData(" |> align to=(readShapes \"atlas.obj\" |> align reflect=true)", "0 1 2")]
    public void Shapes_are_mirrored_only_on_request(string align, string mirrored)
    {
        work.Run(Labelled + align + Described).Ok();
        Assert.Equal(mirrored, string.Join(' ', work.Query("select shape from '@/d/shapes.parquet' where reflected")));
    }

    [Fact]
    public void A_shape_whose_hand_is_not_known_is_set_aside()
    {
        work.Files.Write("labels.csv", "shape,side\n0,right\n1,right\n2,\n3,left\n4,left\n");
        var aside = Assert.Single(work.Run(Labelled + " |> align reflect=(side = \"left\")" + Described).Ok().SetAside);
        Assert.Equal("m/2.obj", aside.Path);
    }

    [Theory]
    [InlineData(" |> align reflect=(side = \"left\")", "`join` them")]
    [InlineData(" |> align to=\"atlas.obj\"", "must be shapes or a saved model")]
    [InlineData(" |> align to=(readShapes \"open.obj\")", "open.obj: it is not closed")]
    public void Impossible_requests_say_what_to_change(string align, string advice)
    {
        work.Files.Write("open.obj", Cube.Obj(faces: 5));
        work.Run(Read + align + Described).FailsWith(advice);
    }

    [Theory]
    [InlineData(" |> align", "m/5.obj", 6)]
    [InlineData(ToTemplate, "m/5.obj", 1)]
    [InlineData(ToTemplate, "m/1.obj", 1)]
    [InlineData(ToTemplate, "atlas.obj", 5)]
    [InlineData(ToTemplate + " reflect=(side = \"left\")", "labels.csv", 1)]
    public void A_rerun_describes_only_what_moved_and_gives_what_a_fresh_run_does(string align, string changed, int described)
    {
        var text = Labelled + " kind=left" + align + Described;
        Cached(text);
        if (changed == "labels.csv")
        {
            work.Files.Write(changed, "shape,side\n0,left\n1,right\n2,right\n3,left\n4,left\n");
        }
        else
        {
            Write(changed, 7, isLeft: false);
        }
        Assert.Equal(described, Cached(text).Units.Single(unit => unit.Noun == "shape").Computed);
        var rerun = work.Snapshot("*.parquet");
        work.Run(text).Ok();
        Assert.Equal(work.Snapshot("*.parquet"), rerun);
    }

    [Fact]
    public void A_shape_outside_the_sample_of_a_large_archive_does_not_move_the_mean()
    {
        string[] names = [.. Enumerable.Range(0, Procrustes.MostShapes + 5).Select(i => $"{i}")];
        static string Wedge(double length) =>
            FormattableString.Invariant($"v 0 0 0\nv {length} 0 0\nv 0 2 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 3 1 4\n");
        for (var i = 0; i < names.Length; i++)
        {
            work.Files.Write($"m/{i}.obj", Wedge(3 + (i / 1000.0)));
        }
        Cached(Read + " |> align" + Described);
        work.Files.Write($"m/{Procrustes.SamplingOrder(names)[^1]}.obj", Wedge(5));
        Assert.Equal(1, Cached(Read + " |> align" + Described).Units.Where(unit => unit.Noun != "output").Sum(unit => unit.Computed));
    }

    private static string Case(string path) => $"\"{Repository.Shared($"cases/shapes/{path}").Replace('\\', '/')}\"";

    private CacheUse Cached(string text) =>
        Script.Load(work.Files.Write("p.zonal", text)).Ok().Run(work.Files["out"], new() { Cache = work.Files["cache"] }).Ok().CacheUse!;

    private void Write(string path, int number, bool isLeft) =>
        work.Files.Write(
            path,
            RadialMesh
                .Of(Bodies.Lumpy(), 4)
                .Mapped(point => new((1.8 + (0.03 * number)) * point.X, 1.35 * point.Y, isLeft ? -point.Z : point.Z))
                .Turned(Bodies.Turn(number))
                .AsObj()
        );
}
