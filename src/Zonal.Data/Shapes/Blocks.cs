namespace Zonal.Data;

/// <summary>Which shapes belong together, as the scans of one specimen do.</summary>
/// <param name="Name">Of the column; null if every shape stands alone.</param>
/// <param name="Members">Each shape's block.</param>
/// <param name="Count">Of the blocks among the shapes that are used.</param>
/// <param name="Warnings">About shapes that have no block.</param>
internal sealed record Blocks(string? Name, int[] Members, int Count, ImmutableArray<string> Warnings)
{
    /// <summary>What to do about scans of one specimen that are in different blocks.</summary>
    public string Advice => Name is null ? "name the column of specimens with `block=`" : $"give them the same {Wording.Quoted(Name)}";

    public static Fin<Blocks> Of(ShapeFeatures features, string? column, int[] used) =>
        column is null
            ? new Blocks(null, [.. Enumerable.Range(0, features.Names.Length)], used.Length, [])
            : from found in features.Labels.Find(column)
              let members = found.Members.Select((member, row) => member < 0 ? found.Classes.Length + row : member).ToArray()
              let count = used.DistinctBy(row => members[row]).Count()
              from _ in Outcomes.Require(count >= 2, $"`block=` needs at least 2 blocks, but all the shapes have the same {Wording.Quoted(found.Name)}")
              let loose = used.Where(row => found.Members[row] < 0).Select(row => features.Names[row]).ToArray()
              select new Blocks(
                  found.Name,
                  members,
                  count,
                  loose.Length == 0
                      ? []
                      : [$"a shape with no {Wording.Quoted(found.Name)} is a block of its own; that holds for {loose.Length}: {Wording.Listed(loose, most: 5)}"]
              );
}
