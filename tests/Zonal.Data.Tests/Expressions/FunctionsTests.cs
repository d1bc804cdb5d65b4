namespace Zonal.Data.Tests;

public sealed class FunctionsTests : FileTests
{
    [Theory]
    [InlineData("+", 5, 2.0, 3.0)]
    [InlineData("-", -1, 2.0, 3.0)]
    [InlineData("*", 6, 2.0, 3.0)]
    [InlineData("/", 1.5, 3.0, 2.0)]
    [InlineData("%", 270, -90.0, 360.0)]
    [InlineData("**", 8, 2.0, 3.0)]
    [InlineData("min", 2, 2.0, 3.0)]
    [InlineData("max", 3, 2.0, 3.0)]
    [InlineData("atan2", Math.PI / 2, 1.0, 0.0)]
    [InlineData("hypot", 5, 3.0, 4.0)]
    [InlineData("negate", -2, 2.0)]
    [InlineData("abs", 2, -2.0)]
    [InlineData("sqrt", 3, 9.0)]
    [InlineData("exp", Math.E, 1.0)]
    [InlineData("log", 1, Math.E)]
    [InlineData("log10", 2, 100.0)]
    [InlineData("sign", -1, -3.0)]
    [InlineData("floor", -2, -1.5)]
    [InlineData("ceil", -1, -1.5)]
    [InlineData("round", 3, 2.5)]
    [InlineData("sin", 0.5, Math.PI / 6)]
    [InlineData("cos", 0.5, Math.PI / 3)]
    [InlineData("tan", 1, Math.PI / 4)]
    [InlineData("asin", Math.PI / 6, 0.5)]
    [InlineData("acos", Math.PI / 3, 0.5)]
    [InlineData("atan", Math.PI / 4, 1.0)]
    [InlineData("degrees", 180, Math.PI)]
    [InlineData("radians", Math.PI, 180.0)]
    [InlineData("pi", Math.PI)]
    public void ArithmeticHasItsKnownValue(string name, double expected, params double[] arguments) =>
        Expect.Close(
            [expected],
            Csv("a\n1\n").Derive("r", Expr.Call(name, arguments.Select(argument => (Expr)argument))).Ok().Numbers("r").Ok(),
            1e-13
        );

    [Theory]
    [InlineData("contains", "true", "abc", "b")]
    [InlineData("startsWith", "false", "abc", "b")]
    [InlineData("endsWith", "true", "abc", "c")]
    [InlineData("concat", "ab", "a", "b")]
    [InlineData("lower", "i", "I")]
    [InlineData("upper", "I", "i")]
    [InlineData("length", "2", "a😀")]
    [InlineData("number", "7", "007")]
    [InlineData("text", "a", "a")]
    [InlineData("time", "2024-03-01T00:00:00Z", "2024-03-01")]
    [InlineData("year", "2024", "2024-03-01")]
    [InlineData("month", "3", "2024-03-01")]
    [InlineData("day", "1", "2024-03-01")]
    [InlineData("hour", "4", "2024-03-01T05:00+01:00")]
    [InlineData("dayOfYear", "61", "2024-03-01")]
    [InlineData("decimalYear", "2024.5", "2024-07-02")]
    [InlineData("row", "1")]
    public void TextAndTimeFunctionsHaveTheirKnownValue(string name, string expected, params string[] arguments) =>
        Shows($"a/{expected}", Csv("a\n1\n").Derive("a", Expr.Call(name, arguments.Select(argument => (Expr)argument))));

    [Fact]
    public void MissingInGivesMissingOut() =>
        Assert.All(
            Functions.Typed.Values.Where(function => !function.Takes.IsEmpty),
            function =>
                Shows(
                    "a,b/1,",
                    Csv("a,b\n1,\n").Derive("b", Expr.Call(function.Name, function.Takes.Select(_ => Expr.Column("b"))))
                )
        );
}
