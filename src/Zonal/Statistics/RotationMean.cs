using Zonal.Numerics;

namespace Zonal;

/// <summary>
/// The projected mean of rotations under imposed groups: the one nearest, in squared chords, to the nearest equivalent of
/// each. Choosing equivalents and averaging them alternate, and each step lowers that sum.
/// </summary>
internal static class RotationMean
{
    private const int MostPasses = 100;

    /// <summary>The scatter of the equivalents that lie nearest the mean. The sum has local minima, so a few points try many starts.</summary>
    public static Fin<Scatter> Gathered(Points points, Equivalents equivalents, Sighting[] some)
    {
        const int Starts = 12;
        Sighting[] trial = [.. some.Where(each => each.Weight > 0).Take(400)];
        var (images, weights) = (
            Array.ConvertAll(trial, each => equivalents.Of(each.Point)),
            Array.ConvertAll(trial, each => each.Weight)
        );
        Fin<Scatter> Trying(double[] mean) =>
            Scatter.Of(
                PointBatch.Columns(Array.ConvertAll(images, own => own.MaxBy(image => Spans.Dot(image, mean))!), 4),
                weights
            );
        var start = trial
            .Take(Starts)
            .Select(each => FactorSummary.Principal((Scatter)Settled(each.Point, Trying)))
            .Where(principal => principal.Axis.Length > 0)
            .OrderByDescending(principal => principal.Eigenvalues[0])
            .Select(principal => principal.Axis)
            .FirstOrDefault([1, 0, 0, 0]);
        return Settled(
            start,
            mean =>
                points.Batches.Fold(
                    Scatter.Empty(4),
                    batch =>
                        Scatter.Of(
                            PointBatch.Columns(Nearest(batch, equivalents, mean), 4),
                            Spans.Generate(batch.Count, batch.Weight)
                        ),
                    (a, b) => a.With(b)
                )
        );
    }

    /// <summary>The mean angle, in degrees, from a rotation to the nearest equivalent of each point.</summary>
    public static Fin<double> Misorientation(Points points, Equivalents equivalents, double[] mean) =>
        points
            .Sum(
                1,
                batch =>
                    [
                        Nearest(batch, equivalents, mean)
                            .Select(
                                (point, row) =>
                                    batch.Weight(row) * (RotationFactor.Of(mean).Inverse * RotationFactor.Of(point)).Angle
                            )
                            .Sum(),
                    ]
            )
            .Map(total => double.RadiansToDegrees(total.Sums[0] / total.Census.TotalWeight));

    private static double[][] Nearest(PointBatch batch, Equivalents equivalents, double[] mean) =>
        Spans.Generate(batch.Count, row => equivalents.Nearest(batch.Point(row), mean));

    private static Fin<Scatter> Settled(double[] mean, Func<double[], Fin<Scatter>> gather, int pass = 1) =>
        gather(mean)
            .Bind(scatter =>
                FactorSummary.Principal(scatter).Axis is { Length: > 0 } next
                && pass < MostPasses
                && Math.Abs(Spans.Dot(next, mean)) < 1 - 1e-12
                    ? Settled(next, gather, pass + 1)
                    : Outcomes.Ok(scatter)
            );
}
