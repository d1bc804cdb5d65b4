using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>What the Gaussian density estimators share: the choice of degree, and the checks on their result.</summary>
internal sealed record DensityModel(LinearData Data, Census Census)
{
    public const int MaxDegree = 200;

    // The tail's sums are stable at this degree: the comets' evidence moves by less than 0.01 beyond it.
    private const int CellDegree = 70;

    // As many moments as 25 x 25 cells, for which the prior of the noise ratio was chosen.
    private const int PointDegree = 24;

    // A symmetry that mixes the grid's frequencies makes one dense block, whose cost is cubic in its rows.
    private const int DenseDegree = 36;
    private const int MaxDenseRows = 2500;

    public static Fin<DensityModel> Of(Sample sample, Symmetry? symmetry, int? degree, int leastDegree, CellNoise noise) =>
        degree is < 2 or > MaxDegree ? Error.New($"the degree must be from 2 to {MaxDegree}")
        : sample is Cells cells ? OfCells(cells, symmetry?.Spaces(1).IsDiagonal ?? true, degree, leastDegree, noise)
        : sample
            .Moments(degree ?? Math.Max(PointDegree, 2 * leastDegree))
            .Map(moments => new DensityModel(DensityData.Of(moments, sample.IsAxial), moments.Census));

    public static ImmutableArray<string> Warnings(Surface surface, double freedom, LinearData data)
    {
        var lowest = RingGrid.Gauss(Math.Max(90, 2 * data.Degree)).Synthesise(surface.Mean.Values).Data.Min();
        var resolved = data.Blocks.Sum(block => block.Values.Length);
        string?[] warnings =
        [
            lowest < 0
                ? $"the estimate falls below zero, to {Wording.Rounded(lowest, 2)}: a linear estimate can where the density is near zero"
                : null,
            freedom > resolved / 2.0
                ? $"the fit uses {Wording.Rounded(freedom, 3)} of {resolved} degrees of freedom, so the data may be sharper than it can resolve; use finer cells or a higher `degree`"
                : null,
        ];
        return [.. warnings.OfType<string>()];
    }

    private static Fin<DensityModel> OfCells(Cells cells, bool splits, int? degree, int leastDegree, CellNoise noise)
    {
        var usual = splits || cells.Grid.Count <= HarmonicIndex.Count(DenseDegree) ? CellDegree : DenseDegree;
        var data = DensityData.Of(cells, degree ?? Math.Max(usual, leastDegree), noise);
        return splits ? new DensityModel(data, cells.Census)
            : data.Count - data.SpareCount <= MaxDenseRows && data.Degree <= CellDegree
                ? new DensityModel(data.Merged(), cells.Census)
            : Error.New(
                $"a symmetry that is oblique to the cells is limited to degree {CellDegree}, and to degree 49 on more than {MaxDenseRows} cells; lower `degree`"
            );
    }
}
