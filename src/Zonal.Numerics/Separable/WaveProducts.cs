using System.Runtime.CompilerServices;
using Zonal.Numerics.Dense;
using Zonal.Numerics.Harmonics;

namespace Zonal.Numerics.Separable;

/// <summary>Where every axis is a wave, a product of two terms is a sum of a few single terms, so one transform serves all pairs.</summary>
internal sealed class WaveProducts
{
    private readonly Level[] levels;
    private readonly TermDesign singles;

    public WaveProducts(Terms terms, double[][] nodes)
    {
        var (products, chain) = (new List<AxisFunction[]> { Array.Empty<AxisFunction>() }, new List<Level>());
        for (var level = terms; level is not null; level = level.Inner)
        {
            var (orders, count) = (new List<int>(), level.Functions.Length);
            Part Placed(int order, double factor)
            {
                orders.AddRange(orders.Contains(order) ? [] : [order]);
                return new(orders.IndexOf(order), factor);
            }
            var parts = new Part[2 * count * count];
            for (var pair = 0; pair < count * count; pair++)
            {
                var (sum, difference) = WaveProduct.Of(level.Functions[pair / count].N, level.Functions[pair % count].N);
                parts[2 * pair] = Placed(sum.Order, sum.Factor);
                parts[(2 * pair) + 1] = Placed(difference.Order, difference.Factor);
            }
            chain.Add(new(level, orders.Count, parts));
            products = [.. products.SelectMany(product => orders.Select(order => (AxisFunction[])[.. product, new(order)]))];
        }
        levels = [.. chain];
        singles = new(Terms.Of(Array.ConvertAll(levels, level => level.Terms.Axis), products).Terms, nodes);
    }

    public static bool Suit(Terms? terms) => terms is null || (terms.Axis is WaveAxis && Suit(terms.Inner));

    /// <summary>The weighted sums of products within each block of nodes.</summary>
    public InnerProduct Of(double[] weights, int blocks)
    {
        var sums = singles.SumsByBlock(weights, blocks);
        return (a, b, target) => Add(sums, 0, a, b, 0, 1, target);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(in Matrix sums, int axis, int a, int b, int single, double factor, Span<double> target)
    {
        var level = levels[axis];
        var (first, second) = (level.Terms.Pairs[a], level.Terms.Pairs[b]);
        foreach (var part in level.Parts.AsSpan(2 * ((first.Outer * level.Terms.Functions.Length) + second.Outer), 2))
        {
            var place = (single * level.OrderCount) + part.Place;
            if (axis + 1 < levels.Length)
            {
                Add(sums, axis + 1, first.Inner, second.Inner, place, factor * part.Factor, target);
            }
            else
            {
                Spans.AddScaled(target, factor * part.Factor, sums.Row(place));
            }
        }
    }

    private readonly record struct Part(int Place, double Factor);

    /// <summary>One axis: for each pair of its functions, the two waves that make their product.</summary>
    private sealed record Level(Terms Terms, int OrderCount, Part[] Parts);
}
