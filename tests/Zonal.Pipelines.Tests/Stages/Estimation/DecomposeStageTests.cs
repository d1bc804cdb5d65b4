namespace Zonal.Pipelines.Tests;

public class DecomposeStageTests
{
    [Theory]
    [InlineData("decompose degree=2", "best,1,1", "given,0.25,0")]
    [InlineData("harmonics 6 |> decompose axis=auto", "best,1,1")]
    [InlineData("align |> decompose axis=x", "given,1,1")]
    public void A_shapes_axis_is_its_best_one_or_the_one_named(string stages, params string[] expected)
    {
        using var work = new Workspace();
        work.Files.Write("rod.obj", Bodies.Ellipsoid(2, 1, 1).AsObj());
        work.Run($"readShapes \"*.obj\" |> {stages} |> save \"s\"").Ok();
        Assert.Equal(
            expected,
            work.Query("select pose, round(invariant_share, 2), round(abs(axis_x), 2) from '@/s/symmetry.parquet'")
        );
    }

    [Fact]
    public void A_shape_with_no_radius_is_set_aside_and_the_rest_are_finished()
    {
        using var work = new Workspace();
        work.Files.Write("box.obj", Bodies.Box(1, 1, 2).AsObj());
        work.Files.Write("ring.obj", Bodies.Box(3, 3, 1, (1, 1, 0)).AsObj());
        work.Run("readShapes \"*.obj\" |> decompose axis=auto |> save \"s\"").Ok();
        Assert.Equal(["box,ring.obj"], work.Query("select shape, path from '@/s/symmetry.parquet', '@/s/rejected.parquet'"));
    }
}
