namespace Zonal.Pipelines.Tests;

public sealed class CrystalNamesTests
{
    // The eleven Laue classes of International Tables, volume A, with the Schoenflies symbols of their point groups.
    [Theory]
    [InlineData("triclinic", "1 -1 C1 Ci")]
    [InlineData("c2", "2 m 2/m C2 Cs C2h monoclinic")]
    [InlineData("d2", "222 mm2 mmm 2/m2/m2/m D2 C2v D2h orthorhombic")]
    [InlineData("c4", "4 -4 4/m C4 S4 C4h")]
    [InlineData("d4", "422 4mm -42m 4/mmm 4/m2/m2/m D4 C4v D2d D4h D_4h D₄ₕ tetragonal")]
    [InlineData("c3", "3 -3 C3 C3i S6")]
    [InlineData("d3", "32 3m -3m 3\u0304m -32/m D3 C3v D3d trigonal")]
    [InlineData("c6", "6 -6 6/m C6 C3h C6h")]
    [InlineData("d6", "622 6mm -6m2 6/mmm 6/m2/m2/m D6 C6v D3h D6h hexagonal")]
    [InlineData("tetrahedral", "23 m-3 2/m-3 T Th")]
    [InlineData("octahedral", "432 -43m m-3m m3\u0305m 4/m-32/m O Td Oh cubic")]
    [InlineData("icosahedral", "532 m-3-5 I Ih")]
    public void Every_spelling_gives_the_rotations_of_its_Laue_class(string group, string spellings) =>
        Assert.All(spellings.Split(' '), spelling => Assert.Equal(Printed(group), Printed($"\"{spelling}\"")));

    private static string Printed(string crystal) =>
        Plan.Parse($"read \"t\" |> rotations w=a x=b y=c z=d crystal={crystal} |> save \"p\"").Ok().ToString();
}
