using Zonal.Numerics;

namespace Zonal;

/// <summary>The orientation tensor at each step of unfolding, summed over each unit that the bootstrap draws.</summary>
/// <param name="Units">For each, six entries a step.</param>
/// <param name="Independent">The blocks, or else the rows, that have any weight.</param>
/// <param name="Census">Of the rows.</param>
internal sealed record UnfoldingTensors(ImmutableArray<double[]> Units, long Independent, Census Census)
{
    // In percent. The range is wide enough to hold the whole of an interval about 0 or 100.
    public const double Least = -50;
    public const double Most = 150;
    public const int Steps = 81;

    private const double Step = (Most - Least) / (Steps - 1);
    private const int Entries = 6;

    // Beyond this, rows or blocks are dealt in turn into so many units, which are as independent as they. So memory is flat.
    private const int MostUnits = 2000;

    // A curve that varies by less than this is flat but for rounding.
    private const double Flat = 1e-11;

    public static double Percent(double step) => Least + (Step * step);

    public static int StepAt(double percent) => (int)((percent - Least) / Step);

    public static Fin<UnfoldingTensors> Of(PairedRows beds) =>
        beds.Points.HasBlocks
            ? BlockIndex.Of(beds.Points with { Batches = beds.Batches.Select(Placed) }).Bind(blocks => Of(beds, blocks))
            : Of(beds, null);

    /// <summary>Where a curve is highest, by a parabola through the best step and its neighbours. NaN if it is flat.</summary>
    public static (double Percent, double Height) Peak(double[] curve)
    {
        var height = curve.Max();
        var best = Array.IndexOf(curve, height);
        if (height - curve.Min() < Flat)
        {
            return (double.NaN, height);
        }
        if (best is 0 or Steps - 1)
        {
            return (Percent(best), height);
        }
        var slope = (curve[best + 1] - curve[best - 1]) / 2;
        var shift = slope / ((2 * height) - curve[best - 1] - curve[best + 1]);
        return (Percent(best + shift), Math.Min(1, height + (slope * shift / 2)));
    }

    /// <summary>The largest eigenvalue at each step, with each unit counted so many times.</summary>
    public double[] Curve(Func<int, int> times)
    {
        var sums = new double[Steps * Entries];
        for (var unit = 0; unit < Units.Length; unit++)
        {
            if (times(unit) > 0)
            {
                Spans.AddScaled(sums, times(unit), Units[unit]);
            }
        }
        return Spans.Generate(Steps, step => LargestShare(sums.AsSpan(step * Entries, Entries)));
    }

    private static PointBatch Placed(PointBatch paired) => paired with { Coordinates = paired.Coordinates[..3] };

    private static Fin<UnfoldingTensors> Of(PairedRows beds, BlockIndex? blocks)
    {
        var (units, census, rows) = (new List<double[]>(), Census.Empty, 0L);
        foreach (var outcome in beds.Batches.Read())
        {
            if (outcome.Fails(out var batch, out var error))
            {
                return error;
            }
            census = census.With(Census.Of(Placed(batch), census.Bar));
            var ids = blocks?.Ids(batch);
            foreach (var row in Enumerable.Range(0, batch.Count).Where(row => batch.Weight(row) > 0))
            {
                var unit = (int)((ids?[row] ?? rows) % MostUnits);
                if (unit == units.Count)
                {
                    units.Add(new double[Steps * Entries]);
                }
                Add(units[unit], batch[row], Bedding.Of(batch, row), batch.Weight(row));
                rows++;
            }
        }
        return census.RequireObservations().Map(_ => new UnfoldingTensors([.. units], blocks?.Count ?? rows, census));
    }

    private static void Add(double[] sums, Direction observed, Bedding bed, double weight)
    {
        var (point, onward) = (bed.Unfolding(Least) * observed, bed.Unfolding(Step));
        for (var first = 0; first < sums.Length; first += Entries)
        {
            sums[first] += weight * point.X * point.X;
            sums[first + 1] += weight * point.Y * point.Y;
            sums[first + 2] += weight * point.Z * point.Z;
            sums[first + 3] += weight * point.X * point.Y;
            sums[first + 4] += weight * point.X * point.Z;
            sums[first + 5] += weight * point.Y * point.Z;
            point = onward * point;
        }
    }

    // The largest eigenvalue over the trace, from the cubic's trigonometric solution: each draw needs one at every step.
    private static double LargestShare(ReadOnlySpan<double> tensor)
    {
        const double Third = 1.0 / 3;
        var trace = tensor[0] + tensor[1] + tensor[2];
        var (xx, yy, zz) = ((tensor[0] / trace) - Third, (tensor[1] / trace) - Third, (tensor[2] / trace) - Third);
        var (xy, xz, yz) = (tensor[3] / trace, tensor[4] / trace, tensor[5] / trace);
        var radius = Math.Sqrt(((xx * xx) + (yy * yy) + (zz * zz) + (2 * ((xy * xy) + (xz * xz) + (yz * yz)))) / 6);
        var determinant = (xx * ((yy * zz) - (yz * yz))) - (xy * ((xy * zz) - (yz * xz))) + (xz * ((xy * yz) - (yy * xz)));
        return radius < Flat
            ? Third
            : Third + (2 * radius * Math.Cos(Math.Acos(Math.Clamp(determinant / (2 * radius * radius * radius), -1, 1)) / 3));
    }
}
