namespace Zonal.Tests;

public class NeighboursTests
{
    [Fact]
    public void Neighbours_are_those_of_sorting_every_distance()
    {
        var rows = Clouds.Of(230, 9);
        var plain = rows.Plain().EnumerateRows().ToArray();
        Assert.Equal(
            plain.SelectMany(row => Enumerable.Range(0, 230).OrderBy(j => (plain[j] - row).L2Norm()).Skip(1).Take(4)),
            Neighbours.Of(null, rows, [.. plain.Select((_, i) => $"{i}")], 4).SelectMany(found => found).Select(each => each.Target)
        );
    }

    [Fact]
    public void Equal_distances_are_ranked_by_name() =>
        Assert.Equal([2, 1], Neighbours.Of(Clouds.Line(0), Clouds.Line(1, -1, 1), ["c", "b", "a"], 2)[0].Select(each => each.Target));

    [Fact]
    public void Near_copies_far_from_the_mean_keep_their_exact_distance() =>
        Assert.Equal(new(2, 1.0 / (1L << 40)), Neighbours.Of(null, Clouds.Line(1, 1 + (3.0 / (1L << 40)), 1 + (1.0 / (1L << 40)), -1e4), ["a", "b", "c", "d"], 1)[0][0]);
}
