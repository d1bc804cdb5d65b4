namespace Zonal;

/// <summary>The rows to learn from, and those held out meanwhile.</summary>
internal sealed record Split(int[] Training, int[] Held);

/// <summary>Deals rows into folds. Each class is spread evenly, and the rows of a block stay together.</summary>
/// <param name="Members">Each row's class.</param>
/// <param name="Blocks">Each row's block.</param>
internal sealed record Strata(int[] Members, int[] Blocks)
{
    /// <summary>There are fewer splits if there are fewer blocks.</summary>
    public Split[] Dealt(int[] rows, int count)
    {
        int[] byClass = [.. rows.OrderBy(row => Members[row])];
        int[][] blocks =
        [
            .. byClass.GroupBy(row => Blocks[row]).Select(block => block.ToArray()).OrderByDescending(block => block.Length),
        ];
        var folds = Math.Min(count, blocks.Length);
        var (totals, foldOf) = (new int[folds], new int[Members.Length]);
        var counts = rows.Select(row => Members[row]).Distinct().ToDictionary(member => member, _ => new int[folds]);
        foreach (var block in blocks)
        {
            var (best, least) = (0, long.MaxValue);
            for (var fold = 0; fold < folds; fold++)
            {
                var crowding = block.Sum(row => (long)counts[Members[row]][fold]);
                if (crowding < least || (crowding == least && totals[fold] < totals[best]))
                {
                    (best, least) = (fold, crowding);
                }
            }
            foreach (var row in block)
            {
                foldOf[row] = best;
                counts[Members[row]][best]++;
                totals[best]++;
            }
        }
        return
        [
            .. Enumerable
                .Range(0, folds)
                .Select(fold => new Split(
                    [.. byClass.Where(row => foldOf[row] != fold)],
                    [.. byClass.Where(row => foldOf[row] == fold)]
                )),
        ];
    }
}
