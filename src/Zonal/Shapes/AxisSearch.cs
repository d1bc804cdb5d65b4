using Zonal.Numerics;
using Zonal.Numerics.Dense;
using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>
/// The axis about which a series is most nearly axial. By the addition theorem, degree k keeps the energy
/// f_k(u)² / (2k + 1) about u, so no series is turned, and one table of harmonics serves a whole archive.
/// </summary>
internal sealed class AxisSearch
{
    private const int Probes = 1000;
    private const int MostStarts = 4;

    // The probes are about 4.5° apart, so a much lower one is not worth climbing from.
    private const double Contender = 0.7;
    private const double CosineApart = 0.97;

    private readonly Legendre table;
    private readonly Rotation[] poses = PoseScan.Even(Probes);
    private readonly Direction[] axes;

    // For each degree of the scan, orders x probes.
    private readonly Matrix[] harmonics;

    public AxisSearch(int degree)
    {
        table = new(degree);
        axes = Array.ConvertAll(poses, pose => pose * Direction.North);
        var scan = new Legendre(Math.Min(degree, 2 * PoseScan.Degree));
        var all = Matrix.OfRows(
            Array.ConvertAll(axes, axis => scan.Harmonics(axis.X, axis.Y, axis.Z)),
            HarmonicIndex.Count(scan.Degree)
        );
        harmonics = Spans.Generate(scan.Degree + 1, k => all.Slice(.., HarmonicIndex.Span(k)).Transposed.Copy());
    }

    public Direction Best(double[] series)
    {
        var energies = new double[Probes];
        for (var k = 1; k < harmonics.Length; k++)
        {
            var values = new double[Probes];
            for (var order = 0; order <= 2 * k; order++)
            {
                Spans.AddScaled(values, series[(k * k) + order], harmonics[k].Row(order));
            }
            Spans.AddScaled(energies, 1.0 / ((2 * k) + 1), Spans.Multiplied(values, values));
        }
        var highest = energies.Max();
        var starts = new List<int>();
        foreach (
            var probe in Enumerable
                .Range(0, Probes)
                .Where(i => energies[i] >= Contender * highest)
                .OrderByDescending(i => energies[i])
        )
        {
            if (starts.Count < MostStarts && starts.TrueForAll(start => Math.Abs(axes[start].Dot(axes[probe])) < CosineApart))
            {
                starts.Add(probe);
            }
        }
        return starts
            .Select(start =>
                PoseScan.Climb(
                    SymmetryGroup.Axial,
                    poses[start],
                    pose => Kept(series, pose * Direction.North),
                    step: 0.04,
                    flat: 1e-12 * highest
                ) * Direction.North
            )
            .MaxBy(axis => Kept(series, axis))
            .AsAxis;
    }

    private double Kept(double[] series, Direction axis)
    {
        var at = table.Harmonics(axis.X, axis.Y, axis.Z);
        var kept = 0.0;
        for (var k = 1; k <= table.Degree; k++)
        {
            var value = Spans.Dot(at.AsSpan(HarmonicIndex.Span(k)), series.AsSpan(HarmonicIndex.Span(k)));
            kept += value * value / ((2 * k) + 1);
        }
        return kept;
    }
}
