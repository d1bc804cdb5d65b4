using Zonal.Data;

namespace Zonal.Pipelines.Tests;

public sealed class ReadModelStageTests : IDisposable
{
    private const string Reference = "readShapes \"grains/reference-*.obj\"";
    private const string Labelled = Reference + " |> join (read \"grains/labels.csv\")";
    private const string Scans = "readShapes \"grains/scan-*.obj\"";
    private const string Model = "readModel \"first/m\"";
    private const string Saved = " |> save \"p\"";
    private const string Components = " |> align |> harmonics degree=4 |> pca";

    private readonly Workspace work = new();

    // Odd grains are plump and even ones slender, but scan-06 has a waist.
    public ReadModelStageTests()
    {
        foreach (var path in Directory.GetFiles(Repository.File("data/grains")))
        {
            work.Files.Write($"grains/{Path.GetFileName(path)}", File.ReadAllBytes(path));
        }
    }

    public void Dispose() => work.Dispose();

    [SharedFact]
    public void The_old_shapes_of_the_growth_case_keep_their_scores_among_the_new()
    {
        var folder = Repository.Shared("cases/shapes/growth").Replace('\\', '/');
        Train($"readShapes \"{folder}/old\" |> align |> harmonics degree=8 |> pca");
        work.Run($"{Model} |> predict at=(readShapes \"{folder}/*/*.obj\"){Saved}").Ok();
        Assert.Equal(
            ["15,12,True"],
            work.Query(
                $"select count(*), count(a.pc1), max(abs(a.pc1 - b.pc1) + abs(a.pc2 - b.pc2) + abs(a.pc3 - b.pc3)) < 1e-12 from '@/p/predictions.parquet' b left join {First("scores")} a on b.shape = 'old/' || a.shape"
            )
        );
    }

    [Theory]
    [InlineData(" |> align |> harmonics degree=4 |> pca")]
    [InlineData(" |> align unitSize=true reflect=true |> harmonics degree=4 |> pca size=true")]
    [InlineData(" |> harmonics degree=4 method=shells shells=5 |> pca size=true")]
    [InlineData(" |> align |> harmonics degree=4 method=surface |> pca")]
    public void The_training_shapes_get_their_own_scores_again_and_are_their_own_nearest(string steps)
    {
        Train(Reference + steps);
        work.Run($"{Model} |> predict at=({Reference}){Saved}").Ok();
        Assert.Equal(
            ["16,True,True,True"],
            work.Query(
                $"select count(*), max(abs(a.pc1 - b.pc1) + abs(a.pc3 - b.pc3)) < 1e-12, bool_and(nearest = shape), max(distance) < 1e-9 from '@/p/predictions.parquet' b join {First("scores")} a using (shape)"
            )
        );
    }

    [Theory]
    [InlineData(" |> align |> harmonics degree=6")]
    [InlineData(" |> align |> harmonics degree=6 |> pca components=3")]
    [InlineData(" |> harmonics degree=6 method=shells")]
    [InlineData(" |> align |> harmonics degree=6 method=surface")]
    public void A_loaded_classifier_names_new_shapes_and_flags_the_odd_one_as_the_unsaved_one_does(string steps)
    {
        var classifier = $"{Labelled}{steps} |> classify label=variety";
        work.Run($"let m = {classifier}\nm |> save \"m\"\nm |> predict at=({Scans}){Saved}").Ok();
        var unsaved = work.Query("from '@/p/predictions.parquet'");
        Directory.Move(work.Files["out"], work.Files["first"]);
        var manifest = work.Run($"{Model} |> predict at=({Scans}){Saved}").Ok();
        Assert.Equal(unsaved, work.Query("from '@/p/predictions.parquet'"));
        AssertScansAreKnown();
        Assert.Single(manifest.Warnings, warning => warning.Contains("unlike any", StringComparison.Ordinal));
        Assert.Equal(["12,6"], work.Query("select count(*), round(sum(probability), 9) from '@/p/probabilities.parquet'"));
    }

    [Fact]
    public void The_model_that_the_example_carries_stays_readable()
    {
        work.Run($"readModel \"grains/model.parquet\" |> predict at=({Scans}){Saved}").Ok();
        AssertScansAreKnown();
    }

    [Theory]
    [InlineData(" |> align unitSize=true")]
    [InlineData(" |> align unitSize=true |> harmonics degree=2")]
    public void A_saved_alignment_puts_a_shape_where_it_was_put_before(string steps)
    {
        Train(Reference + steps);
        work.Run(
                $"readShapes \"grains/reference-03.obj\" |> align to=({Model}){Saved}\n{Model} |> predict at=({Scans}) |> save \"q\""
            )
            .Ok();
        const string Pose = "select scale, turn_x, turn_y, turn_z, pose_residual from";
        Assert.Equal(
            work.Query($"{Pose} {First("shapes")} where shape = 'reference-03'"),
            work.Query($"{Pose} '@/p/shapes.parquet'")
        );
        Assert.Equal(["scan-06"], work.Query("select arg_max(shape, novelty) from '@/q/predictions.parquet'"));
    }

    [Fact]
    public void A_model_of_one_hand_mirrors_new_shapes_unless_told_not_to()
    {
        Mesh Hand(int i, int sign) =>
            RadialMesh
                .Of(Bodies.Lumpy(), 4)
                .Mapped(point => new((1.8 + (0.03 * i)) * point.X, 1.35 * point.Y, sign * point.Z))
                .Turned(Bodies.Turn(i));
        for (var i = 0; i < 5; i++)
        {
            work.Files.Write($"right/{i}.obj", Hand(i, 1).AsObj());
        }
        work.Files.Write("left.obj", Hand(2, -1).AsObj());
        Train("readShapes \"right\" |> align reflect=true |> harmonics degree=4 |> pca");
        const string Predicted = Model + " |> predict at=(readShapes \"left.obj\")";
        work.Run($"{Predicted}{Saved}\n{Predicted} reflect=false |> save \"q\"").Ok();
        Assert.Equal(["True,False,2"], work.Query("select reflected, unusual, nearest from '@/p/predictions.parquet'"));
        Assert.Equal(["False,True"], work.Query("select reflected, unusual from '@/q/predictions.parquet'"));
    }

    [Fact]
    public void A_bad_file_is_set_aside_once_and_a_new_model_is_never_served_the_old_ones_shapes()
    {
        work.Files.Write("grains/scan-07.obj", Cube.Obj(faces: 5));
        var text = $"{Model} |> predict at=({Scans}){Saved}";
        Manifest Cached() =>
            Script
                .Load(work.Files.Write("p.zonal", text))
                .Ok()
                .Run(work.Files["out"], new() { Cache = work.Files["cache"] })
                .Ok();
        foreach (
            var training in new[]
            {
                Reference + Components,
                "readShapes \"grains/reference-0*.obj\"" + Components,
                Reference + Components.Replace('4', '3'),
            }
        )
        {
            Train(training);
            var manifest = Cached();
            Assert.Equal("grains/scan-07.obj", Assert.Single(manifest.SetAside).Path);
            Assert.Single(manifest.Warnings, warning => warning.Contains("set aside", StringComparison.Ordinal));
            var cached = work.Snapshot("*.parquet");
            Assert.Equal<string>(manifest.Warnings.AsEnumerable(), work.Run(text).Ok().Warnings);
            Assert.Equal(work.Snapshot("*.parquet"), cached);
        }
    }

    [Fact]
    public void Each_group_keeps_its_own_model()
    {
        Train(Labelled + " |> groupBy variety" + Components);
        work.Run($"{Model} |> predict at=(readShapes \"grains/scan-01.obj\"){Saved}").Ok();
        Assert.Equal(["plump,False", "slender,True"], work.Query("select variety, unusual from '@/p/predictions.parquet'"));
    }

    [Theory]
    [InlineData("readFit \"first/m\"", "load it with `readModel`")]
    [InlineData("readModel \"first/fit\"", "load it with `readFit`")]
    [InlineData("readModel \"first\"", "aligned shapes, `pca` or `classify`")]
    [InlineData(Model + " |> predict at=(" + Workspace.Sites + Workspace.Directions + ")", "must be shapes, not points")]
    [InlineData("readFit \"first/fit\" |> predict at=(" + Scans + ")", "must be points, not shapes")]
    [InlineData(Scans + " |> align to=(" + Model + ")", "were not aligned")]
    [InlineData(Model + " |> predict at=(" + Scans + ") reflect=true", "were not aligned")]
    [InlineData(Model + " |> predict at=(" + Scans + " |> align unitSize=true)", "the model uses size")]
    public void Impossible_requests_say_what_to_change(string line, string advice)
    {
        Train(
            $"{Workspace.Sites}{Workspace.Directions} |> harmonics degree=1 |> save \"fit\"\nreadShapes \"grains/reference-1*.obj\" |> harmonics degree=2 |> pca size=true"
        );
        work.Run(line + Saved).FailsWith(advice);
    }

    [Theory]
    [InlineData("version", 2, "update Zonal")]
    [InlineData("features/degree", 7, "damaged")]
    [InlineData("classifier/columns", 99, "`classifier/columns`")]
    [InlineData("alignment/reference/values", 1, "`alignment/reference/values`")]
    public void A_newer_or_misshapen_model_is_refused(string field, double value, string message)
    {
        var fields = StoredShapeModel.Fields(ShapeModels.Read(work.Files["grains/model.parquet"]).Ok());
        fields.Put(field, value);
        TableFiles.WriteParquet(fields.ToTable(), work.Files["m.parquet"]).Ok();
        ShapeModels.Read(work.Files["m.parquet"]).FailsWith(message);
    }

    [Fact]
    public void A_changed_number_fails_the_checksum()
    {
        work.Query(
            $"copy (select * replace (model_number * if(model_field = 'classifier/weights', -1, 1) as model_number) from '{work.Files["grains/model.parquet"]}') to '{work.Files["edited.parquet"]}'"
        );
        ShapeModels.Read(work.Files["edited.parquet"]).FailsWith("checksum");
    }

    [Fact]
    public void A_model_is_made_saved_and_applied_from_CSharp()
    {
        Shapes Archive(string pattern, Table? labels = null) =>
            ShapeAnalysis
                .Archive(
                    Directory
                        .GetFiles(work.Files["grains"], pattern)
                        .Order()
                        .Select(path => (Path.GetFileNameWithoutExtension(path), MeshFiles.Read(path).Ok())),
                    labels
                )
                .Ok();
        var labels = Table.Of(
            Column.Of("shape", Enumerable.Range(1, 16).Select(i => $"reference-{i:00}")),
            Column.Of("variety", Enumerable.Range(1, 16).Select(i => i % 2 == 1 ? "plump" : "slender"))
        );
        var predictions = (
            from aligned in Archive("reference-*", labels).Align()
            from described in aligned.Harmonics(6)
            from classes in described.Classify("variety")
            from _ in ShapeModels.Write(classes.ToModel(), work.Files["m.parquet"])
            from model in ShapeModels.Read(work.Files["m.parquet"])
            from result in model.Predict(Archive("scan-*"))
            select result
        ).Ok();
        Assert.Equal(["plump", "slender", "plump", "slender", "plump"], predictions.Rows.Texts("predicted").Ok().Take(5));
        Assert.Contains("scan-06", predictions.Unusual.AsEnumerable());
        var posed = Archive("scan-01*").AlignTo(Archive("scan-01*")).Ok();
        Assert.Equal(0, Assert.Single(posed.ToTable().Numbers("pose_residual").Ok()), 1e-6);
        Assert.Equal(98 * 3, Assert.Single(posed.Meshes()).Mesh.Ok().Vertices.Length);
    }

    private string First(string table) => $"'{work.Files[$"first/m/{table}.parquet"]}'";

    // With eight grains of each variety, one at the edge of its variety may be flagged too.
    private void AssertScansAreKnown()
    {
        Assert.Equal(
            ["scan-06,True,True"],
            work.Query("select arg_max(shape, novelty), arg_max(unusual, novelty), count_if(unusual) <= 2 from '@/p/predictions.parquet'")
        );
        Assert.Equal(
            ["plump", "slender", "plump", "slender", "plump"],
            work.Query("select predicted from '@/p/predictions.parquet' where shape <> 'scan-06'")
        );
    }

    private void Train(string pipeline)
    {
        work.Run(pipeline + " |> save \"m\"").Ok();
        if (Directory.Exists(work.Files["first"]))
        {
            Directory.Delete(work.Files["first"], recursive: true);
        }
        Directory.Move(work.Files["out"], work.Files["first"]);
    }
}
