using System.Text;

namespace Zonal.Data.Tests;

public sealed class CoefficientTextTests : FileTests
{
    private const string Text = "Model of Zürich\n0 0 1.5 0\n1, 0, 2.5D-1, 0 # note\n1,1,-3,4e0\n";

    [Fact]
    public void EncodingsAndLineEndsGiveTheSameCoefficients() =>
        Assert.All(
            SavedText.Forms(Text),
            bytes => Expect.Close([-3, 0.25, 1.5, 4], Coefficients(bytes).Ok().Coefficients.Values.Order(), 1e-14)
        );

    [Fact]
    public void AFaultHasOneLineHoweverTheFileWasSaved() =>
        Assert.All(SavedText.Forms(Text + "\n2 3 0 0"), bytes => Coefficients(bytes).FailsWith("line 6: the order 3"));

    [Fact]
    public void DecimalCommasAreNotTakenForErrors() =>
        Coefficients("0 0 1,5 0,0\n"u8.ToArray()).FailsWith("line 1", "decimals with a point");

    [Fact]
    public void ALinePastTheLimitIsRefusedInLittleMemory()
    {
        var path = Files.Write("long.txt", new string('1', 20 << 20));
        Damage.InLittleMemory(() => FitFiles.ReadCoefficients(path)).FailsWith("line 1", "limit of 100,000");
    }

    [Fact]
    public void ADegreePastTheLimitIsRefusedInLittleMemory()
    {
        var path = Files.Write("high.txt", "0 0 1 0\n1801 0 1 0\n");
        Damage.InLittleMemory(() => FitFiles.ReadCoefficients(path)).FailsWith("line 2", "limit of 1800");
    }

    [Fact]
    public void ADamagedFileGivesAFitOrAReason() => Damage.IsSurvived(Encoding.UTF8.GetBytes(Text), 300, Coefficients);

    private Fin<Fit> Coefficients(byte[] bytes) => FitFiles.ReadCoefficients(Files.Write("modèle #1.txt", bytes), degree: 100);
}
