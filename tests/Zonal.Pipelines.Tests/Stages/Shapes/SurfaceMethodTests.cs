namespace Zonal.Pipelines.Tests;

public class SurfaceMethodTests
{
    [Fact]
    public void Horseshoes_in_any_pose_are_compared_by_their_bend_and_rebuilt()
    {
        using var work = new Workspace();
        var bends = Numerics.Spans.Generate(8, i => (i < 4 ? 120 : 180) + (5 * i));
        for (var i = 0; i < bends.Length; i++)
        {
            var tube = Tubes.Bent(10, bends[i], 16 + i, (along, turns) => 1 + (0.5 * along) + (0.2 * double.SinPi(2 * turns)));
            work.Files.Write($"tubes/{i}.obj", tube.Turned(Bodies.Turn(i)).AsObj());
        }
        work.Files.Write("labels.csv", "shape,bend,kind\n" + string.Concat(bends.Select((bend, i) => $"{i},{bend},{(i < 4 ? "open" : "curled")}\n")));
        work.Run(
                """
                let shapes = readShapes "tubes/*.obj" |> join (read "labels.csv") |> align |> harmonics degree=8 method=surface
                let modes = shapes |> pca
                shapes |> save "d"
                modes |> save "p"
                shapes |> classify label=kind folds=4 |> save "c"
                shapes |> nearest count=1 features=coefficients |> save "n"
                shapes |> reconstruct |> save "r"
                report "Tubes" [shapes, modes]
                """
            )
            .Ok();
        Assert.Equal(["648"], work.Query("select count(*) from '@/d/coefficients.parquet' where axis = 'y'"));
        Assert.Equal(["81"], work.Query("select count(*) from '@/p/mean.parquet' where axis = 'z'"));
        Assert.Equal(["1"], work.Query("select (abs(corr(pc1, bend)) > 0.99)::int from '@/p/scores.parquet'"));
        Assert.Equal(["8"], work.Query("select count(*) from '@/c/predictions.parquet' where actual = predicted"));
        Assert.Equal(["8"], work.Query("select count(*) from '@/n/neighbours.parquet' where abs(shape::int - neighbour::int) = 1"));
    }

    [Fact]
    public void Three_series_survive_the_cache()
    {
        var found = new Describer(4, ShapeMethod.Surface).Describe("tube", Shape.Of(Tubes.Bent(5, 90)).Ok()).Ok();
        var fields = new Zonal.Data.ModelFields();
        StoredItems.Codec.Put(fields, new(found, []));
        var read = StoredItems.Codec.Get(fields).Ok().Outcome.Ok();
        Assert.Equal(found.Surface!.Row(), read.Surface!.Row());
        Assert.Equal((ShapeMethod.Surface, found.Centre), (read.Method, read.Centre));
    }

    [SharedFact]
    public void Hippocampi_are_followed_to_a_fraction_of_a_voxel()
    {
        using var work = new Workspace();
        var files = Repository.Shared("data/public/volumes/hippocampi");
        work.Run($"readShapes \"{files}/*0.nii.gz\" |> harmonics degree=15 method=surface |> save \"d\"").Ok();
        Assert.Equal(
            [$"{Directory.GetFiles(files, "*0.nii.gz").Length}"],
            work.Query("select count(*) from '@/d/shapes.parquet' where surface_error < 0.4")
        );
    }
}
