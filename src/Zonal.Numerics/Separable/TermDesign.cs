using Zonal.Numerics.Dense;

namespace Zonal.Numerics.Separable;

/// <summary>Adds the weighted sum of the product of two inner terms, at each node of the first axis.</summary>
internal delegate void InnerProduct(int a, int b, Span<double> target);

/// <summary>Terms on a product grid, whose last axis varies fastest. Sums over the nodes are taken an axis at a time.</summary>
internal sealed class TermDesign(Terms terms, double[][] nodes)
{
    // functions x this axis' nodes
    private readonly Matrix outer = terms.Axis.Values(terms.Functions, nodes[0]);
    private readonly TermDesign? inner = terms.Inner is null ? null : new(terms.Inner, nodes[1..]);
    private readonly Lazy<WaveProducts> waveProducts = new(() => new(terms.Inner!, nodes[1..]));

    public Terms Terms => terms;

    public Matrix Outer => outer;

    public double[] Synthesise(double[] coefficients) => Synthesise(new Matrix(coefficients, terms.Count, 1));

    public double[] Sums(double[] weights) => SumsByBlock(weights, 1).Data;

    public InnerProduct InnerProducts(double[] weights)
    {
        if (inner is null)
        {
            return (_, _, target) => Spans.AddScaled(target, 1, weights);
        }
        if (WaveProducts.Suit(terms.Inner))
        {
            return waveProducts.Value.Of(weights, outer.Columns);
        }
        var pairs = inner.GramByBlock(weights, outer.Columns);
        return (a, b, target) => Spans.AddScaled(target, 1, pairs.Row(Pair(a, b)));
    }

    /// <summary>terms x blocks</summary>
    public Matrix SumsByBlock(double[] weights, int blocks)
    {
        if (inner is null)
        {
            return outer * new Matrix(weights, blocks, outer.Columns).Transposed;
        }
        var below = inner.SumsByBlock(weights, blocks * outer.Columns);
        var sums = new Matrix(terms.Count, blocks);
        for (var i = 0; i < terms.Count; i++)
        {
            var own = outer.Row(terms.Pairs[i].Outer);
            var inBlocks = below.Row(terms.Pairs[i].Inner);
            for (var block = 0; block < blocks; block++)
            {
                sums[i, block] = Spans.Dot(own, inBlocks[(block * outer.Columns)..]);
            }
        }
        return sums;
    }

    private static int Pair(int i, int j) => i >= j ? (i * (i + 1) / 2) + j : (j * (j + 1) / 2) + i;

    // A block is a combination of nodes on the axes before this one; the coefficients are terms x blocks.
    private double[] Synthesise(Matrix coefficients)
    {
        // On the last axis each term is its own function, in the same order.
        if (inner is null)
        {
            return (coefficients.Transposed * outer).Data;
        }
        using var scratch = new Scratch(terms.InnerCount, coefficients.Columns * outer.Columns);
        var gathered = scratch.Matrix;
        gathered.Clear();
        for (var i = 0; i < terms.Count; i++)
        {
            for (var block = 0; block < coefficients.Columns; block++)
            {
                Spans.AddScaled(
                    gathered.Row(terms.Pairs[i].Inner)[(block * outer.Columns)..],
                    coefficients[i, block],
                    outer.Row(terms.Pairs[i].Outer)
                );
            }
        }
        return inner.Synthesise(gathered);
    }

    // pairs of terms x blocks
    private Matrix GramByBlock(double[] weights, int blocks)
    {
        var below = inner?.GramByBlock(weights, blocks * outer.Columns);
        var result = new Matrix(Pair(terms.Count, 0), below is null ? outer.Columns : blocks);
        Workers.For(
            terms.Count,
            i =>
            {
                var (product, own) = (new double[outer.Columns], terms.Pairs[i]);
                for (var j = 0; j <= i; j++)
                {
                    var row = result.Row(Pair(i, j));
                    Spans.Multiply(outer.Row(own.Outer), outer.Row(terms.Pairs[j].Outer), below is null ? row : product);
                    for (var block = 0; below is { } sums && block < blocks; block++)
                    {
                        row[block] = Spans.Dot(
                            product,
                            sums.Row(Pair(own.Inner, terms.Pairs[j].Inner))[(block * outer.Columns)..]
                        );
                    }
                }
            }
        );
        return below is null ? result * new Matrix(weights, blocks, outer.Columns).Transposed : result;
    }
}
