namespace Zonal.Numerics.Tests;

public class ExponentialsTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(8)]
    [InlineData(5003)]
    public void The_values_are_the_runtimes_to_rounding(int count)
    {
        var random = new SplitMix(1);
        var logs = Spans.Generate(count, _ => 900 - (750 * random.Uniform()));
        double[] values = [.. logs];
        Assert.Equal(logs.Max(), Exponentials.RelativeToLargest(values, floor: -700), 0.0);
        var largest = logs.Max();
        Assert.All(logs, (log, i) => Assert.Equal(1, values[i] / Math.Exp(Math.Max(log - largest, -700)), 5e-16));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(8)]
    public void A_log_that_is_not_a_number_is_not_hidden(int place) =>
        Assert.True(
            double.IsNaN(Exponentials.RelativeToLargest(Spans.Generate(9, i => i == place ? double.NaN : i), floor: -200))
        );
}
