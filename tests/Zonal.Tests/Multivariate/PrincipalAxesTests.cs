namespace Zonal.Tests;

public class PrincipalAxesTests
{
    [Theory]
    [InlineData(40, 6)]
    [InlineData(6, 40)]
    public void Components_are_the_singular_vectors_with_their_largest_element_positive(int n, int p)
    {
        var rows = Clouds.Of(n, p, gap: 100);
        var means = rows.Plain().ColumnSums() / n;
        var svd = rows.Plain().MapIndexed((_, j, value) => value - means[j]).Svd();
        var axes = PrincipalAxes.Of(rows, 100).Ok();
        Expect.Close(svd.S.Take(Math.Min(n - 1, p)).Select(s => s * s / (n - 1)), axes.Variances, 1e-11);
        for (var k = 0; k < axes.Variances.Length; k++)
        {
            var sign = Math.Sign(svd.VT.Row(k).MaxBy(Math.Abs));
            Expect.Close(sign * svd.VT.Row(k), axes.Loadings.Row(k).ToArray(), 1e-10);
            Expect.Close(sign * svd.S[k] * svd.U.Column(k), axes.Scores(rows).Plain().Column(k), 1e-10);
        }
    }

    [Fact]
    public void Rows_that_differ_only_by_rounding_are_refused() => PrincipalAxes.Of(Clouds.Line(0.3, 0.1 + 0.2, 0.3)).FailsWith("the same features");
}
