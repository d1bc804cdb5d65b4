namespace Zonal;

/// <summary>How faces meet. A side of a face is named by the place in the mesh's corners where it starts.</summary>
/// <param name="Twins">For each side, the one other side on its edge, or -1.</param>
/// <param name="Unpaired">The sides of each edge that has one face, or more than two.</param>
/// <param name="MayRepeat">False if no two faces can have the same corners.</param>
internal sealed record MeshEdges(int[] Twins, List<int[]> Unpaired, bool MayRepeat)
{
    public static int Next(int side) => side % 3 == 2 ? side - 2 : side + 1;

    /// <summary>In linear time: sides are chained by their lower vertex, and then by their higher.</summary>
    public static MeshEdges Of(Mesh mesh)
    {
        var corners = mesh.Corners;
        var (byLower, byHigher) = (new int[mesh.VertexCount], new int[mesh.VertexCount]);
        var (links, twins) = (new int[corners.Length], new int[corners.Length]);
        Array.Fill(byLower, -1);
        Array.Fill(byHigher, -1);
        for (var side = 0; side < corners.Length; side++)
        {
            var (from, to) = (corners[side], corners[Next(side)]);
            var lower = Math.Min(from, to);
            // Until a side is matched, its place among the twins holds its higher vertex.
            (links[side], byLower[lower], twins[side]) = (byLower[lower], side, from ^ to ^ lower);
        }
        var (unpaired, neighbours, mayRepeat) = (new List<int[]>(), new List<int>(), false);
        foreach (var head in byLower)
        {
            neighbours.Clear();
            for (var side = head; side >= 0;)
            {
                var (higher, following) = (twins[side], links[side]);
                if (byHigher[higher] < 0)
                {
                    neighbours.Add(higher);
                }
                (links[side], byHigher[higher]) = (byHigher[higher], side);
                side = following;
            }
            foreach (var higher in neighbours)
            {
                var (first, second) = (byHigher[higher], links[byHigher[higher]]);
                byHigher[higher] = -1;
                if (second >= 0 && links[second] < 0)
                {
                    (twins[first], twins[second]) = (second, first);
                    mayRepeat |= corners[Next(Next(first))] == corners[Next(Next(second))];
                    continue;
                }
                var sides = new List<int>();
                for (var side = first; side >= 0; side = links[side])
                {
                    twins[side] = -1;
                    sides.Add(side);
                }
                unpaired.Add([.. sides]);
                mayRepeat |= sides.Count > 2;
            }
        }
        return new(twins, unpaired, mayRepeat);
    }
}
