using System.Runtime.InteropServices;
using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>Observations counted in the cells of a grid.</summary>
public sealed record Cells : Sample
{
    private readonly double[] counts;

    private Cells(CellGrid grid, double[] counts, double[]? valueSums, Census census, Convention convention, bool isAxial)
        : base(convention, isAxial, valueSums is not null) =>
        (Grid, this.counts, ValueSums, Census) = (grid, counts, valueSums, census);

    public CellGrid Grid { get; }

    /// <summary>The weight in each cell, ring by ring. An axis counts half at each end.</summary>
    public ImmutableArray<double> Counts => ImmutableCollectionsMarshal.AsImmutableArray(counts);

    public Census Census { get; }

    /// <summary>The points that were binned, in which clumps are sought; null if the cells were counted elsewhere.</summary>
    internal Points? Source { get; private init; }

    /// <summary>The sum of weight times value in each cell.</summary>
    internal double[]? ValueSums { get; }

    /// <summary>rings x sectors, summing to one.</summary>
    internal Matrix Frequencies => new(Array.ConvertAll(counts, count => count / Census.TotalWeight), Grid.Rings, Grid.Sectors);

    public static Fin<Cells> Of(Points points, CellGrid grid) =>
        from _ in points.Manifold.RequireSphere("`bin`").Bind(_ => grid.Check())
        from __ in points.RequireEvenlySeen("`bin`").Bind(_ => points.RequireNoCovariates("`bin`"))
        from ___ in Outcomes.Require(
            !points.HasBlocks,
            "`bin` cannot allow for `block=`, as a cell forgets which block its points came from; leave out one of them"
        )
        from total in points.Sum(
            points.HasValues ? 2 * grid.Count : grid.Count,
            batch => Tally(batch, grid, points.IsAxial),
            $"cells {grid.Rings} {grid.Sectors} {grid.Spacing}"
        )
        select new Cells(
            grid,
            total.Sums[..grid.Count],
            points.HasValues ? total.Sums[grid.Count..] : null,
            total.Census,
            points.Convention,
            points.IsAxial
        )
        {
            Source = points,
        };

    /// <summary>Cells that were counted elsewhere, ring by ring.</summary>
    public static Fin<Cells> OfCounts(IEnumerable<double> counts, CellGrid grid) =>
        from _ in grid.Check()
        let all = counts.ToArray()
        from __ in Outcomes.Require(
            all.Length == grid.Count,
            $"there are {Wording.Counted(all.Length, "count")} for {Wording.Counted(grid.Count, "cell")}"
        )
        from ___ in Outcomes.Require(
            all.All(count => count >= 0 && double.IsFinite(count)),
            "a count must be finite and not negative"
        )
        let census = Census.OfCounts(all.Sum())
        from ____ in census.RequireObservations()
        select new Cells(grid, all, null, census, Convention.LonLat, isAxial: false);

    /// <summary>Relative to the uniform distribution.</summary>
    public double Density(int ring, int sector) =>
        counts[(ring * Grid.Sectors) + sector] / (Census.TotalWeight * Grid.Share(ring));

    /// <summary>The weighted mean of the cell's values; NaN if it has none.</summary>
    public double MeanValue(int ring, int sector)
    {
        var cell = (ring * Grid.Sectors) + sector;
        return ValueSums is null ? double.NaN : ValueSums[cell] / counts[cell];
    }

    /// <summary>Each observation counts as spread evenly over its cell.</summary>
    public override Fin<Moments> Moments(int degree)
    {
        var sums = CellMeans.Sums(Grid, degree, Frequencies);
        return new Moments(
            HarmonicSeries.Of(degree, (k, m) => IsAxial && k % 2 == 1 ? 0 : sums[Numerics.Harmonics.HarmonicIndex.Of(k, m)]),
            Census
        );
    }

    /// <summary>For regression: each cell that has observations, as its mean value at its centre, weighted by its count.</summary>
    internal Points Means()
    {
        // Axes fill opposite cells with the same values, which must count once.
        int[] filled =
        [
            .. Enumerable.Range(0, IsAxial ? (Grid.Rings * Grid.Sectors + 1) / 2 : Grid.Count).Where(cell => counts[cell] > 0),
        ];
        return Points
            .Of(
                filled.Select(cell => Grid.Centre(cell / Grid.Sectors, cell % Grid.Sectors)),
                filled.Select(cell => counts[cell]),
                filled.Select(cell => ValueSums![cell] / counts[cell]),
                IsAxial
            )
            .ThrowIfFail();
    }

    // The counts, then the sums of values if there are any.
    private static double[] Tally(PointBatch batch, CellGrid grid, bool axial)
    {
        var sums = new double[batch.Values is null ? grid.Count : 2 * grid.Count];
        var (colatitudes, longitudes) = (new double[batch.Count], new double[batch.Count]);
        for (var end = 0; end < (axial ? 2 : 1); end++)
        {
            var at =
                end == 0
                    ? batch.Coordinates
                    : Array.ConvertAll(batch.Coordinates, column => Spans.Subtracted(new double[column.Length], column));
            Angles.OfVectors(at[0], at[1], at[2], colatitudes, longitudes);
            for (var row = 0; row < colatitudes.Length; row++)
            {
                var cell = grid.CellAt(colatitudes[row], longitudes[row]);
                sums[cell] += batch.Weight(row);
                if (batch.Values is { } values)
                {
                    sums[grid.Count + cell] += batch.Weight(row) * values[row];
                }
            }
        }
        Spans.Scale(sums, axial ? 0.5 : 1);
        return sums;
    }
}
