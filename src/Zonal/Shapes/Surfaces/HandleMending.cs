namespace Zonal;

/// <summary>
/// Removes small handles. The surface is cut along the shortest loop round each, and both rims are capped, which plugs a narrow
/// tunnel or severs a thin bridge.
/// </summary>
internal static class HandleMending
{
    public const int MostHandles = 64;

    // In square roots of the area. The two caps of a circle this long are 2.5% of the surface.
    private const double LongestLoop = 0.4;

    // In the same unit, the longest way round the hole under a bridge. A thin ring is no small handle, though one snip opens it.
    private const double LongestDetour = 1.5;

    private const string Remedy = "use `harmonics method=shells`, which takes any topology";

    public static Fin<HalfEdges> Of(HalfEdges surface)
    {
        if (surface.Handles == 0)
        {
            return surface;
        }
        if (surface.Handles > MostHandles)
        {
            return Error.New(
                $"it has {Wording.Grouped(surface.Handles)} handles, and at most {MostHandles} are mended; {Remedy}"
            );
        }
        var area = surface.Area;
        var tooLarge = Error.New($"it has a handle or a tunnel too large to mend, so it cannot be mapped to a sphere; {Remedy}");
        while (surface.Handles > 0)
        {
            if (new HandleLoops(surface).Shortest(LongestLoop * Math.Sqrt(area)) is not { } loop)
            {
                return tooLarge;
            }
            var cut = Cut(surface, loop);
            var (rim, copy) = (surface.Corners[loop[0]], surface.Points.Length);
            if (Girdles(surface, loop) && !HandleLoops.Paths(cut, rim, LongestDetour * Math.Sqrt(area)).ContainsKey(copy))
            {
                return tooLarge;
            }
            surface = cut;
        }
        return surface.Area - area <= Solids.MostHoleShare * surface.Area
            ? surface
            : Error.New($"mending its handles would add over {100 * Solids.MostHoleShare}% to its surface; {Remedy}");
    }

    private static Vec3 Middle(HalfEdges surface, int[] loop) =>
        1.0 / loop.Length * loop.Aggregate(default(Vec3), (sum, side) => sum + surface.Points[surface.Corners[side]]);

    // Round a bridge the surface faces away from the loop's middle, and in a tunnel towards it.
    private static bool Girdles(HalfEdges surface, int[] loop)
    {
        var middle = Middle(surface, loop);
        return loop.Sum(side =>
                (surface.Normal(side / 3).Unit + surface.Normal(surface.Twins[side] / 3).Unit).Dot(
                    surface.Points[surface.Corners[side]] - middle
                )
            ) > 0;
    }

    // The faces on the loop's left get copies of its vertices, which follow the old vertices. The hubs of the two caps come last.
    private static HalfEdges Cut(HalfEdges surface, int[] loop)
    {
        var (corners, first, middle) = (surface.Corners.ToList(), surface.Points.Length, Middle(surface, loop));
        var hub = first + loop.Length;
        for (var i = 0; i < loop.Length; i++)
        {
            var back = surface.Twins[loop[(i + loop.Length - 1) % loop.Length]];
            for (var side = loop[i]; side != back; side = surface.Around(side))
            {
                corners[side] = first + i;
            }
            corners.AddRange(first + ((i + 1) % loop.Length), first + i, hub);
            corners.AddRange(surface.Corners[loop[i]], surface.End(loop[i]), hub + 1);
        }
        Vec3[] points = [.. surface.Points, .. loop.Select(side => surface.Points[surface.Corners[side]]), middle, middle];
        var mesh = new Mesh(Positions.Flat(points), [.. corners]);
        return new(points, mesh.Corners, MeshEdges.Of(mesh).Twins);
    }
}
