namespace Zonal;

/// <summary>A mesh's faces in connected parts, each wound one way throughout.</summary>
/// <param name="Corners">The faces, rewound.</param>
/// <param name="Parts">Each face's part, numbered from 0 in the order met.</param>
/// <param name="Rims">The sides that no opposite side cancels.</param>
internal sealed record Winding(int[] Corners, int[] Parts, List<(int From, int To, int Part)> Rims)
{
    public static Fin<Winding> Of(Mesh mesh, MeshEdges edges)
    {
        var corners = mesh.Corners;
        var (patches, queue, turned) = (new int[mesh.TriangleCount], new int[mesh.TriangleCount], new bool[mesh.TriangleCount]);
        Array.Fill(patches, -1);
        var count = 0;
        for (var seed = 0; seed < patches.Length; seed++)
        {
            if (patches[seed] >= 0)
            {
                continue;
            }
            var (size, turns) = (1, 0);
            (queue[0], patches[seed]) = (seed, count);
            for (var next = 0; next < size; next++)
            {
                var face = queue[next];
                for (var side = 3 * face; side < (3 * face) + 3; side++)
                {
                    if (edges.Twins[side] is var twin && twin < 0)
                    {
                        continue;
                    }
                    var (other, turn) = (twin / 3, turned[face] ^ (corners[side] == corners[twin]));
                    if (patches[other] < 0)
                    {
                        (patches[other], turned[other], queue[size++]) = (count, turn, other);
                        turns += turn ? 1 : 0;
                    }
                    else if (turned[other] != turn)
                    {
                        return Error.New(
                            "the surface is one-sided, like a Möbius band, so it has no inside; repair it in a mesh editor"
                        );
                    }
                }
            }
            // Patches that meet only where three or more faces do can be matched by nothing but the file's own winding.
            for (var next = 0; 2 * turns > size && next < size; next++)
            {
                turned[queue[next]] ^= true;
            }
            count++;
        }
        return Joined(corners, edges, patches, count, turned);
    }

    private static Winding Joined(int[] corners, MeshEdges edges, int[] patches, int count, bool[] turned)
    {
        var sets = new DisjointSets(count);
        int Sense(int side) => (corners[side] < corners[MeshEdges.Next(side)]) != turned[side / 3] ? 1 : -1;

        var rims = new List<(int From, int To, int Part)>();
        foreach (var sides in edges.Unpaired)
        {
            int[] open = [.. sides.GroupBy(side => patches[side / 3]).Where(own => own.Sum(Sense) != 0).Select(own => own.Key)];
            foreach (var patch in open)
            {
                sets.Join(patch, open[0]);
            }
            var (net, from, to) = (sides.Sum(Sense), corners[sides[0]], corners[MeshEdges.Next(sides[0])]);
            (from, to) = (from < to) == (net > 0) ? (from, to) : (to, from);
            rims.AddRange(Enumerable.Repeat((from, to, open.FirstOrDefault()), Math.Abs(net)));
        }
        var numbers = sets.Numbered().Sets;
        var wound = corners.AsSpan().ToArray();
        for (var face = 0; face < patches.Length; face++)
        {
            patches[face] = numbers[patches[face]];
            if (turned[face])
            {
                wound.AsSpan((3 * face) + 1, 2).Reverse();
            }
        }
        return new(wound, patches, rims.ConvertAll(rim => (rim.From, rim.To, numbers[rim.Part])));
    }

    /// <summary>Closes each loop of the rims with a fan, or with a smooth cap. The new faces come after the others.</summary>
    public (Mesh Mesh, int[] Parts, int Holes) Bridged(double[] coordinates, bool cap = false)
    {
        if (Rims.Count == 0)
        {
            return (new(coordinates, Corners), Parts, 0);
        }
        var (points, corners, parts, holes) = (coordinates.ToList(), Corners.ToList(), Parts.ToList(), 0);
        foreach (var (loop, part) in Loops())
        {
            Caps.Close(loop, points, corners, withRings: cap);
            parts.AddRange(Enumerable.Repeat(part, (corners.Count / 3) - parts.Count));
            holes++;
        }
        return (new([.. points], [.. corners]), [.. parts], holes);
    }

    // As many rim sides leave a vertex as reach it, so a walk can always go on until it meets itself.
    private IEnumerable<(List<int> Loop, int Part)> Loops()
    {
        var leaving = Rims.GroupBy(rim => (rim.From, rim.Part), rim => rim.To)
            .ToDictionary(own => own.Key, own => new Queue<int>(own));
        var (path, places) = (new List<int>(), new Dictionary<int, int>());
        foreach (var (start, _, part) in Rims)
        {
            for (var at = start; leaving[(at, part)].TryDequeue(out var to); at = to)
            {
                places[at] = path.Count;
                path.Add(at);
                if (places.TryGetValue(to, out var place))
                {
                    var loop = path[place..];
                    path.RemoveRange(place, loop.Count);
                    loop.ForEach(vertex => places.Remove(vertex));
                    yield return (loop, part);
                }
            }
        }
    }
}
