using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>
/// Spherical harmonics, by their fast transforms. One pass gives the sums of all the harmonics. Each symmetry is then fitted
/// in its standard position, and the sums are turned to meet it.
/// </summary>
internal sealed class SphereSpace : Space
{
    // A pass costs little more at these degrees than at the lowest, so most fits need only one, and few need a third.
    private const int FirstMoments = SampleSpectrum.SphereDegree,
        SecondMoments = 96,
        FirstValues = 18,
        SecondValues = 48;

    // A mixture of log-densities is normalised to rounding on this grid, unless one of them needed a finer one.
    private const int NormalisingDegree = 200;

    private readonly Rotation generalFrame;
    private readonly Memoised<(Symmetry Symmetry, int Degree), HarmonicSubspace> standard;
    private readonly Memoised<int, Fin<Moments>> moments;
    private readonly Memoised<int, Fin<ValueMoments>> valueMoments;

    public SphereSpace(Sample sample, Rotation generalFrame)
        : base(sample.Manifold, Schedule)
    {
        this.generalFrame = generalFrame;
        standard = new(key => new(Subspace.Of(key.Symmetry, key.Degree, sample.IsAxial)));
        moments = new(sample.Moments);
        valueMoments = new(degree => ValueMoments.Of((Points)sample, degree));
    }

    /// <summary>The last quadrature resolves a von Mises-Fisher concentration of about 50,000.</summary>
    public static ImmutableArray<int> Schedule { get; } = [32, 48, 72, 108, 162, 244, 366, 550, 824, 1236];

    /// <summary>The harmonics' means from the first pass, once that has succeeded.</summary>
    public double[] FirstMeans => moments[FirstMoments].ThrowIfFail().Means.Values;

    public override HarmonicSubspace Invariant(Symmetry symmetry, int degree) =>
        standard[(Symmetry.Of(symmetry.Group) with { BrokenTo = symmetry.BrokenTo }, degree)] with
        {
            Frame = symmetry.HasAxis ? symmetry.Pose : generalFrame,
        };

    public override int ProbeDegree(Levels levels, int degree) => 2 * degree;

    public override Fin<SampleSums<double[]>> MomentsUpTo(Symmetry symmetry, int degree) =>
        moments[degree <= FirstMoments ? FirstMoments : Math.Max(degree, SecondMoments)]
            .Map(all => new SampleSums<double[]>(all.Census, (posed, cut) => Invariant(posed, cut).Project(all.Means.Values)));

    public override Fin<SampleSums<NormalEquations>> NormalEquationsUpTo(Symmetry symmetry, int degree) =>
        valueMoments[degree <= FirstValues ? FirstValues : Math.Max(degree, SecondValues)]
            .Map(all => new SampleSums<NormalEquations>(all.Census, (posed, cut) => all.Centred(Invariant(posed, cut)))
            {
                MeanSquaredDensity = all.MeanSquaredDensity,
            });

    public override Surface Density(Surface log, double observationsPerDf, int exact, Footprint? over)
    {
        var (series, grid) = ((SeriesSurface)log, RingGrid.Gauss(Math.Max(NormalisingDegree, exact)));
        var logNormaliser = over is null
            ? DensityLikelihood.Normalise(grid.Synthesise(series.Mean.Values).Data, grid.NodeWeights())
            : DensityLikelihood.Normalise(series.Mean.At(over.Nodes), over.Weights);
        return new LogSurface(series.Raised(-logNormaliser).Mean, series.Variance, observationsPerDf)
        {
            HasUnitMean = over is null,
        };
    }
}
