namespace Zonal.Pipelines.Tests;

public sealed class DesignStageTests : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public void A_saved_design_is_as_efficient_when_read_back()
    {
        work.Run(
                "design radauNorth degree=3 |> table points |> directions lon=lon lat=lat weight=weight |> efficiency 3 |> save \"e\""
            )
            .Ok();
        Assert.Equal(
            ["22,1,1,1"],
            work.Query(
                "select n, round(d_efficiency, 9), round(a_efficiency, 9), round(e_efficiency, 9) from '@/e/summary.parquet'"
            )
        );
    }

    [Fact]
    public void A_design_is_points_for_other_stages()
    {
        work.Run($"{Workspace.Sites}{Workspace.Fitted} |> predict at=(design hoel degree=2) |> save \"p\"").Ok();
        Assert.Equal(["14"], work.Query("select count(estimate) from '@/p/predictions.parquet'"));
    }

    [Fact]
    public void The_grid_holds_the_prediction_variance()
    {
        work.Run("design equalHeight degree=1 rings=3 |> efficiency |> save \"e\"").Ok();
        Assert.Equal(["0"], work.Query("select round(max(abs(variance - 3.4 - 3.6 * z * z)), 10) from '@/e/grid.parquet'"));
    }

    [Fact]
    public void Hoels_square_has_nine_equal_weights()
    {
        work.Run("polynomialDesign [2, 2] from=[0, 0] to=[1, 1] |> save \"d\"").Ok();
        Assert.Equal(
            ["0,0", "0,0.5", "0,1", "0.5,0", "0.5,0.5", "0.5,1", "1,0", "1,0.5", "1,1"],
            work.Query("select x1, x2 from '@/d/rows.parquet' where abs(9 * weight - 1) + abs(g_efficiency - 1) < 1e-12")
        );
    }

    [Fact]
    public void Hoels_circle_of_order_3_has_steps_of_45_degrees()
    {
        work.Run("circleDesign 3 points=8 |> save \"d\"").Ok();
        Assert.Equal(
            ["0", "45", "90", "135", "180", "225", "270", "315"],
            work.Query("select angle from '@/d/rows.parquet' where abs(g_efficiency - 1) < 1e-12")
        );
    }

    [Theory]
    [InlineData("design degree=2 points=8", "9 are needed")]
    [InlineData("design degree=2 |> apportion 8", "9 are needed")]
    [InlineData("simulate n=20 |> efficiency", "needs `degree=`")]
    [InlineData("design degree=1 |> efficiency p=[1]", "below 1")]
    [InlineData("design degree=1 |> efficiency r=[5]", "at most 4")]
    [InlineData("circleDesign 3 points=6", "7 are needed")]
    [InlineData("polynomialDesign [2, 2] from=[0]", "need as many")]
    [InlineData("polynomialDesign [2] from=[3]", "below its `to`")]
    [InlineData("polynomialDesign [50, 50, 50, 50]", "over 1,000,000 sites")]
    public void Bad_arguments_are_explained(string pipeline, string message) =>
        work.Run($"{pipeline} |> save \"d\"").FailsWith(message);
}
