namespace Zonal.Tests;

public class ApportionmentTests
{
    [Fact]
    public void No_other_counts_have_a_larger_least_ratio()
    {
        var random = new Random(5);
        for (var trial = 0; trial < 200; trial++)
        {
            double[] weights = [.. Enumerable.Range(0, 3).Select(_ => Math.Exp(4 * random.NextDouble()))];
            var runs = random.Next(3, 30);
            double Least(params int[] counts) => counts.Zip(weights, (count, weight) => count / weight).Min();
            var best = (
                from a in Enumerable.Range(0, runs)
                from b in Enumerable.Range(0, runs - a)
                select Least(a, b, runs - a - b)
            ).Max();
            var found = Apportionment.Of(weights, runs);
            Assert.Equal((runs, best), (found.Sum(), Least(found)));
        }
    }

    [Fact]
    public void Least_counts_are_kept() => Assert.Equal([5, 15], Apportionment.Of([1, 99], 20, [5, 5]));
}
