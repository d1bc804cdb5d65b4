namespace Zonal;

/// <summary>Union-find over the numbers from 0. A set's root is its least member.</summary>
internal sealed class DisjointSets(int count)
{
    private readonly int[] parents = Numerics.Spans.Generate(count, i => i);

    public int Root(int member)
    {
        while (parents[member] != member)
        {
            parents[member] = parents[parents[member]];
            member = parents[member];
        }
        return member;
    }

    public void Join(int a, int b)
    {
        var (first, second) = (Root(a), Root(b));
        parents[Math.Max(first, second)] = Math.Min(first, second);
    }

    /// <summary>Each member's set, numbered from 0 in the order met, and how many there are.</summary>
    public (int[] Sets, int Count) Numbered()
    {
        var (sets, found) = (new int[parents.Length], 0);
        for (var member = 0; member < sets.Length; member++)
        {
            sets[member] = Root(member) == member ? found++ : sets[Root(member)];
        }
        return (sets, found);
    }
}
