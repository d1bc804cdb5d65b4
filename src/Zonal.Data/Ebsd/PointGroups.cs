namespace Zonal.Data;

/// <summary>A crystal's group of rotations, placed in the crystal's Cartesian frame.</summary>
/// <param name="Group">The group.</param>
/// <param name="NamesSetting">Whether the name said where the axes lie, as 12/m1 does and 2/m does not.</param>
internal sealed record CrystalSymmetry(Symmetry Group, bool NamesSetting = false);

/// <summary>
/// The 32 point groups and the icosahedral ones, by their Hermann-Mauguin or Schoenflies symbols. Each stands for the
/// rotations of its Laue class, as diffraction cannot tell a direction from its opposite. The frame has z along c and x along a, unless a name ends in x||a*.
/// </summary>
internal static class PointGroups
{
    /// <summary>Ends the name of a group in the frame of Oxford Instruments and MTEX, whose y lies along b.</summary>
    public const string ReciprocalFrame = " x||a*";

    private static readonly Symmetry TwoFoldAlongY = Symmetry.Dihedral(3).About(Direction.North, 90);

    // The first name of a setting is the one that plans record.
    private static readonly (CrystalSymmetry Crystal, string[] Names)[] Crystals =
    [
        (new(Symmetry.None), ["1", "-1", "triclinic", "anorthic", "c1", "ci", "s2"]),
        (new(Symmetry.Cyclic(2)), ["2", "m", "2/m", "-2", "monoclinic", "c2", "cs", "c1h", "c1v", "c2h"]),
        (new(Symmetry.Cyclic(2).About(new Direction(1, 0, 0)), true), ["2/m11", "211", "m11"]),
        (new(Symmetry.Cyclic(2).About(new Direction(0, 1, 0)), true), ["12/m1", "121", "1m1"]),
        (new(Symmetry.Cyclic(2), true), ["112/m", "112", "11m"]),
        (new(Symmetry.Dihedral(2)), ["222", "mm2", "m2m", "2mm", "mmm", "2/m2/m2/m", "mm", "orthorhombic", "d2", "c2v", "d2h", "v", "vh"]),
        (new(Symmetry.Cyclic(3)), ["3", "-3", "c3", "c3i", "s6"]),
        (new(Symmetry.Dihedral(3)), ["32", "321", "3m", "-3m", "-32/m", "trigonal", "rhombohedral", "d3", "c3v", "d3d"]),
        (new(Symmetry.Dihedral(3), true), ["-3m1", "3m1", "-32/m1"]),
        (new(TwoFoldAlongY, true), ["-31m", "312", "31m", "-312/m"]),
        (new(Symmetry.Cyclic(4)), ["4", "-4", "4/m", "c4", "s4", "c4h"]),
        (new(Symmetry.Dihedral(4)), ["422", "4mm", "-42m", "-4m2", "4/mmm", "4/m2/m2/m", "42", "tetragonal", "d4", "c4v", "d2d", "vd", "d4h"]),
        (new(Symmetry.Cyclic(6)), ["6", "-6", "6/m", "3/m", "c6", "c3h", "c6h"]),
        (new(Symmetry.Dihedral(6)), ["622", "6mm", "-62m", "-6m2", "6/mmm", "6/m2/m2/m", "62", "hexagonal", "d6", "c6v", "d3h", "d6h"]),
        (new(Symmetry.Tetrahedral), ["23", "m3", "m-3", "2/m-3", "2/m3", "t", "th"]),
        (new(Symmetry.Octahedral), ["432", "-43m", "m3m", "m-3m", "4/m-32/m", "4/m32/m", "43", "cubic", "isometric", "o", "td", "oh"]),
        (new(Symmetry.Icosahedral), ["532", "235", "m-3-5", "m35", "-5-3m", "2/m-3-5", "i", "ih"]),
    ];

    /// <summary>Null for a name that is no point group. Spaces, case and how a bar or a subscript is set do not matter.</summary>
    public static CrystalSymmetry? Parse(string name)
    {
        var symbol = Plain(name);
        if (symbol.EndsWith("x||a*", StringComparison.Ordinal))
        {
            return Find(symbol[..^5]) is { } crystal ? InReciprocalFrame(crystal) : null;
        }
        return Find(symbol);
    }

    /// <summary>The name of a group together with its setting, or null if no name places it so.</summary>
    public static string? NameOfSetting(Symmetry group) =>
        Array.Find(Crystals, each => each.Crystal.NamesSetting && each.Crystal.Group == group).Names?[0];

    /// <summary>The named settings of a group, whichever of them it is in.</summary>
    public static IEnumerable<(string Name, Symmetry Group)> SettingsOf(Symmetry group) =>
        Crystals
            .Where(each => each.Crystal.NamesSetting && each.Crystal.Group.Name == group.Name)
            .Select(each => (each.Names[0], each.Crystal.Group));

    // A bar over a digit becomes a minus before it, and a subscript an ordinary character.
    private static string Plain(string name)
    {
        var symbol = new List<char>();
        foreach (var letter in name.ToLowerInvariant().Where(letter => letter is not (' ' or '_')))
        {
            if (letter is '\u0304' or '\u0305' && symbol.Count > 0)
            {
                symbol.Insert(symbol.Count - 1, '-');
                continue;
            }
            symbol.Add(
                letter switch
                {
                    '\u2212' or '\u2013' => '-',
                    >= '₀' and <= '₉' => (char)(letter - '₀' + '0'),
                    'ₕ' => 'h',
                    'ᵥ' => 'v',
                    'ᵢ' => 'i',
                    'ₛ' => 's',
                    _ => letter,
                }
            );
        }
        return new([.. symbol]);
    }

    private static CrystalSymmetry? Find(string symbol) => Array.Find(Crystals, each => each.Names.Contains(symbol)).Crystal;

    // The frames differ by 30° about c in a hexagonal lattice, which only the trigonal two-fold axes can tell.
    private static CrystalSymmetry InReciprocalFrame(CrystalSymmetry crystal) =>
        crystal.Group == Symmetry.Dihedral(3) ? new(TwoFoldAlongY, true)
        : crystal.Group == TwoFoldAlongY ? new(Symmetry.Dihedral(3), true)
        : crystal;
}
