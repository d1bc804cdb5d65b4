namespace Zonal;

/// <summary>Which pole figures to make. Each has three Miller indices, or four of Miller and Bravais.</summary>
public sealed record PoleOptions
{
    /// <summary>Each figure holds a map of the whole sphere.</summary>
    internal const int MostFigures = 24;

    // The cosine above which two poles are the same.
    private const double Same = 1 - 1e-10;

    /// <summary>Directions of the lattice, [u v w].</summary>
    public ImmutableArray<ImmutableArray<double>> Directions { get; init; } = [];

    /// <summary>Planes (h k l), whose normals are the poles.</summary>
    public ImmutableArray<ImmutableArray<double>> Planes { get; init; } = [];

    /// <summary>Needed only where the crystal's symmetry does not settle a pole.</summary>
    public UnitCell? Cell { get; init; }

    /// <summary>Needed only where the two frames give different poles.</summary>
    public CrystalFrame? Frame { get; init; }

    internal Fin<Unit> Check() =>
        Directions.Length + Planes.Length is 0 or > MostFigures
            ? Error.New($"name from 1 to {MostFigures} poles, as in `directions=[\"111\", \"112\"]` or `planes=\"10-10\"`")
        : Cell is { IsValid: false } ? Error.New("`cell` must have positive edges, and angles that enclose a volume")
        : Directions.Concat(Planes).Each(CheckIndices).Map(_ => Unit.Default);

    /// <summary>Each pole's name, and its direction in the crystal's Cartesian frame.</summary>
    internal Fin<ImmutableArray<(string Name, Direction Pole)>> Poles(Symmetry crystal) =>
        from _ in Check()
        from directions in Directions.Each(indices => Pole(crystal, indices, isPlane: false))
        from planes in Planes.Each(indices => Pole(crystal, indices, isPlane: true))
        select directions.AddRange(planes);

    internal static string Spelled(ImmutableArray<double> indices) => string.Join(' ', indices.Select(Wording.Exact));

    private static Fin<Unit> CheckIndices(ImmutableArray<double> indices) =>
        indices.Length is not (3 or 4)
        || !indices.All(index => Math.Abs(index) < 1e9)
        || indices.All(index => Math.Abs(index) < 1e-9)
            ? Error.New($"the pole [{Spelled(indices)}] must have three or four indices, which are not all 0")
        : indices is [var h, var k, var i, _] && Math.Abs(h + k + i) > 1e-9
            ? Error.New($"the first three of the four indices [{Spelled(indices)}] must sum to 0")
        : Outcomes.Done;

    // Two unlike cells that the symmetry allows. A pole that is the same in both needs no cell.
    private static UnitCell[] CellsOf(Symmetry crystal) =>
        crystal.Name switch
        {
            "c3" or "d3" or "c6" or "d6" => [new(1, 1, 1, Gamma: 120), new(1, 1, 2, Gamma: 120)],
            "c4" or "d4" => [new(1, 1, 1), new(1, 1, 2)],
            "d2" => [new(1, 1, 1), new(1, 2, 3)],
            "c2" => [new(1, 1, 1), new(1, 2, 3, Oblique(crystal.Axis.X), Oblique(crystal.Axis.Y), Oblique(crystal.Axis.Z))],
            _ => [new(1, 1, 1)],
        };

    // The oblique angle of a monoclinic cell faces its two-fold axis.
    private static double Oblique(double partOfAxis) => Math.Abs(partOfAxis) > 0.5 ? 105 : 90;

    private Fin<(string Name, Direction Pole)> Pole(Symmetry crystal, ImmutableArray<double> indices, bool isPlane)
    {
        var name = isPlane ? $"({Spelled(indices)})" : $"[{Spelled(indices)}]";
        double[] three =
            indices is not [var u, var v, var t, var w] ? [.. indices]
            : isPlane ? [u, v, w]
            : [u - t, v - t, w];
        UnitCell[] cells = Cell is null ? CellsOf(crystal) : [Cell];
        var frame = Frame ?? CrystalFrame.A;
        var pole = cells[0].Towards(three, isPlane, frame);
        return indices.Length == 4 && cells[0].Gamma != 120
                ? Error.New($"the four indices {name} are for a hexagonal cell; give three, or `cell=[a, a, c, 90, 90, 120]`")
            : cells[^1].Towards(three, isPlane, frame).Dot(pole) < Same
                ? Error.New($"the pole {name} depends on the lattice; give `cell=[a, b, c, alpha, beta, gamma]`")
            : Frame is null && cells[0].Towards(three, isPlane, CrystalFrame.AStar).Dot(pole) < Same
                ? Error.New(
                    $"the pole {name} depends on the crystal's frame; say `frame=a` if x lies along a, as in an .ang file, "
                        + "or `frame=aStar` if it lies along a*, as in a .ctf file"
                )
            : (name, pole);
    }
}
