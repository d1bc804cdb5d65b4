namespace Zonal.Data.Tests;

public sealed class TableFilesTests : FileTests
{
    [Theory]
    [InlineData("d")]
    [InlineData("d/**/*.*")]
    public void FilesStackInOrderByColumnNameWithTheWidestType(string pattern)
    {
        Files.Write("d/sub/c.csv", "y;x\nc;2,5\n");
        Files.Write("d/a.csv", "x,y\n1,a\n");
        Files.Write("d/.hidden.csv", "z\n1\n");
        TableFiles.WriteParquet(Csv("x,y\n7,b\n"), Files["d/b.parquet"]).Ok();
        Shows("x,y/1,a/7,b/2.5,c", TableFiles.Read(Files[pattern]));
    }

    [Fact]
    public void FilesWithDifferentColumnsAreRefused()
    {
        Files.Write("a.csv", "x,y\n1,2\n");
        Files.Write("b.csv", "x,z\n1,2\n");
        TableFiles.Read(Files.Folder).FailsWith("a.csv", "b.csv", "`y`");
    }

    [Fact]
    public void AMisspeltNameGetsASuggestion()
    {
        Files.Write("comets.csv", "x\n1\n");
        TableFiles.Read(Files["comet.csv"]).FailsWith("did you mean `comets.csv`");
    }

    [Theory]
    [InlineData("~/a.csv", "is not expanded")]
    [InlineData("data\new.csv", "are escapes")]
    [InlineData("scheme://a.csv", "only local files")]
    [InlineData("labels.csv", "there is nothing at")]
    [InlineData("planet.csv", "did you mean `planets.csv`?")]
    [InlineData("planets.txt", "did you mean `planets.csv`?")]
    public void AWrongPathGetsItsLikelyCause(string path, string cause)
    {
        Files.Write("planets.csv", "a\n1\n");
        TableFiles.Open(path, Files.Folder, new()).FailsWith(cause);
    }

    [Fact]
    public void AGlobThatMatchesNothingIsRefused() => TableFiles.Read(Files["none/*.csv"]).FailsWith("no file matches");
}
