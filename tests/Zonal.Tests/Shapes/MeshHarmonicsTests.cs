namespace Zonal.Tests;

public sealed class MeshHarmonicsTests
{
    [Fact]
    public void ABoxHasItsVolumeAndArea()
    {
        var box = MeshHarmonics.Of(Bodies.Box(2, 3, 4), degree: 2).Ok();
        Expect.Close([24, 52], [box.Volume, box.Area], 1e-12);
    }
}
