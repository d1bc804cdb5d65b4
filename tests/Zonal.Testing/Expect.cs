using Xunit;
using Xunit.Sdk;

namespace Zonal.Testing;

public static class Expect
{
    /// <summary>The value; a failure fails the test with its message.</summary>
    public static T Ok<T>(this Fin<T> outcome) => outcome.Match(value => value, error => throw new XunitException(error.Message));

    /// <summary>Asserts a failure whose message holds each of the parts.</summary>
    public static void FailsWith<T>(this Fin<T> outcome, params string[] parts)
    {
        var message = outcome.Match(_ => throw new XunitException("Expected a failure."), error => error.Message);
        Assert.All(parts, part => Assert.True(message.Contains(part, StringComparison.Ordinal), $"No \"{part}\" in: {message}"));
    }

    /// <summary>Element by element, within an absolute tolerance.</summary>
    public static void Close(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance)
    {
        double[] wanted = [.. expected],
            found = [.. actual];
        Assert.Equal(wanted.Length, found.Length);
        for (var i = 0; i < wanted.Length; i++)
        {
            if (!(Math.Abs(wanted[i] - found[i]) <= tolerance))
            {
                Assert.Fail($"Element {i}: expected {wanted[i]:R}, found {found[i]:R}; the tolerance is {tolerance}.");
            }
        }
    }

    /// <summary>
    /// The odds are 99 to 1 against the unrestricted model, which has half of the general prior. The nearly symmetric models
    /// have the other half, and no sample rules out a small enough departure, so in all the odds need only be 19 to 1.
    /// </summary>
    public static void Symmetric(Fit fit)
    {
        var unrestricted = fit
            .Evidence.Where(model => model.Hypothesis == "general" && !model.Spectrum.Contains("nearly", StringComparison.Ordinal))
            .Sum(model => model.Probability);
        Assert.InRange(fit.Verdict!.Probability, Math.Max(0.95, 99 * 2 * unrestricted), 1);
    }
}
