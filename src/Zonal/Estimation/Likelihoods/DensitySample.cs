using Zonal.Numerics;

namespace Zonal;

/// <summary>A sample's likelihood over one subspace, on a quadrature that is exact to any degree.</summary>
internal sealed record DensityProblem(ISubspace Subspace, Func<int, DensityLikelihood> OnQuadrature);

/// <summary>A sample as likelihoods of a log-density.</summary>
/// <param name="Space">The functions.</param>
/// <param name="Census">The observations.</param>
/// <param name="UpTo">Reads what a symmetry needs up to a degree, and gives the problem of any pose and any lower degree.</param>
internal sealed record DensitySample(
    Space Space,
    Census Census,
    Func<Symmetry, int, Fin<Func<Symmetry, int, DensityProblem>>> UpTo
)
{
    /// <summary>The normaliser is a product quadrature, whose nodes multiply with every dimension.</summary>
    public const int MaxDimension = 4;

    /// <summary>The degree beyond which the data hold nothing.</summary>
    public int FinestDegree { get; init; } = int.MaxValue;

    /// <summary>The degree at which zonal fits are still quick enough to try about hundreds of axes.</summary>
    public int QuickZonalDegree { get; init; } = 48;

    /// <summary>Whether kernels will hold the detail, so that the series stays short and its amplitude modest.</summary>
    public bool IsBesideKernels { get; init; }

    /// <summary>Set for points that were seen through an exposure, and for counts at listed places.</summary>
    public SeenQuadrature? Seen { get; init; }

    /// <summary>Null unless it was sought.</summary>
    public Clumping? Clumping => Blocks?.Clumping ?? Clumps?.Value;

    /// <summary>Set if the points name their blocks, which take the place of the search for clumps.</summary>
    public BlockEffect? Blocks { get; init; }

    /// <summary>The number of independent observations that would say as much of the large scales.</summary>
    public double Size => Census.EffectiveCount / (Clumping?.Factor ?? 1);

    /// <summary>Where the density has the mean one, if too little was seen to say that of the whole manifold.</summary>
    public Footprint? ScaledOver => Seen?.Footprint is { IsMostlySeen: false } footprint ? footprint : null;

    private Lazy<Clumping>? Clumps { get; init; }

    public static Fin<DensitySample> Of(Sample sample, Rotation generalFrame) =>
        sample.Manifold.Dimension > MaxDimension
            ? Error.New(
                $"a log-density is limited to {MaxDimension} dimensions, and {sample.Manifold} has {sample.Manifold.Dimension}; use `bayes link=identity` or `kernelDensity`"
            )
        : sample is Cells cells
            ? CellLikelihood.Of(cells) with
            {
                Clumps = cells.Source is { } binned ? Seeking(binned, cells.Census, null) : null,
            }
        : OfPoints((Points)sample, Space.Of((Points)sample, generalFrame));

    private static Fin<DensitySample> OfPoints(Points points, Space space) =>
        from first in space.MomentsUpTo(Symmetry.None, 1)
        from sample in points.IsPartlySeen
            ? points
                .Footprint()
                .Bind(footprint => SeenQuadrature.Of(space, footprint))
                .Map(seen => OfMoments(space, first.Census, seen))
            : OfMoments(space, first.Census, null)
        from named in BlockEffect.OfAny(points)
        select sample with
        {
            Blocks = named.FirstOrDefault(),
            Clumps =
                !points.HasBlocks && Clumping.IsSought(points.Manifold, points.HasCounts)
                    ? Seeking(points, first.Census, space)
                    : null,
        };

    // The search takes one core, and leaves the other to the first look at the kernels.
    private static Lazy<Clumping> Seeking(Points points, Census census, Space? space)
    {
        var clumps = new Lazy<Clumping>(Clumping.Search(points, census, (space as SphereSpace)?.FirstMeans));
        _ = Workers.Begin(() => _ = clumps.Value);
        return clumps;
    }

    private static DensitySample OfMoments(Space space, Census census, SeenQuadrature? seen)
    {
        Func<Symmetry, int, DensityProblem> Problems(SampleSums<double[]> sums) =>
            (symmetry, degree) =>
            {
                var (subspace, moments) = (space.Invariant(symmetry, degree), sums.In(symmetry, degree));
                var quadrature = seen?.Over(symmetry, subspace) ?? subspace.OnGrid;
                return new(subspace, exact => new PointLikelihood(quadrature(exact), moments));
            };
        return new(space, census, (symmetry, degree) => space.MomentsUpTo(symmetry, degree).Map(Problems)) { Seen = seen };
    }
}
