namespace Zonal.Cli.Tests;

public sealed class SetAsideTests : CommandTests
{
    public SetAsideTests() => Files.Write("m/cube.obj", Cube.Obj());

    [Fact]
    public void A_whole_archive_exits_with_0() => Succeeds(Run("readShapes \"m\" |> save \"s\""));

    [Theory]
    [InlineData("table shapes")]
    [InlineData("harmonics degree=2 |> table spectrum")]
    public void A_shape_set_aside_exits_with_3_whatever_is_saved(string steps)
    {
        Files.Write("m/open.obj", Cube.Obj(faces: 5));
        var result = Run($"readShapes \"m\" |> {steps} |> save \"s\"");
        Assert.Equal(3, result.Code);
        Assert.Contains("m/open.obj", result.Errors);
        Assert.Contains("\"reason\": \"it is not closed", File.ReadAllText(Files["out/manifest.json"]));
    }
}
