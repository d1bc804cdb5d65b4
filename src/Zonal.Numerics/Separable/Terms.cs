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

    /// <summary>A mix's functions x points, from each axis' angles. The terms, which can be many times more, are never formed.</summary>
    public Matrix At(ReadOnlySpan<double[]> angles, SparseMix mix)
    {
        var (outer, inner) = Factors(angles);
        var values = new Matrix(mix.Rows.Length, outer.Columns);
        for (var i = 0; i < values.Rows; i++)
        {
            foreach (var (term, weight) in mix.Rows[i])
            {
                Spans.AddProducts(values.Row(i), weight, outer.Row(Pairs[term].Outer), inner.Row(Pairs[term].Inner));
            }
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
            Spans.AddProducts(values, 1, gathered.Row(j), inner.Row(j));
        }
        return values;
    }

    /// <summary>Each axis' rule, for the product quadrature that is exact to a degree.</summary>
    public IEnumerable<(double[] Nodes, double[] Weights)> Rules(int exactDegree) =>
        [Axis.Rule(Functions, exactDegree), .. Inner?.Rules(exactDegree) ?? []];

    public double NodeCount(int exactDegree) => Axis.NodeCount(Functions, exactDegree) * (Inner?.NodeCount(exactDegree) ?? 1);

    // terms x points
    private Matrix At(ReadOnlySpan<double[]> angles)
    {
        var (outer, inner) = Factors(angles);
        var values = new Matrix(Count, outer.Columns);
        for (var i = 0; i < Count; i++)
        {
            Spans.Multiply(outer.Row(Pairs[i].Outer), inner.Row(Pairs[i].Inner), values.Row(i));
        }
        return values;
    }

    private (Matrix Outer, Matrix Inner) Factors(ReadOnlySpan<double[]> angles) =>
        (Axis.Values(Functions, angles[0]), Inner?.At(angles[1..]) ?? Matrix.Of(1, angles[0].Length, (_, _) => 1));
}
