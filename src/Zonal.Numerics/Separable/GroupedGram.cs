using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Zonal.Numerics.Dense;

namespace Zonal.Numerics.Separable;

/// <summary>
/// The Gram matrix of mixed terms, without that of the terms, which under a large group are many times more. A function is
/// a sum of inner terms, each times a profile along the first axis. Functions that share inner terms form a group, and the
/// block of two groups is one matrix product over inner terms and nodes.
/// </summary>
internal sealed class GroupedGram
{
    private readonly TermDesign design;
    private readonly Group[] groups;

    // The first axis' nodes, padded to whole vectors.
    private readonly int length;

    public GroupedGram(SparseMix mix, TermDesign design)
    {
        var (pairs, outer) = (design.Terms.Pairs, design.Outer);
        (this.design, length) = (
            design,
            (outer.Columns + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count
        );
        var labels = Labels(mix, design.Terms);
        Group Of(int label, IEnumerable<int> members)
        {
            int[] functions = [.. members],
                inner = [.. Enumerable.Range(0, labels.Length).Where(term => labels[term] == label)];
            var profiles = new Matrix(functions.Length, inner.Length * length);
            for (var i = 0; i < functions.Length; i++)
            {
                foreach (var (term, weight) in mix.Rows[functions[i]])
                {
                    var place = Array.BinarySearch(inner, pairs[term].Inner);
                    Spans.AddScaled(profiles.Row(i)[(place * length)..], weight, outer.Row(pairs[term].Outer));
                }
            }
            return new(functions, inner, profiles, profiles.Transposed.Copy());
        }
        groups = [.. Enumerable.Range(0, mix.Rows.Length).GroupBy(i => labels[pairs[mix.Rows[i][0].Term].Inner], Of)];
    }

    /// <summary>As <see cref="IDesign.LowerGram"/>.</summary>
    public void Lower(double[] weights, Matrix target)
    {
        var products = design.InnerProducts(weights);
        Workers.For(groups.Length, i => Blocks(i, products, target));
    }

    // For each inner term, one of those that functions link it to.
    private static int[] Labels(SparseMix mix, Terms terms)
    {
        var parents = Spans.Generate(terms.InnerCount, term => term);
        int Root(int term) => parents[term] == term ? term : parents[term] = Root(parents[term]);
        foreach (var row in mix.Rows)
        {
            foreach (var (term, _) in row)
            {
                parents[Root(terms.Pairs[term].Inner)] = Root(terms.Pairs[row[0].Term].Inner);
            }
        }
        return Spans.Generate(parents.Length, Root);
    }

    // Sums left times right over their runs, each as long as the target.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SumOfProducts(ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> target)
    {
        var first = MemoryMarshal.Cast<double, Vector<double>>(left);
        var second = MemoryMarshal.Cast<double, Vector<double>>(right);
        var sums = MemoryMarshal.Cast<double, Vector<double>>(target);
        for (var node = 0; node < sums.Length; node++)
        {
            var sum = Vector<double>.Zero;
            for (var at = node; at < first.Length; at += sums.Length)
            {
                sum = Vector.FusedMultiplyAdd(first[at], second[at], sum);
            }
            sums[node] = sum;
        }
    }

    // One group with itself and with each before it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Blocks(int index, InnerProduct products, Matrix target)
    {
        var (own, widest, tallest) = (groups[index], 0, 0);
        foreach (var other in groups.AsSpan(..(index + 1)))
        {
            (widest, tallest) = (Math.Max(widest, other.Profiles.Columns), Math.Max(tallest, other.Functions.Length));
        }
        var (count, column) = (own.Functions.Length, new double[own.Profiles.Columns]);
        using var scratch = new Scratch(count, widest + tallest);
        var pooled = scratch.Matrix.Data;
        foreach (var other in groups.AsSpan(..(index + 1)))
        {
            Matrix half = new(pooled, count, other.Profiles.Columns),
                block = new(pooled, count * widest, count, other.Functions.Length, other.Functions.Length, 1);
            for (var b = 0; b < other.Inner.Length; b++)
            {
                Array.Clear(column);
                for (var a = 0; a < own.Inner.Length; a++)
                {
                    products(own.Inner[a], other.Inner[b], column.AsSpan(a * length));
                }
                for (var i = 0; i < count; i++)
                {
                    SumOfProducts(own.Profiles.Row(i), column, half.Row(i).Slice(b * length, length));
                }
            }
            pooled.AsSpan(block.Offset, count * block.Columns).Clear();
            Product.AddWeighted(block, half, [], other.Columns);
            for (var i = 0; i < count; i++)
            {
                for (var j = 0; j < other.Functions.Length; j++)
                {
                    int first = own.Functions[i],
                        second = other.Functions[j];
                    target[Math.Max(first, second), Math.Min(first, second)] = block[i, j];
                }
            }
        }
    }

    /// <param name="Functions">Its members.</param>
    /// <param name="Inner">The inner terms that they use.</param>
    /// <param name="Profiles">functions x (inner terms, nodes).</param>
    /// <param name="Columns">The same, transposed.</param>
    private sealed record Group(int[] Functions, int[] Inner, Matrix Profiles, Matrix Columns);
}
