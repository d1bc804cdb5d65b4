namespace Zonal;

/// <summary>The voxels of one row from the column `From` up to, but without, the column `To`.</summary>
internal readonly record struct VoxelRun(int Slice, int Row, int From, int To);

/// <summary>A set of voxels, held as runs so that its size follows its surface and not the volume about it.</summary>
/// <param name="Runs">By slice, row and column. Those of one row do not touch.</param>
internal sealed record Mask(VoxelRun[] Runs)
{
    private const int Far = 1 << 30;

    // The earlier rows in which a voxel has neighbours, and how many columns to either side they reach.
    private static readonly (int Slice, int Row, int Reach)[] ByFaces = [(0, -1, 0), (-1, 0, 0)];
    private static readonly (int Slice, int Row, int Reach)[] ByEdges = [(0, -1, 1), (-1, 0, 1), (-1, -1, 0), (-1, 1, 0)];

    public long Count => Runs.Sum(run => (long)(run.To - run.From));

    /// <summary>From runs in order, which may touch.</summary>
    public static Mask Of(IEnumerable<VoxelRun> runs)
    {
        var joined = new List<VoxelRun>();
        foreach (var run in runs)
        {
            if (joined is [.., var last] && (last.Slice, last.Row, last.To) == (run.Slice, run.Row, run.From))
            {
                joined[^1] = last with { To = run.To };
            }
            else
            {
                joined.Add(run);
            }
        }
        return new([.. joined]);
    }

    /// <summary>The sets that hang together by voxels' faces, largest first.</summary>
    public Mask[] Parts()
    {
        var sets = Connected(Runs, ByFaces);
        return
        [
            .. Enumerable
                .Range(0, Runs.Length)
                .GroupBy(sets.Root, run => Runs[run])
                .Select(part => new Mask([.. part]))
                .OrderByDescending(part => part.Count),
        ];
    }

    /// <summary>With the background that cannot be reached from outside. It passes between voxels that share only an edge.</summary>
    public Mask Filled()
    {
        var gaps = Gaps().ToArray();
        var (sets, rows) = (Connected(gaps, ByEdges), Runs.Select(run => (run.Slice, run.Row)).ToHashSet());
        bool IsOpen(VoxelRun gap) =>
            gap.From == -Far
            || gap.To == Far
            || Enumerable.Range(0, 9).Any(near => !rows.Contains((gap.Slice + (near / 3) - 1, gap.Row + (near % 3) - 1)));
        var outside = Enumerable.Range(0, gaps.Length).Where(gap => IsOpen(gaps[gap])).Select(sets.Root).ToHashSet();
        return Of(
            Runs.Concat(gaps.Where((_, gap) => !outside.Contains(sets.Root(gap)))).OrderBy(run => (run.Slice, run.Row, run.From))
        );
    }

    private static DisjointSets Connected(VoxelRun[] runs, (int Slice, int Row, int Reach)[] neighbours)
    {
        var sets = new DisjointSets(runs.Length);
        foreach (var (slices, rows, reach) in neighbours)
        {
            var first = 0;
            for (var own = 0; own < runs.Length; own++)
            {
                var (slice, row) = (runs[own].Slice + slices, runs[own].Row + rows);
                while ((runs[first].Slice, runs[first].Row, runs[first].To + reach).CompareTo((slice, row, runs[own].From)) <= 0)
                {
                    first++;
                }
                for (
                    var other = first;
                    (runs[other].Slice, runs[other].Row) == (slice, row) && runs[other].From - reach < runs[own].To;
                    other++
                )
                {
                    sets.Join(own, other);
                }
            }
        }
        return sets;
    }

    // The background of the rows that hold a run.
    private IEnumerable<VoxelRun> Gaps()
    {
        bool SameRow(int a, int b) => a >= 0 && b < Runs.Length && (Runs[a].Slice, Runs[a].Row) == (Runs[b].Slice, Runs[b].Row);
        for (var i = 0; i < Runs.Length; i++)
        {
            yield return Runs[i] with
            {
                From = SameRow(i - 1, i) ? Runs[i - 1].To : -Far,
                To = Runs[i].From,
            };
            if (!SameRow(i, i + 1))
            {
                yield return Runs[i] with
                {
                    From = Runs[i].To,
                    To = Far,
                };
            }
        }
    }
}
