using Zonal.Numerics;
using Zonal.Numerics.Dense;
using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>
/// Orthonormal coordinates for a symmetry's invariant functions, from degree 1. Each coordinate lies within one degree.
/// </summary>
/// <param name="Degree">The highest degree.</param>
/// <param name="Harmonics">Those that occur, with each order's standing together.</param>
/// <param name="Mix">coordinates x harmonics; null if the harmonics are the coordinates.</param>
/// <param name="Degrees">The degree of each coordinate.</param>
internal sealed record Subspace(int Degree, int[] Harmonics, Matrix? Mix, int[] Degrees)
{
    public int Count => Degrees.Length;

    /// <summary>Whether no function depends on the longitude.</summary>
    public bool IsZonal => Harmonics.All(harmonic => HarmonicIndex.Order(harmonic) == 0);

    /// <summary>For axial data, only the even degrees.</summary>
    public static Subspace Of(Symmetry symmetry, int degree, bool evenOnly)
    {
        int[] degrees = [.. Enumerable.Range(1, degree).Where(k => !evenOnly || k % 2 == 0)];
        SymmetryGroup GroupAt(int k) => k <= symmetry.BrokenTo ? SymmetryGroup.Trivial : symmetry.Group;
        var inPlace = symmetry.Pose.IsIdentity;
        int[] harmonics =
        [
            .. from order in Enumerable.Range(-degree, (2 * degree) + 1)
            from k in degrees
            where k >= Math.Abs(order) && (!inPlace || GroupAt(k).Allows(k, order))
            select HarmonicIndex.Of(k, order),
        ];
        if (inPlace && symmetry.Group.IsDiagonal)
        {
            return new(degree, harmonics, null, Array.ConvertAll(harmonics, HarmonicIndex.Degree));
        }
        var turn = symmetry.Pose.OnSeries;
        var rows = degrees
            .Select(k => (Degree: k, Basis: turn.TurnRows(GroupAt(k).Basis(k))))
            .SelectMany(level => Enumerable.Range(0, level.Basis.Rows).Select(row => (level.Degree, level.Basis, Row: row)))
            .ToArray();
        var mix = Matrix.Of(
            rows.Length,
            harmonics.Length,
            (i, j) =>
                harmonics[j] - (rows[i].Degree * rows[i].Degree) is var column && column >= 0 && column < rows[i].Basis.Columns
                    ? rows[i].Basis[rows[i].Row, column]
                    : 0
        );
        return new(degree, harmonics, mix, Array.ConvertAll(rows, row => row.Degree));
    }

    public IDesign Mixed(IDesign ofHarmonics) => Mix is { } mix ? new MixedDesign(ofHarmonics, mix) : ofHarmonics;

    /// <summary>The coordinates of a series of any degree.</summary>
    public double[] Coordinates(double[] series)
    {
        var chosen = Array.ConvertAll(Harmonics, harmonic => harmonic < series.Length ? series[harmonic] : 0);
        return Mix is { } mix ? mix * chosen : chosen;
    }

    public double[] Series(double[] coordinates, double constant)
    {
        var (series, chosen) = (
            new double[HarmonicIndex.Count(Degree)],
            Mix is { } mix ? mix.Transposed * coordinates : coordinates
        );
        series[0] = constant;
        for (var i = 0; i < Harmonics.Length; i++)
        {
            series[Harmonics[i]] = chosen[i];
        }
        return series;
    }

    /// <summary>The functions on a Gauss grid, and its nodes' weights. Zonal functions need only one meridian.</summary>
    public Quadrature OnGrid(RingGrid grid) =>
        new(
            Mixed(RingDesign.At(Harmonics, grid.Heights, Spans.Generate(grid.Sectors, sector => 2.0 * sector / grid.Sectors))),
            grid.NodeWeights()
        );

    public RingGrid Grid(int exactDegree) =>
        IsZonal ? RingGrid.Gauss(exactDegree) with { Sectors = 1 } : RingGrid.Gauss(exactDegree);
}
