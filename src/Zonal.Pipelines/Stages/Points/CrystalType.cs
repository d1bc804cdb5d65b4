using Zonal.Data;

namespace Zonal.Pipelines;

/// <summary>A finite group of rotations, by any of the names that crystallographers give it.</summary>
internal static class CrystalType
{
    private const string Names =
        "cN, dN, tetrahedral, octahedral, icosahedral, a point group such as 32, 622 or 432, or a system such as cubic or hexagonal";

    // Each group, its Hermann-Mauguin symbol, the Laue class whose rotations it is, and the system whose highest class that is.
    private static readonly (Symmetry Group, string[] Names)[] Crystals =
    [
        (Symmetry.None, ["1", "-1", "triclinic"]),
        (Symmetry.Cyclic(2), ["2", "2/m", "monoclinic"]),
        (Symmetry.Dihedral(2), ["222", "mmm", "orthorhombic"]),
        (Symmetry.Cyclic(3), ["3", "-3"]),
        (Symmetry.Dihedral(3), ["32", "321", "-3m", "trigonal"]),
        (Symmetry.Cyclic(4), ["4", "4/m"]),
        (Symmetry.Dihedral(4), ["422", "4/mmm", "tetragonal"]),
        (Symmetry.Cyclic(6), ["6", "6/m"]),
        (Symmetry.Dihedral(6), ["622", "6/mmm", "hexagonal"]),
        (Symmetry.Tetrahedral, ["23", "m-3"]),
        (Symmetry.Octahedral, ["432", "m-3m", "cubic"]),
    ];

    public static ArgumentType<Symmetry> Group { get; } =
        ArgumentTypes.Simple<Symmetry>(
            Names,
            value =>
                (value is Value.Number number ? Wording.Exact(number.Amount) : ArgumentTypes.Spelled(value)) is { } name
                && (Array.Find(Crystals, crystal => crystal.Names.Contains(name)).Group ?? Symmetry.Parse(name)) is { } group
                && RotationColumns.CanImpose(group)
                    ? [group]
                    : [],
            group => new Value.Word(group == Symmetry.None ? "triclinic" : group.Name)
        ) with
        {
            Words = WordMeaning.Itself,
        };
}
