using Zonal.Numerics;
using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>On the sphere, the split is a projection of the harmonics. A free symmetry takes the pose that suits each draw best.</summary>
internal sealed class HarmonicSplit(Manifold manifold, Symmetry symmetry, bool isFree) : VarianceSplit(manifold, symmetry)
{
    /// <summary>In degrees, between the places.</summary>
    public const int Step = 4;

    // Turning a series costs the cube of its degree, so a density that must be turned ends here. The places resolve less still.
    private const int MostTurned = 128,
        MostMapped = 180 / Step;

    // A draw's best pose is climbed to from the verdict's, or from a better one among so many. The climb ends at this change of share.
    private const int PoseStarts = 24;
    private const double FlatShare = 1e-5;

    private static readonly Lazy<(RingGrid Grid, double[][] Points)> Lattice = new(() =>
    {
        var (grid, nodes) = Fit.Lattice(Step);
        return (grid, PointBatch.Columns(Array.ConvertAll(nodes, node => node.Point)));
    });

    public static double[][] LatticePoints => Lattice.Value.Points;

    public override double[][] Places => LatticePoints;

    protected override SplitDraw[] Split(FunctionDraws draws, int batch, bool withDepartures)
    {
        var (subspace, group) = (draws.Subspace, Symmetry.Group);
        var grid = draws.Mode is { } mode ? RingGrid.FastGauss(mode.Quadrature) : null;
        var degree = Math.Min(draws.Mode?.Quadrature / 2 ?? 0, isFree || !group.IsDiagonal ? MostTurned : int.MaxValue);
        var (weights, toStandard) = (grid?.NodeWeights(), Symmetry.Pose.Inverse * subspace.Frame);
        double[] Density(double[] log)
        {
            var values = grid!.Synthesise(log);
            Exponentials.RelativeToLargest(values.Data, floor: -200);
            Spans.Scale(values.Data, 1 / Spans.Dot(values.Data, weights));
            return grid.Analyse(values, degree);
        }
        SplitDraw One(int row)
        {
            var drawn = toStandard.Turn(subspace.Series(draws.Coordinates.Row(row).ToArray(), 0));
            var function = grid is null ? drawn : Density(drawn);
            var pose = isFree ? BestPose(function) : Rotation.Identity;
            var standard = pose.Inverse.Turn(function);
            var rest = Spans.Subtracted(standard, group.Project(standard));
            var mapped = rest[..Math.Min(rest.Length, HarmonicIndex.Count(MostMapped))];
            return new(
                Spans.SumOfSquares(rest),
                Spans.SumOfSquares(function.AsSpan(1)),
                withDepartures ? Lattice.Value.Grid.Synthesise((Symmetry.Pose * pose).Turn(mapped)).Data : []
            );
        }
        return Spans.Generate(draws.Count, One);
    }

    private Rotation BestPose(double[] series)
    {
        double[] head = [0, .. series[1..Math.Min(series.Length, HarmonicIndex.Count(PoseScan.Degree))]];
        var total = Math.Max(Spans.SumOfSquares(head), double.Epsilon);
        double Kept(Rotation pose) => Spans.SumOfSquares(Symmetry.Group.Project(pose.Inverse.Turn(head))) / total;
        var start = PoseScan.Even(PoseStarts).Prepend(Rotation.Identity).MaxBy(Kept);
        return PoseScan.Climb(Symmetry.Group, start, Kept, step: 0.05, FlatShare);
    }
}
