namespace Zonal;

/// <summary>Totals a pass over points a part at a time, so that a part's sum may come from a cache or another machine.</summary>
internal interface IPartSums
{
    /// <summary>A longer sum, such as a Gram matrix, would fill the disk faster than it saves time.</summary>
    const int LongestKept = 1_100_000;

    /// <param name="label">Names what is summed, with every number that it depends on.</param>
    /// <param name="part">Computes one part's sum.</param>
    /// <param name="merge">Applied in the order of the parts.</param>
    Fin<(double[] Sums, Census Census)> Total(
        string label,
        Func<int, Fin<(double[] Sums, Census Census)>> part,
        Func<(double[], Census), (double[], Census), (double[], Census)> merge
    );
}
