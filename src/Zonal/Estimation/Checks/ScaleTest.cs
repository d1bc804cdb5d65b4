namespace Zonal;

/// <summary>At each level of a partition, how much the regions vary over what chance explains, and the most that passes.</summary>
internal sealed class ScaleTest(RegionTree tree)
{
    public RegionTree Tree => tree;

    public double[] Dispersions { get; } = new double[tree.Levels.Count];

    public double[] Limits { get; } = new double[tree.Levels.Count];

    /// <summary>The level that comes nearest its limit, or passes it furthest.</summary>
    public int WorstLevel
    {
        get
        {
            var worst = 0;
            for (var level = 1; level < Limits.Length; level++)
            {
                worst = Dispersions[level] / Limits[level] > Dispersions[worst] / Limits[worst] ? level : worst;
            }
            return worst;
        }
    }

    public double Misfit => Limits.Length == 0 ? 0 : Dispersions[WorstLevel] / Limits[WorstLevel];

    /// <summary>The quantile of χ² over its degrees of freedom that matches a normal deviate, by Wilson and Hilferty's cube.</summary>
    public static double ChanceLimit(double df, double deviate) =>
        Math.Pow(Math.Max(0, 1 - (2 / (9 * df)) + (deviate * Math.Sqrt(2 / (9 * df)))), 3);

    /// <summary>The finest level with at most so many regions.</summary>
    public int LevelOf(int regions) => Math.Max(0, tree.Levels.FindLastIndex(level => level.Length <= regions));

    public CheckCurve Curve(CheckPlot plot)
    {
        var (counts, ones) = (new double[Limits.Length], new double[Limits.Length]);
        for (var level = 0; level < counts.Length; level++)
        {
            (counts[level], ones[level]) = (tree.Levels[level].Length, 1);
        }
        return new(plot, counts, Dispersions, ones, new double[counts.Length], Limits);
    }
}
