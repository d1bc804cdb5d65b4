using Zonal.Numerics;

namespace Zonal;

/// <summary>Points from a manifold that was not seen evenly: through an exposure, or as counts at listed places.</summary>
public static class SeenPoints
{
    /// <summary>
    /// Says how much of each place was seen. A second exposure multiplies the first. An observation where the exposure is zero
    /// is a failure when the points are read.
    /// </summary>
    public static Fin<Points> Through(this Points points, Exposure exposure) =>
        from _ in Outcomes.Require(
            !points.HasValues,
            "an exposure is for a density, and these points have values; a regression needs none, as it takes its sites as given"
        )
        from own in exposure.For(points.Manifold)
        select points with
        {
            Batches = points.Batches.Bind(batch => Checked(batch, own)),
            Exposure = points.Exposure is { } earlier
                ? new Exposure(points.Manifold, new ProductExposure(earlier.Function, own.Function))
                : own,
        };

    /// <summary>
    /// Poisson counts at these points, one for each in order, with means of exposure times density. Nothing is assumed of other
    /// places, so list those where the count was zero too.
    /// </summary>
    public static Fin<Points> Counted(this Points places, IEnumerable<double> counts, IEnumerable<double>? exposures = null)
    {
        double[] all = [.. counts];
        var seen = exposures?.ToArray();
        return from _ in Outcomes.Require(
                !places.HasValues && !places.HasWeights && !places.HasBlocks,
                $"the places of counts can have no {(places.HasBlocks ? "blocks" : "weights or values")} of their own"
            )
               from batches in places.Batches.Collect()
               let rows = batches.Sum(batch => batch.Count)
               from __ in Points.OneEach(all, rows, "count", IsCount, "whole and not negative")
               from ___ in Points.OneEach(seen, rows, "exposure", exposure => exposure >= 0, "finite and not negative")
               from counted in WithCounts(batches, all, seen).Each(batch => RequireSeen(batch, batch.Exposures))
               let plain = new Points(Flow.Of<PointBatch>(counted), places.Manifold, hasWeights: true, hasValues: false)
               {
                   HasCounts = true,
               }
               from points in places.Exposure is { } exposure ? plain.Through(exposure) : plain
               select points;
    }

    /// <summary>Of each row: its own exposure, times that of its place.</summary>
    internal static double[] ExposuresOf(this Points points, PointBatch batch)
    {
        var own = batch.Exposures ?? Spans.Generate(batch.Count, _ => 1.0);
        return points.Exposure is { } exposure ? Spans.Multiplied(own, AtRows(batch, exposure)) : own;
    }

    private static bool IsCount(double count) => count >= 0 && double.IsInteger(count);

    // A place with no count has no claim to lie inside an edge.
    private static double[] AtRows(PointBatch batch, Exposure exposure)
    {
        var values = exposure.At(batch.Coordinates);
        for (var row = 0; row < values.Length; row++)
        {
            if (values[row] == 0 && batch.Weight(row) > 0)
            {
                values[row] = exposure.LargestNear(batch.Point(row));
                if (values[row] == 0)
                {
                    break;
                }
            }
        }
        return values;
    }

    private static IEnumerable<PointBatch> WithCounts(ImmutableArray<PointBatch> batches, double[] counts, double[]? exposures)
    {
        var first = 0;
        foreach (var batch in batches)
        {
            var rows = first..(first + batch.Count);
            yield return batch with { Weights = counts[rows], Exposures = exposures?[rows] };
            first += batch.Count;
        }
    }

    private static Fin<PointBatch> Checked(PointBatch batch, Exposure exposure) =>
        Footprint.Checked(batch.Coordinates, _ => AtRows(batch, exposure)).Bind(values => RequireSeen(batch, values));

    private static Fin<PointBatch> RequireSeen(PointBatch batch, double[]? exposures)
    {
        for (var row = 0; row < exposures?.Length; row++)
        {
            if (exposures[row] == 0 && batch.Weight(row) > 0)
            {
                return Error.New(
                    $"{batch.Origin.Place(row)}: this observation lies where the exposure is zero, so it could not have been "
                        + "seen; "
                        + "correct the exposure, or leave such rows out with `filter`"
                );
            }
        }
        return batch;
    }
}
