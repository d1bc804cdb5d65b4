using Zonal.Numerics;

namespace Zonal.Tests;

/// <summary>Sites with several rows each, in named blocks whose rows are not adjacent.</summary>
internal static class BlockSamples
{
    /// <summary>On the sphere, with from so few to so many rows within a radius in degrees.</summary>
    public static Points Around(Direction[] sites, int fewest, int most, double radius, ulong seed, bool axial = false)
    {
        var random = new SplitMix(SplitMix.Scramble(seed + 1));
        int Size() => fewest + (int)((most - fewest + 1) * random.Uniform());
        var rows = sites
            .SelectMany((site, i) => ClumpedSamples.Around([site], Size(), radius, (seed << 20) + (ulong)i).Select(at => (at, i)))
            .OrderBy(_ => random.Uniform())
            .ToArray();
        return Points.Of(rows.Select(row => row.at), axial: axial).Ok().WithBlocks(rows.Select(row => row.i)).Ok();
    }

    /// <summary>On any manifold, with normal noise of a deviation on each coordinate.</summary>
    public static Points On(Manifold manifold, double[][] sites, int fewest, int most, double deviation, SplitMix random)
    {
        int Size() => fewest + (int)((most - fewest + 1) * random.Uniform());
        var rows = sites.SelectMany((site, i) => Spans.Generate(Size(), _ => (At: Near(site, deviation, random), i))).ToArray();
        return Points.On(manifold, rows.Select(row => row.At)).Ok().WithBlocks(rows.Select(row => row.i)).Ok();
    }

    public static double[] Near(double[] place, double deviation, SplitMix random) =>
        Array.ConvertAll(place, coordinate => coordinate + (deviation * random.Normal()));
}
