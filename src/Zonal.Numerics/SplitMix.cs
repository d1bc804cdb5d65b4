namespace Zonal.Numerics;

/// <summary>SplitMix64 (Steele, Lea and Flood 2014). Unlike System.Random, its stream is the same in every .NET release.</summary>
internal sealed class SplitMix(ulong seed)
{
    private const ulong Increment = 0x9E3779B97F4A7C15;
    private ulong state = Scramble(seed);

    public static ulong Scramble(ulong value)
    {
        value += Increment;
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }

    /// <summary>Strictly between 0 and 1.</summary>
    public double Uniform() => ((Scramble(state += Increment) >> 12) + 0.5) / (1L << 52);

    public double Normal() => Math.Sqrt(-2 * Math.Log(Uniform())) * double.CosPi(2 * Uniform());
}
