namespace Zonal.Data.Tests;

public sealed class FitFilesTests : FileTests
{
    [Fact]
    public void SchmidtCoefficientsAreWrittenLargerByTheRootOfTwiceTheDegreePlusOne()
    {
        var path = Files["schmidt.txt"];
        Assert.Equal(3, FitFiles.WriteCoefficients(Dipole(), path, new(Normalisation.Schmidt)).Ok());
        var root = Math.Sqrt(3);
        Expect.Close(
            [0, 0, 5, 0, 1, 0, 2 * root, 0, 1, 1, 3 * root, 4 * root],
            File.ReadLines(path)
                .SelectMany(line => line.Split(','))
                .Select(cell => double.Parse(cell, System.Globalization.CultureInfo.InvariantCulture)),
            1e-14
        );
    }

    [Fact]
    public void WritingCoefficientsIntoNoFolderIsAFailureThatNamesTheFile() =>
        FitFiles.WriteCoefficients(Dipole(), Files["absent/f.txt"]).FailsWith("f.txt");

    private Fit Dipole() => FitFiles.ReadCoefficients(Files.Write("f.txt", "0 0 5 0\n1 0 2 0\n1 1 3 4\n")).Ok();
}
