using System.Globalization;
using Xunit.Sdk;

namespace Zonal.Testing;

public static class Seeds
{
    private static readonly int Multiplier = int.Parse(
        Environment.GetEnvironmentVariable("ZONAL_TEST_SEEDS") is { Length: > 0 } given ? given : "1",
        CultureInfo.InvariantCulture
    );

    /// <summary>Checks the seeds from 0, and names the one that fails. ZONAL_TEST_SEEDS multiplies their number.</summary>
    public static void ForSeeds(int count, Action<int> check)
    {
        for (var seed = 0; seed < count * Math.Max(1, Multiplier); seed++)
        {
            try
            {
                check(seed);
            }
            catch (Exception failure)
            {
                throw new XunitException($"Seed {seed} fails.", failure);
            }
        }
    }
}
