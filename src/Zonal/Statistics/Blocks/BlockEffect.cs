using Zonal.Numerics;

namespace Zonal;

/// <summary>Named blocks, and their design effect: by how much they inflate the variance of the broadest moments.</summary>
internal sealed record BlockEffect(BlockIndex Index, Clumping Clumping)
{
    // Degrees 1 to 3 on the sphere. Where the first degree alone has more, the first of those serve.
    private const int Functions = 15,
        MostFunctions = 32;

    // One function's effect counts alone only beyond so many of its standard errors.
    private const double Errors = 2;

    // With fewer than six blocks of one weight, flipping their signs cannot give a p-value of 5%.
    private const double FewestDf = 4.5;

    // A function with less than this share of the variance is constant on the data, but for rounding.
    private const double LeastShare = 1e-9;

    // A within-block variance below this is the rounding of a difference.
    private const double Rounding = 1e-12;

    /// <summary>The correlation within a block that would have this effect.</summary>
    public double Correlation => Index.LargestEffect > 1 ? (Clumping.Factor - 1) / (Index.LargestEffect - 1) : 0;

    public ImmutableArray<string> Warnings =>
        Index.Df < FewestDf
            ? [$"the {Wording.Grouped(Index.Count)} blocks are so few or so unequal that they can show little, however many rows they hold"]
            : [];

    /// <summary>One element, or none for points without blocks.</summary>
    public static Fin<BlockEffect[]> OfAny(Points points) =>
        points.HasBlocks ? Of(points).Map(effect => new[] { effect }) : Array.Empty<BlockEffect>();

    public static Fin<BlockEffect> Of(Points points) =>
        from index in BlockIndex.Of(points)
        from basis in BasisSample.Lowest(points.Manifold, Functions)
        let count = Math.Min(basis.Count, MostFunctions)
        from variance in BlockVariance.Of(points, index, count, chunk => Lowest(basis, count, chunk))
        select new BlockEffect(index, new(Factor(index, variance), Width(basis, variance)) { Blocks = index.Count });

    private static double[][] Lowest(Basis basis, int count, PointBatch chunk)
    {
        var values = basis.At(chunk.Coordinates);
        return Spans.Generate(count, i => Spans.Generate(chunk.Count, row => values[i, row]));
    }

    // Rows may share only a part of their place, such as a site but not a season. The mean effect would then be too small for
    // the functions of that part.
    private static double Factor(BlockIndex index, BlockVariance variance)
    {
        var independent = variance.Independent.Sum();
        if (!(independent > 0))
        {
            return index.LargestEffect;
        }
        var largest = variance
            .Independent.Select((own, i) => own > LeastShare * independent ? variance.Covariance[i, i] / own : 0)
            .Max();
        var effect = Math.Max(variance.Total / independent, largest / (1 + (Errors * Math.Sqrt(2 / index.Df))));
        return Math.Clamp(effect, 1, index.LargestEffect);
    }

    // An eigenfunction's variance within a small block is its eigenvalue times the block's variance along one dimension.
    // The width is that of a ball with this variance.
    private static double Width(Basis basis, BlockVariance variance)
    {
        var (manifold, degree) = (basis.Manifold, basis.Degrees[0]);
        var within = variance.Within.Where((_, i) => basis.Degrees[i] == degree).Average();
        var diameter = 2 * Math.Sqrt((manifold.Dimension + 2) * within / manifold.Eigenvalue(degree));
        return within < Rounding ? 0 : Math.Min(180, double.RadiansToDegrees(diameter));
    }
}
