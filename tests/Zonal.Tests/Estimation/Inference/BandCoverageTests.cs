using Zonal.Benchmarks;
using Zonal.Numerics;

namespace Zonal.Tests;

/// <summary>One sample's errors move together, so each coverage is a mean over many truths.</summary>
public class BandCoverageTests
{
    private const int Size = 1000;

    // Without the remainder, the creased rows cover about 80% to 88%.
    [Theory]
    [InlineData("S3", nameof(TruthKind.Creased), false, 30)]
    [InlineData("sphere x circle", nameof(TruthKind.Creased), false, 30)]
    [InlineData("torus", nameof(TruthKind.Creased), true, 16)]
    [InlineData("circle", nameof(TruthKind.Smooth), true, 24)]
    [InlineData("circle", nameof(TruthKind.Smooth), false, 30)]
    [InlineData("rotations", nameof(TruthKind.Sharp), true, 4)]
    public void Bands_are_neither_narrow_nor_wide_where_the_data_are(string name, string kind, bool isDensity, int truths)
    {
        double Coverage(int seed)
        {
            var random = new SplitMix((ulong)seed);
            var truth = BandTruth.Random(Manifolds.Named(name), Enum.Parse<TruthKind>(kind), isDensity, random);
            return truth.Coverage(Estimate.Bayes(truth.Draw(Size, random)).Ok(), random);
        }
        Assert.InRange(Spans.Generate(truths, Coverage).Average(), 0.9, 0.99);
    }

    // The fit is a polynomial of degree 1 with a wide prior, so it misses what lies above. The information is that of even sites.
    [Theory]
    [InlineData(0.02)]
    [InlineData(0.05)]
    public void A_remainder_that_the_residuals_show_plainly_is_added_where_it_lies(double coefficient)
    {
        const double Precision = 1e7;
        var levels = Levels.Of(Manifold.Sphere, Symmetry.Axial);
        var subspace = new HarmonicSubspace(Subspace.Of(Symmetry.Axial, 6, evenOnly: false));
        var information = Numerics.Dense.Matrix.Of(6, 6, (i, j) => i == j ? Precision : 0);
        double[] score =
        [
            .. subspace.Degrees.Select(k =>
                Precision
                * (
                    k == 1 ? 1
                    : k == 2 ? coefficient
                    : 0
                )
            ),
        ];
        var error = (SeriesSurface)
            Remainder.Of(
                new(subspace, information, score, new double[6], [1, 0, 0, 0, 0, 0]),
                levels,
                new(SpectrumFamily.Polynomial, 0, levels),
                1,
                1
            )!;

        // The harmonic of degree 2 is √5 at a pole, and zero where z² is one third.
        var variances = error.Variance.At(
            [
                [0, Math.Sqrt(2.0 / 3)],
                [0, 0],
                [1, Math.Sqrt(1.0 / 3)],
            ]
        );
        Assert.InRange(variances[0] / (5 * coefficient * coefficient), 0.9, 1.1);
        Assert.InRange(variances[1] / variances[0], 0, 0.05);
    }
}
