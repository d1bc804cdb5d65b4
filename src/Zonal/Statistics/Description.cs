using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>
/// The classical summary of directions or axes. A figure that the data do not define is NaN. Angles are in degrees. Off the
/// sphere the figures of directions are undefined, and <see cref="Factors"/> has the summary.
/// </summary>
public sealed class Description
{
    // Lengths and eigenvalues below this are rounding.
    private const double Negligible = 1e-14;

    private const string TooLittleSeen = "what was seen does not determine the mean and the spread of the whole distribution";

    private const string MayBeSites =
        "the points seem to come in groups, which are too few or overlap too much to allow for; if those are sites, "
        + "the confidence cone is too narrow, so name their column with `block=`, or describe the sites' means";

    private const string MayBeAxes =
        "the directions lie at both ends of one axis, so their mean says little; if a direction and its opposite are the same "
        + "observation, as for lineations or for both polarities of a field, say `axial=true`";

    // The columns that are folded: the coordinates, the value, then on the sphere these products.
    private const int FirstProduct = 4;
    private static readonly (int I, int J)[] Products = [(0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2)];

    private readonly Scatter scatter;

    private Description(Points points, Census census, Scatter scatter, double count)
    {
        (Exposure, HasCounts, N) = (points.Exposure, points.HasCounts, count);
        (Manifold, IsAxial, HasValues, Census, this.scatter) = (
            points.Manifold,
            points.IsAxial,
            points.HasValues,
            census,
            scatter
        );
        if (!Manifold.IsSphere || !IsDetermined)
        {
            Eigenvalues = Manifold.IsSphere ? [double.NaN, double.NaN, double.NaN] : [];
            return;
        }
        var eigen = SymmetricEigen.Of(Matrix.Of(3, 3, Tensor));
        Eigenvalues = [.. Enumerable.Range(0, 3).Select(i => eigen.Values[2 - i] is > Negligible and var value ? value : 0)];
        Eigenvectors =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(i =>
                    Direction.Along(eigen.Vectors[2 - i, 0], eigen.Vectors[2 - i, 1], eigen.Vectors[2 - i, 2])!.Value.AsAxis
                ),
        ];
        Girdle = !HasValues && Fabric.IsGirdle(Eigenvalues, N, IsAxial) ? FittedGirdle() : null;
    }

    public Census Census { get; private set; }

    /// <summary>
    /// For directions on the sphere. Null for axes, for points with values, and if what was seen does not determine one.
    /// </summary>
    public Dipole? Dipole { get; private set; }

    /// <summary>Null unless the points spread along a great circle more than they cluster.</summary>
    public GirdleFit? Girdle { get; private set; }

    public Manifold Manifold { get; }

    public ImmutableArray<string> Warnings { get; private set; } = [];

    /// <summary>One for each factor; empty on the sphere alone.</summary>
    public ImmutableArray<FactorSummary> Factors { get; private init; } = [];

    /// <summary>The resultant's direction, or for axes the principal axis; null if there is none.</summary>
    public Direction? Mean =>
        IsAxial ? (Eigenvalues[0] - Eigenvalues[1] > Negligible ? Eigenvectors[0] : null)
        : ResultantLength > Negligible ? Direction.Along(scatter.Means[0], scatter.Means[1], scatter.Means[2])
        : null;

    /// <summary>The length of the mean vector, from 0 to 1. Axes have none.</summary>
    public double ResultantLength =>
        IsAxial || !Manifold.IsSphere ? double.NaN : Math.Min(1, Math.Sqrt(Spans.SumOfSquares(scatter.Means.AsSpan(0, 3))));

    /// <summary>Fisher's k = (n - 1) / (n - R), or for axes Watson's concentration about the mean axis.</summary>
    public double Concentration =>
        N <= 1 ? double.NaN
        : IsAxial ? WatsonConcentration.Bipolar(Eigenvalues[1] + Eigenvalues[2])
        : (N - 1) / (N * Shortfall);

    /// <summary>For axes, Watson's concentration of a girdle about the last eigenvector. It is negative.</summary>
    public double GirdleConcentration => IsAxial && N > 2 ? WatsonConcentration.Girdle(Eigenvalues[2]) : double.NaN;

    /// <summary>The half angle of the mean's 95% confidence cone: 180 (90 for axes) if the data rule nothing out.</summary>
    public double Alpha95 =>
        ConeOfBlocks is { } cone ? double.RadiansToDegrees(cone)
        : Mean is null || N <= (IsAxial ? 2 : 1) ? double.NaN
        : double.RadiansToDegrees(IsAxial ? Ellipse(0, 1).Long : FisherCone());

    /// <summary>Of the orientation tensor, largest first. They sum to 1.</summary>
    public ImmutableArray<double> Eigenvalues { get; } = [];

    public ImmutableArray<Direction> Eigenvectors { get; } = [];

    /// <summary>Woodcock's K: above 1 for a cluster, below 1 for a girdle.</summary>
    public double Shape =>
        Strength > 1e3 * Negligible
            ? Math.Log(Eigenvalues[0] / Eigenvalues[1]) / Math.Log(Eigenvalues[1] / Eigenvalues[2])
            : double.NaN;

    /// <summary>Woodcock's C: 0 for no preferred orientation.</summary>
    public double Strength => Eigenvalues.IsEmpty ? double.NaN : Math.Log(Eigenvalues[0] / Eigenvalues[2]);

    public double ValueMean => HasValues ? scatter.Means[ValueColumn] : double.NaN;

    /// <summary>The values' standard deviation, with Bessel's correction for the effective count.</summary>
    public double ValueDeviation =>
        HasValues && N > 1 ? Math.Sqrt(scatter.Covariance(ValueColumn, ValueColumn) * N / (N - 1)) : double.NaN;

    internal Convention Convention => Manifold.Convention;

    internal bool IsAxial { get; }

    internal bool HasValues { get; }

    internal Exposure? Exposure { get; }

    internal bool HasCounts { get; }

    internal Clumping Clumping { get; private set; } = Clumping.None;

    /// <summary>False if too little was seen to say anything of the whole but its dipole.</summary>
    internal bool IsDetermined => scatter.Weight > 0;

    /// <summary>Whether directions look like axes whose sense is arbitrary.</summary>
    internal bool IsTwoEnded =>
        this is { IsAxial: false, HasValues: false, Eigenvectors: [var axis, ..] }
        && Fabric.IsTwoEnded(Eigenvalues, N, Spans.Dot(SphereFactor.Vector(axis), scatter.Means.AsSpan(0, 3)));

    private double? ConeOfBlocks { get; set; }

    private int ValueColumn => Manifold.Width;

    // The effective count, less what an exposure and clumps cost.
    internal double N { get; }

    // 1 - R/n, by way of the variance, which keeps its digits in the tightest cluster.
    private double Shortfall => Enumerable.Range(0, 3).Sum(i => scatter.Covariance(i, i)) / (1 + ResultantLength);

    /// <summary>
    /// Through an exposure, or from counts, it describes the whole distribution and not only what was seen of it.
    /// </summary>
    public static Fin<Description> Of(Points points) =>
        from _ in points.RequireNoCovariates("`describe`")
        from description in points.HasBlocks ? Balanced(points)
        : points.IsPartlySeen ? PartlySeen(points, null)
        : Of(points, null)
        select description.IsTwoEnded || description.Factors.Any(factor => factor.Sphere?.IsTwoEnded == true)
            ? description.WithWarnings([MayBeAxes])
            : description;

    /// <summary>With a count, the points are a quadrature, which stands for so many observations.</summary>
    internal static Fin<Description> Of(Points points, double? count, BlockEffect? blocks = null) =>
        from total in Gathered(points)
        let clumping = count is null ? blocks?.Clumping ?? ClumpingOf(points, total.Census) : Clumping.None
        let hasRuns = total.HasRuns && count is null && !clumping.IsFound && blocks is null
        let n = count ?? (total.Census.EffectiveCount / clumping.Factor)
        from factors in Summaries(points, total.Scatter, total.Census, n, blocks)
        from warnings in CountWarnings.Of(points, total.Census)
        let plain = new Description(points, total.Census, total.Scatter, n)
        {
            Factors = factors,
            Dipole = HasDipole(points) ? PlainDipole(total.Scatter, n) : null,
            Clumping = clumping,
            Warnings = warnings,
        }
        // A traverse across a fold runs along its girdle, which does no harm to the axis.
        from doubted in hasRuns && plain is { IsAxial: true, Girdle: { } girdle } ? girdle.HasRunsAcross(points) : hasRuns
        let warned = clumping.IsSuspected || doubted ? plain.WithWarnings([MayBeSites]) : plain
        from description in blocks is not null && points.Manifold.IsSphere ? warned.InBlocks(points, blocks.Index) : warned
        select description;

    /// <summary>
    /// Of two circles, numbered from 1: the correlation of the sines of the angles from their means (Jammalamadaka and Sarma 1988).
    /// </summary>
    public double Correlation(int first, int second)
    {
        double[] Tangent(int factor) =>
            Factors[factor - 1].Mean is [var cos, var sin]
                ? [.. new double[Manifold.Span(factor - 1).Start.Value], -sin, cos]
                : [];
        double Between(double[] a, double[] b) => Spans.Dot(a, scatter.Products.Slice(..a.Length, ..b.Length) * b);
        var (one, other) = (Tangent(first), Tangent(second));
        return one.Length == 0 || other.Length == 0
            ? double.NaN
            : Between(one, other) / Math.Sqrt(Between(one, one) * Between(other, other));
    }

    /// <summary>An element of the orientation tensor: the mean product of two coordinates, each numbered from 0.</summary>
    public double Tensor(int row, int column) =>
        Manifold.IsSphere
            ? scatter.Means[FirstProduct + Array.IndexOf(Products, (Math.Min(row, column), Math.Max(row, column)))]
            : scatter.MeanProduct(row, column);

    /// <summary>A copy with further warnings.</summary>
    internal Description WithWarnings(ImmutableArray<string> warnings)
    {
        var copy = (Description)MemberwiseClone();
        copy.Warnings = [.. warnings, .. Warnings];
        return copy;
    }

    private static Fin<Description> Balanced(Points points) =>
        from balance in BlockBalance.Of(points)
        from blocks in BlockEffect.Of(balance.Points)
        from description in points.IsPartlySeen ? PartlySeen(balance.Points, blocks) : Of(balance.Points, null, blocks)
        select description.Restated(balance);

    // With values, the points are only where those were measured.
    private static Clumping ClumpingOf(Points points, Census census) =>
        points.HasValues ? Clumping.None : Clumping.Of(points, census);

    private static bool HasDipole(Points points) => points is { Manifold.IsSphere: true, IsAxial: false, HasValues: false };

    // The mean of x under the density 1 + d · x is d / 3.
    private static Dipole PlainDipole(Scatter scatter, double count) =>
        new(Spans.Generate(3, i => 3 * scatter.Means[i]), Matrix.Of(3, 3, (i, j) => 9 * scatter.Covariance(i, j) / count), count);

    private static Fin<Description> PartlySeen(Points points, BlockEffect? blocks) =>
        from footprint in points.Footprint()
        from completed in Completion.Of(points, footprint)
        let clumping = blocks?.Clumping ?? ClumpingOf(points, completed.Census)
        from dipoles in HasDipole(points) ? Dipole.Of(points, footprint, clumping) : Array.Empty<Dipole>()
        from _ in Outcomes.Require(
            completed.Whole is not null || points.Manifold.IsSphere,
            $"{TooLittleSeen}; `bayes` and `kernelDensity` estimate the density where it was seen"
        )
        from whole in completed.Whole is { } quadrature ? Gathered(quadrature) : (Census.Empty, Undetermined(), false)
        from factors in Summaries(completed.Whole ?? points, whole.Scatter, whole.Census, completed.Count / clumping.Factor, null)
        from ofCounts in CountWarnings.Of(points, completed.Census)
        let warnings = clumping.IsSuspected ? ofCounts.Add(MayBeSites) : ofCounts
        select new Description(points, completed.Census, whole.Scatter, completed.Count / clumping.Factor)
        {
            Clumping = clumping,
            Factors = factors,
            Dipole = dipoles.FirstOrDefault(),
            Warnings = completed.Whole is null ? [$"{TooLittleSeen}, so those figures are missing", .. warnings] : warnings,
        };

    private static Scatter Undetermined()
    {
        const int Size = FirstProduct + 6;
        return new(0, Spans.Generate(Size, _ => double.NaN), Matrix.Of(Size, Size, (_, _) => double.NaN));
    }

    private static Fin<(Census Census, Scatter Scatter, bool HasRuns)> Gathered(Points points) =>
        from total in points.Batches.Fold<(Census Census, Scatter Scatter, bool HasRuns)>(
            (Census.Empty, Scatter.Empty(points.Manifold.Width + 1 + (points.Manifold.IsSphere ? Products.Length : 0)), false),
            batch =>
                (
                    Census.Of(batch),
                    Scatter.Of(Columns(batch, points.Manifold.IsSphere), Spans.Generate(batch.Count, batch.Weight)),
                    points is { Manifold.IsSphere: true, HasValues: false } && RowOrder.HasRuns(batch, points.IsAxial)
                ),
            (a, b) => (a.Census.With(b.Census), a.Scatter.With(b.Scatter), a.HasRuns || b.HasRuns)
        )
        from _ in total.Census.RequireObservations()
        select total;

    private static Fin<ImmutableArray<FactorSummary>> Summaries(
        Points points,
        Scatter scatter,
        Census census,
        double count,
        BlockEffect? blocks
    ) =>
        Outcomes.Each(
            points.Manifold.IsSphere ? 0 : points.Manifold.Factors.Length,
            i => FactorSummary.Of(points, i, scatter, census, count, blocks)
        );

    private static double[][] Columns(PointBatch batch, bool withProducts) =>
        [
            .. batch.Coordinates,
            batch.Values ?? new double[batch.Count],
            .. Products
                .Where(_ => withProducts)
                .Select(pair => Spans.Multiplied(batch.Coordinates[pair.I], batch.Coordinates[pair.J])),
        ];

    private Description Restated(BlockBalance balance)
    {
        var copy = (Description)MemberwiseClone();
        (copy.Census, copy.Clumping) = (balance.Rows, balance.OfRows(Clumping, Census));
        return copy;
    }

    // A copy whose errors come from the blocks' sums.
    private Fin<Description> InBlocks(Points points, BlockIndex index)
    {
        var cone =
            Mean is null ? double.NaN
            : IsAxial ? BlockCone.OfAxis(points, index, Matrix.Of(3, 3, Tensor))
            : BlockCone.OfDirection(points, index, scatter.Means[..3]);
        // The last eigenvector is the principal axis of the tensor's negative.
        var girdleCone = Girdle is null ? double.NaN : BlockCone.OfAxis(points, index, Matrix.Of(3, 3, (i, j) => -Tensor(i, j)));
        Description With(double radians, double ofGirdle, Matrix covariance)
        {
            var copy = (Description)MemberwiseClone();
            copy.Girdle = Girdle?.WithCone(double.RadiansToDegrees(ofGirdle));
            copy.ConeOfBlocks = radians;
            copy.Dipole = Dipole is null
                ? null
                : new(
                    Spans.Generate(3, i => 3 * scatter.Means[i]),
                    Matrix.Of(3, 3, (i, j) => 9 * covariance[i, j]),
                    index.Df + 1
                );
            return copy;
        }
        return from radians in cone
               from ofGirdle in girdleCone
               from variance in BlockVariance.Of(points, index, 3, rows => rows.Coordinates)
               select With(radians, ofGirdle, variance.Covariance);
    }

    // Fisher (1953): 1 - cos α = (n - R) / R (20^(1 / (n - 1)) - 1).
    private double FisherCone() =>
        2 * Math.Asin(Math.Sqrt(Math.Min(1, Shortfall / ResultantLength * (Math.Pow(20, 1 / (N - 1)) - 1) / 2)));

    // Fitting the great circle takes two degrees of freedom from the points' distances to it.
    private GirdleFit FittedGirdle()
    {
        var (longHalf, shortHalf, major) = Ellipse(2, N / (N - 2));
        return new(Eigenvectors[2], major, double.RadiansToDegrees(longHalf), double.RadiansToDegrees(shortHalf));
    }

    // Eigenvector i tilts towards eigenvector j by the mean of uᵢ uⱼ / (τᵢ - τⱼ), whatever the distribution (Prentice 1984).
    // This is Hotelling's ellipse for those two means: its half axes in radians, and the direction of the long one.
    private (double Long, double Short, Direction Major) Ellipse(int i, double inflation)
    {
        double[] Tilt(int j)
        {
            double[] u = SphereFactor.Vector(Eigenvectors[i]),
                v = SphereFactor.Vector(Eigenvectors[j]);
            return Array.ConvertAll(
                Products,
                pair =>
                    ((u[pair.I] * v[pair.J]) + (pair.I == pair.J ? 0 : u[pair.J] * v[pair.I])) / (Eigenvalues[i] - Eigenvalues[j])
            );
        }
        double Half(double squares) =>
            Math.Asin(Math.Sqrt(Math.Clamp(inflation * squares / (2 * scatter.Weight) * (Math.Pow(20, 2 / (N - 2)) - 1), 0, 1)));
        var (first, second) = ((i + 1) % 3, (i + 2) % 3);
        var tilts = Matrix.OfRows([Tilt(first), Tilt(second)], Products.Length);
        var spread = tilts * scatter.Products.Slice(FirstProduct.., FirstProduct..) * tilts.Transposed;
        var (trace, excess) = (spread[0, 0] + spread[1, 1], double.Hypot(spread[0, 0] - spread[1, 1], 2 * spread[0, 1]));
        var (sin, cos) = Math.SinCos(Math.Atan2(2 * spread[0, 1], spread[0, 0] - spread[1, 1]) / 2);
        var (a, b) = (Eigenvectors[first], Eigenvectors[second]);
        return (
            Half(trace + excess),
            Half(trace - excess),
            new((cos * a.X) + (sin * b.X), (cos * a.Y) + (sin * b.Y), (cos * a.Z) + (sin * b.Z))
        );
    }
}
