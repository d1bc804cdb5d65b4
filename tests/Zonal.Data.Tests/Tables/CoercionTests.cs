namespace Zonal.Data.Tests;

public sealed class CoercionTests : FileTests
{
    [Fact]
    public void AWholeNumberWithItsSignLastIsToldToPutItFirst() =>
        Csv("a,b\n1,1\n12-,1\n").Numbers("a").FailsWith("line 3", "put the sign first, as in `-12`");
}
