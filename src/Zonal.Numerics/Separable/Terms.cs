using System.Numerics.Tensors;
using Zonal.Numerics.Dense;

namespace Zonal.Numerics.Separable;

/// <summary>
/// Products of one function for each axis. A term is a function of the first axis times a term of the others, and
/// terms that share a factor share the work of evaluating it.
/// </summary>
/// <param name="Axis">The first axis.</param>
/// <param name="Functions">The distinct functions of it.</param>
/// <param name="Pairs">For each term, which function and which inner term.</param>
/// <param name="Inner">The terms of the other axes; null if there are none.</param>
internal sealed record Terms(Axis Axis, AxisFunction[] Functions, (int Outer, int Inner)[] Pairs, Terms? Inner)
{
    public int Count => Pairs.Length;

    public int InnerCount => Inner?.Count ?? 1;

    /// <summary>The distinct terms, and which of them each product is.</summary>
    public static (Terms Terms, int[] Positions) Of(Axis[] axes, IReadOnlyList<AxisFunction[]> products)
    {
        var (terms, positions) = (default(Terms), new int[products.Count]);
        for (var axis = axes.Length - 1; axis >= 0; axis--)
        {
            var (functions, pairs) = (new OrderedDictionary<AxisFunction, int>(), new OrderedDictionary<(int, int), int>());
            for (var i = 0; i < positions.Length; i++)
            {
                functions.TryAdd(products[i][axis], 0, out var outer);
                pairs.TryAdd((outer, positions[i]), 0, out positions[i]);
            }
            terms = new(axes[axis], [.. functions.Keys], [.. pairs.Keys], terms);
        }
        return (terms!, positions);
    }

    /// <summary>terms x points, from each axis' angles.</summary>
    public Matrix At(ReadOnlySpan<double[]> angles)
    {
        var (outer, inner) = Factors(angles);
        var values = new Matrix(Count, outer.Columns);
        for (var i = 0; i < Count; i++)
        {
            TensorPrimitives.Multiply(outer.Row(Pairs[i].Outer), inner.Row(Pairs[i].Inner), values.Row(i));
        }
        return values;
    }

    /// <summary>Σ weight times each term.</summary>
    public double[] Sums(ReadOnlySpan<double[]> angles, double[] weights)
    {
        var (outer, inner) = Factors(angles);
        var weighted = inner.WithColumnsScaled(weights);
        return Array.ConvertAll(Pairs, pair => Spans.Dot(outer.Row(pair.Outer), weighted.Row(pair.Inner)));
    }

    /// <summary>Σ coefficient times term, at each point.</summary>
    public double[] Values(ReadOnlySpan<double[]> angles, double[] coefficients)
    {
        var (outer, inner) = Factors(angles);
        var (gathered, values) = (new Matrix(InnerCount, outer.Columns), new double[outer.Columns]);
        for (var i = 0; i < Count; i++)
        {
            Spans.AddScaled(gathered.Row(Pairs[i].Inner), coefficients[i], outer.Row(Pairs[i].Outer));
        }
        for (var j = 0; j < InnerCount; j++)
        {
            TensorPrimitives.FusedMultiplyAdd(gathered.Row(j), inner.Row(j), values, values);
        }
        return values;
    }

    /// <summary>Each axis' rule, for the product quadrature that is exact to a degree.</summary>
    public IEnumerable<(double[] Nodes, double[] Weights)> Rules(int exactDegree) =>
        [Axis.Rule(Functions, exactDegree), .. Inner?.Rules(exactDegree) ?? []];

    private (Matrix Outer, Matrix Inner) Factors(ReadOnlySpan<double[]> angles) =>
        (Axis.Values(Functions, angles[0]), Inner?.At(angles[1..]) ?? Matrix.Of(1, angles[0].Length, (_, _) => 1));
}
