using Zonal.Numerics;
using Zonal.Numerics.Dense;
using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>The mean of every harmonic over every cell: a factor for the ring times a factor for the sector.</summary>
internal sealed class CellMeans
{
    private readonly Legendre table;

    // Legendre functions x rings
    private readonly Matrix ringMeans;

    public CellMeans(CellGrid grid, int degree)
    {
        table = new Legendre(degree);
        ringMeans = Matrix
            .OfRows(Workers.Map(grid.Rings, ring => table.MeanBetween(grid.Edge(ring), grid.Edge(ring + 1))), table.Count)
            .Transposed.Copy();
        SectorMeans = Matrix.Of(
            (2 * degree) + 1,
            grid.Sectors,
            (row, sector) =>
            {
                var halfWidth = Math.Abs(row - degree) / (double)grid.Sectors;
                var (sin, cos) = double.SinCosPi(halfWidth * ((2 * sector) + 1));
                return row == degree ? 1 : (row < degree ? sin : cos) * double.SinPi(halfWidth) / (Math.PI * halfWidth);
            }
        );
    }

    /// <summary>orders from -degree to degree x sectors</summary>
    public Matrix SectorMeans { get; }

    public ReadOnlySpan<double> RingMeans(int harmonic) => ringMeans.Row(table.Of(harmonic));

    /// <summary>Σ weight times cell mean, for each harmonic; the weights are rings x sectors.</summary>
    public double[] Sums(Matrix weights)
    {
        var waves = SectorMeans * weights.Transposed;
        return Spans.Generate(
            HarmonicIndex.Count(table.Degree),
            i => Spans.Dot(RingMeans(i), waves.Row(table.Degree + HarmonicIndex.Order(i)))
        );
    }
}
