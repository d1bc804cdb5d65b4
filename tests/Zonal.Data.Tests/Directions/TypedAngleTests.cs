namespace Zonal.Data.Tests;

public sealed class TypedAngleTests
{
    [Theory]
    [InlineData("12.5°", 12.5)]
    [InlineData("12,5 º", 12.5)]
    [InlineData("12.5 deg", 12.5)]
    [InlineData("-00:30:00", -0.5)]
    [InlineData("\u22120° 30′", -0.5)]
    [InlineData("+12:30:45", 12.5125)]
    [InlineData("12 30 45", 12.5125)]
    [InlineData("12°30'45\"", 12.5125)]
    [InlineData("12° 30’ 45''", 12.5125)]
    [InlineData("12°\u00A030′\u00A045,0″", 12.5125)]
    [InlineData("12d30m45s", 12.5125)]
    [InlineData("12ʰ30ᵐ45ˢ", 12.5125)]
    [InlineData("12 30.75", 12.5125)]
    [InlineData("12°30,75'", 12.5125)]
    [InlineData("12:29:60.0", 12.5)]
    public void EachNotationHasItsValue(string text, double value) => Assert.Equal(value, TypedAngle.Parse(text).Ok().Value, 13);

    [Theory]
    [InlineData("12d30m45s", "")]
    [InlineData("12d30m45S", "S")]
    [InlineData("12d30m45sS", "S")]
    [InlineData("12°30'45s", "S")]
    public void SecondsAreToldFromSouth(string text, string letters) =>
        Assert.Equal(letters, TypedAngle.Parse(text).Ok().Letters);

    [Theory]
    [InlineData("12:60:00", "beyond 59")]
    [InlineData("12:30:61", "beyond 59")]
    [InlineData("12.5:30", "fraction")]
    [InlineData("-12.5S", "a sign and a letter")]
    [InlineData("12:-30", "not an angle")]
    [InlineData("1 200", "not an angle")]
    [InlineData("12°30\"", "not an angle")]
    [InlineData("12d30s", "not an angle")]
    [InlineData("1:2:3:4", "not an angle")]
    public void AMalformedAngleIsRefused(string text, string why) => TypedAngle.Parse(text).FailsWith(why);

    [Fact]
    public void ADamagedAngleIsRefusedOrFiniteInEveryRole()
    {
        const string Marks = "0123456789 .,:-+°'\"′″dhmsNSEWe\u2212\u0663\uD800\0\n";
        string[] valid = ["-00:30:00", "12°30'45.5\"S", "N 30° E", "45SE", "12h30m45s", "W 12 30,5", "NNE"];
        AngleRole[] roles =
        [
            .. Convention.All.SelectMany(convention => AngleRole.Of(new DirectionColumns(convention, "a", "b"))),
            .. AngleRole.Of(AngleColumns.Of("a") with { Unit = CircleUnit.Hours }),
        ];
        var (accepted, trials) = (0, 0);
        void Trial(int seed)
        {
            var random = new Random(seed);
            trials++;
            var text = valid[random.Next(valid.Length)];
            for (var edits = random.Next(1, 4); edits > 0; edits--)
            {
                var at = random.Next(text.Length + 1);
                var added = new string(
                    Marks[random.Next(Marks.Length)],
                    random.Next(20) == 0 ? random.Next(400) : random.Next(2)
                );
                text = text[..at] + added + text[Math.Min(text.Length, at + random.Next(2))..];
            }
            if (!roles[random.Next(roles.Length)].Read(text).Fails(out var reading, out _))
            {
                Assert.InRange(reading.Value, -15_015, 15_015);
                accepted++;
            }
        }
        Seeds.ForSeeds(50_000, Trial);
        Assert.InRange((double)accepted / trials, 0.02, 0.98);
    }
}
