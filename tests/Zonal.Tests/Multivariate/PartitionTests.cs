using Zonal.Numerics;

namespace Zonal.Tests;

public class PartitionTests
{
    [Fact]
    public void Silhouettes_on_a_line_are_those_of_the_definition() =>
        Expect.Close([4 / 5.0, 3 / 4.0, 1.5 / 3.5, 3.5 / 5.5, 0], Partition.Of(Clouds.Line(0, 1, 4, 6, 20), [[0, 0, 1, 1, 2]])[0].Silhouettes, 1e-12);

    [Fact]
    public void Four_distant_groups_are_counted_and_recovered()
    {
        var best = Partition.Candidates(Clouds.Of(200, 5, 4, 12), null, 0).Ok().MaxBy(each => each.Silhouette)!;
        Assert.Equal(Clouds.Groups(200, 4), best.Members);
    }

    [Fact]
    public void Threads_change_no_silhouette()
    {
        double[] On(int threads) => Workers.Limited(threads, () => Partition.Candidates(Clouds.Of(300, 7), 3, 0).Ok()[0].Silhouettes);
        Assert.Equal(On(1), On(3));
    }

    // Of 6 pairs, 1 is together in both, 2 in the first and 1 in the second: (1 - 1/3) / (3/2 - 1/3).
    [Fact]
    public void The_adjusted_Rand_index_counts_pairs_of_labelled_rows() =>
        Assert.Equal(4 / 7.0, new Partition(2, [0, 0, 1, 1, 1], [0], []).Agreement([0, 0, 1, 2, -1]), 1e-12);

    [Fact]
    public void More_clusters_than_different_rows_are_refused() => Partition.Candidates(Clouds.Line(1, 1, 2, 2), 3, 0).FailsWith("there are 2");
}
