namespace Zonal.Tests;

public class FitTests
{
    [Fact]
    public void A_fit_on_a_circle_refuses_a_direction()
    {
        var points = Points.On(Manifold.Circle, Enumerable.Range(0, 30).Select(i => new[] { Math.Cos(i), Math.Sin(i) })).Ok();
        Assert.Throws<InvalidOperationException>(() => Estimate.KernelDensity(points).Ok().At(Direction.North));
    }
}
