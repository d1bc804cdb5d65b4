using Zonal.Numerics;
using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>Poses of a symmetry: how far apart two are, an even spread of them, and where a series is most nearly invariant.</summary>
internal static class PoseScan
{
    public const int Degree = 16;
    private const int MostPeaks = 4;

    /// <summary>The step from one pose to another, in the first one's frame: a tilt of the axis, and for some groups a twist.</summary>
    public static IEnumerable<double[]> Steps(SymmetryGroup group, Rotation from, Rotation to)
    {
        if (group.PoseDimension == 3)
        {
            return group.Normaliser.Select(same => (from.Inverse * to * same).Vector);
        }
        var axis = (from.Inverse * to * Direction.North).AsAxis;
        var scale = double.Hypot(axis.X, axis.Y) is > 0 and var sine ? Math.Atan2(sine, axis.Z) / sine : 0;
        return
        [
            [-scale * axis.Y, scale * axis.X],
        ];
    }

    public static double Distance(SymmetryGroup group, Rotation a, Rotation b) =>
        Steps(group, a, b).Min(step => Math.Sqrt(Spans.SumOfSquares(step)));

    public static Rotation Stepped(Rotation from, double[] step) =>
        from * Rotation.OfVector(step[0], step[1], step.ElementAtOrDefault(2));

    /// <summary>A Fibonacci spiral of axes over one hemisphere; the twists follow another irrational step.</summary>
    public static Rotation[] Even(int count) =>
        Spans.Generate(
            count,
            i =>
                Rotation.Towards(
                    Direction.FromLonLat(137.50776405003785 * i, double.RadiansToDegrees(Math.Asin((i + 0.5) / count))),
                    360 * Math.Sqrt(2) * i % 360
                )
        );

    /// <summary>The poses in which the series keeps the most energy, best first and well apart.</summary>
    public static Rotation[] Peaks(Symmetry symmetry, double[] series)
    {
        var group = symmetry.Group;
        var space = Subspace.Of(
            symmetry.About(Direction.North),
            Math.Min(Degree, HarmonicIndex.Degree(series.Length - 1)),
            evenOnly: false
        );
        var head = series[..HarmonicIndex.Count(space.Degree)];
        double Energy(Rotation pose) => Spans.SumOfSquares(space.Coordinates(pose.Inverse.Turn(head)));
        Rotation[] Apart(IEnumerable<(Rotation Pose, double Energy)> scored, double gap, int most) =>
            [
                .. scored
                    .OrderByDescending(entry => entry.Energy)
                    .Aggregate(
                        ImmutableList<Rotation>.Empty,
                        (kept, entry) =>
                            kept.Count < most && kept.All(pose => Distance(group, pose, entry.Pose) > gap)
                                ? kept.Add(entry.Pose)
                                : kept
                    ),
            ];

        var starts = Apart(
            Workers.Map(Even(group.PoseDimension == 3 ? 3000 : 1000), pose => (pose, Energy(pose))),
            gap: 0.25,
            2 * MostPeaks
        );
        return Apart(
            Workers.Map(starts, start => Climb(group, start, Energy, step: 0.05) is var peak ? (peak, Energy(peak)) : default),
            gap: 0.1,
            MostPeaks
        );
    }

    /// <summary>The nearest maximum, by the simplex method.</summary>
    public static Rotation Climb(
        SymmetryGroup group,
        Rotation start,
        Func<Rotation, double> height,
        double step,
        double flat = 0
    ) => Stepped(start, Search.Simplex(offset => -height(Stepped(start, offset)), group.PoseDimension, step, flat));
}
