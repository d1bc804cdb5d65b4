namespace Zonal.Numerics.Tests;

public class QuadratureTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(9)]
    [InlineData(400)]
    public void Gauss_integrates_the_highest_even_power_that_it_should(int count)
    {
        var rule = GaussLegendre.Of(count);
        Assert.Equal(
            2.0 / ((2 * count) - 1),
            rule.Nodes.Select((x, i) => rule.Weights[i] * Math.Pow(x, (2 * count) - 2)).Sum(),
            1e-14
        );
    }

    [Theory]
    [InlineData(3)]
    [InlineData(0.002)]
    public void A_peak_of_any_width_has_the_Gaussian_integral(double width)
    {
        var peak = PeakQuadrature.Of(x => 1000 - (Math.Pow((x - 1.234) / width, 2) / 2), -40, 40);
        Assert.Equal(1000 + Math.Log(width * Math.Sqrt(Math.Tau)), peak.LogIntegral, 1e-8);
        Assert.Equal(1.234, Spans.Dot(peak.Nodes, peak.Probabilities), 1e-8);
    }

    [Theory]
    [InlineData(1.5, 0)]
    [InlineData(0.3, -4)]
    [InlineData(0.02, 7)]
    public void The_sparing_rule_is_good_to_a_few_percent_with_few_evaluations(double width, double start)
    {
        var evaluations = 0;
        var peak = PeakQuadrature.Sparing(x => (0 * evaluations++) - (Math.Pow((x - 1.234) / width, 2) / 2), start, -12, 12);
        Assert.Equal(Math.Log(width * Math.Sqrt(Math.Tau)), peak.LogIntegral, 0.05);
        Assert.InRange(evaluations, 3, 30);
    }
}
