using Zonal.Numerics;
using Zonal.Numerics.Dense;
using Zonal.Numerics.Separable;

namespace Zonal;

/// <summary>
/// Orthonormal eigenfunctions of any manifold that have a symmetry, from degree 1 up to some degree. They lie in the order of
/// their degrees, so a shorter basis is the start of a longer one. Points are given as one array for each coordinate.
/// </summary>
internal sealed class Basis
{
    // Points are taken a few at a time, so that their terms stay in the cache.
    private const int Chunk = 128;

    private readonly Terms terms;
    private readonly SparseMix mix;
    private readonly Symmetry[] byFactor;

    public Basis(Manifold manifold, Symmetry symmetry, int degree)
    {
        (Manifold, Symmetry, Degree, byFactor) = (manifold, symmetry, degree, manifold.ByFactor(symmetry));
        var functions = Products(manifold.ByFactor(Symmetry.None), Math.Min(degree, symmetry.BrokenTo))
            .Concat(Products(byFactor, degree).Where(entry => Manifold.DegreeOf(entry.Squares) > symmetry.BrokenTo))
            .OrderBy(entry => Manifold.DegreeOf(entry.Squares))
            .ToArray();
        // The constant is among the terms, so that there always is one, but is not among the functions.
        (terms, var positions) = Terms.Of(
            [.. manifold.Factors.SelectMany(factor => factor.Axes)],
            [.. functions.SelectMany(entry => entry.Function.Parts.Select(part => part.Product))]
        );
        Indices = [.. functions.Skip(1).Select(entry => entry.Indices)];
        var next = 0;
        var rows = Array.ConvertAll(
            functions,
            entry =>
                entry
                    .Function.Parts.Select(part => (Term: positions[next++], part.Weight))
                    .ToArray()
                    .GroupBy(part => part.Term, (term, same) => (term, Weight: same.Sum(part => part.Weight)))
                    .Where(part => Math.Abs(part.Weight) > 1e-14)
                    .ToArray()
        );
        (mix, Degrees) = (new(rows[1..], terms.Count), [.. functions.Skip(1).Select(entry => Manifold.DegreeOf(entry.Squares))]);
    }

    public Manifold Manifold { get; }

    public Symmetry Symmetry { get; }

    /// <summary>The symmetry that every function has: none, if the low degrees are free of it.</summary>
    public Symmetry ExactSymmetry => Symmetry.BrokenTo > 0 ? Symmetry.None : Symmetry;

    public int Degree { get; }

    /// <summary>Of each function.</summary>
    public int[] Degrees { get; }

    /// <summary>Of each function, for each factor: its degree there, and its place among the factor's functions of that degree.</summary>
    public (int Degree, int Index)[][] Indices { get; }

    public int Count => Degrees.Length;

    /// <summary>functions x points; for a few hundred points at a time.</summary>
    public Matrix At(double[][] points) => terms.At(Angles(points, ..), mix);

    /// <summary>Σ weight times each function; without weights, each is 1.</summary>
    public double[] Sums(double[][] points, double[]? weights) =>
        mix.OfTerms(
            Workers
                .Map(
                    Chunks(points),
                    rows =>
                        terms.Sums(
                            Angles(points, rows),
                            weights?[rows] ?? Spans.Generate(rows.End.Value - rows.Start.Value, _ => 1.0)
                        )
                )
                .Aggregate(new double[terms.Count], (sum, part) => Spans.Added(sum, part))
        );

    /// <summary>For each degree from 0, the sum of the squares of its functions' sums.</summary>
    public double[] Energies(ReadOnlySpan<double> sums)
    {
        var energies = new double[Degree + 1];
        for (var i = 0; i < Count; i++)
        {
            energies[Degrees[i]] += sums[i] * sums[i];
        }
        return energies;
    }

    /// <summary>A series at each point; its first coefficient is the constant.</summary>
    public double[] Values(double[] series, double[][] points)
    {
        var coefficients = mix.OverTerms(series.AsSpan(1));
        return
        [
            .. Workers
                .Map(Chunks(points), rows => terms.Values(Angles(points, rows), coefficients))
                .SelectMany(values => values)
                .Select(value => series[0] + value),
        ];
    }

    /// <summary>
    /// The functions on a quadrature that is exact to a degree for functions with the symmetry, and its weights, which sum to
    /// one. It covers no more of the manifold than the symmetry needs.
    /// </summary>
    public Quadrature OnGrid(int exactDegree)
    {
        var rules = terms.Rules(exactDegree).ToArray();
        return new(
            mix.Over(new TermDesign(terms, [.. rules.Select(rule => rule.Nodes)])),
            rules.Aggregate(
                (double[])[1],
                (weights, rule) =>
                    (new Matrix(weights, weights.Length, 1) * new Matrix(rule.Weights, 1, rule.Weights.Length)).Data
            )
        );
    }

    public AxisGrid[] Axes(int exactDegree) =>
        [
            .. terms
                .Rules(exactDegree)
                .Zip(
                    Manifold.Factors.SelectMany(factor => factor.Axes),
                    (rule, axis) => new AxisGrid(rule.Nodes, axis is WaveAxis)
                ),
        ];

    public double NodeCount(int exactDegree) => terms.NodeCount(exactDegree);

    /// <summary>The nodes of <see cref="OnGrid"/>, as points.</summary>
    public double[][] Nodes(int exactDegree)
    {
        var placers = Manifold
            .Factors.Select(
                (factor, i) =>
                    (
                        Place: factor.Point(byFactor[i]),
                        Start: Manifold.Factors.Take(i).Sum(before => before.Dimension),
                        factor.Dimension
                    )
            )
            .ToArray();
        return PointBatch.Columns(
            [
                .. terms
                    .Rules(exactDegree)
                    .Aggregate(
                        (IEnumerable<double[]>)
                            [
                                [],
                            ],
                        (nodes, rule) => from node in nodes from angle in rule.Nodes select (double[])[.. node, angle]
                    )
                    .Select(angles =>
                        placers
                            .SelectMany(factor => factor.Place(angles[factor.Start..(factor.Start + factor.Dimension)]))
                            .ToArray()
                    ),
            ],
            Manifold.Width
        );
    }

    /// <summary>Two bases of one manifold are the same just when this is.</summary>
    public override string ToString() =>
        $"{Degree} {Symmetry.Label} {Symmetry.Side} {Symmetry.Factor} {string.Join(' ', new[] { Symmetry.Axis.X, Symmetry.Axis.Y, Symmetry.Axis.Z, Symmetry.Twist }.Concat(Symmetry.AxisVector).Select(Wording.Exact))}";

    public static Range[] Chunks(double[][] points) =>
        Spans.Generate((points[0].Length + Chunk - 1) / Chunk, i => (i * Chunk)..Math.Min(points[0].Length, (i + 1) * Chunk));

    // Every product of the factors' invariant functions up to a degree, with the sum of the squares of their degrees.
    private IEnumerable<(int Squares, Combination Function, (int Degree, int Index)[] Indices)> Products(
        Symmetry[] own,
        int degree
    ) =>
        Manifold
            .Factors.Select(
                (factor, i) => Spans.Generate(degree + 1, k => new Lazy<Combination[]>(() => [.. factor.Functions(own[i], k)]))
            )
            .Aggregate(
                (IEnumerable<(int Squares, Combination Function, (int Degree, int Index)[] Indices)>)[(0, Combination.Of(1), [])],
                (products, levels) =>
                    from product in products
                    from k in Enumerable.Range(0, degree + 1).TakeWhile(k => product.Squares + (k * k) <= degree * degree)
                    from function in levels[k].Value.Index()
                    select (
                        product.Squares + (k * k),
                        product.Function.Times(function.Item),
                        product.Indices.Append((k, function.Index)).ToArray()
                    )
            );

    /// <summary>axes x points</summary>
    public double[][] Angles(double[][] points, Range rows)
    {
        var (start, count) = rows.GetOffsetAndLength(points[0].Length);
        return
        [
            .. Manifold.Factors.SelectMany(
                (factor, i) =>
                {
                    var (own, convert) = (points[Manifold.Span(i)], factor.Angles(byFactor[i]));
                    return PointBatch.Columns(
                        Spans.Generate(count, row => convert(Array.ConvertAll(own, column => column[start + row]))),
                        factor.Dimension
                    );
                }
            ),
        ];
    }
}
