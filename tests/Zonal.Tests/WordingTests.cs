namespace Zonal.Tests;

public sealed class WordingTests
{
    [Theory]
    [InlineData("magnitude", "mag")]
    [InlineData("latitdue", "latitude")]
    [InlineData("longitde", "longitude")]
    [InlineData("dep", "depth")]
    [InlineData("xylem", null)]
    public void ASlipComesBeforeAnAbbreviationAndThatBeforeAFarName(string typed, string? expected) =>
        Assert.Equal(expected, Wording.Nearest(typed, ["latitude", "lon", "longitude", "mag", "depth", "x"]));
}
