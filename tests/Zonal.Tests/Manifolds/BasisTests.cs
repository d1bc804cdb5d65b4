using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal.Tests;

public class BasisTests
{
    public static TheoryData<string, string> Symmetries =>
        new()
        {
            { "circle", "c3" },
            { "circle", "mirror" },
            { "circle", "d2" },
            { "circle", "antipodal" },
            { "torus", "mirror@2" },
            { "torus", "uniform@1" },
            { "rotations", "axial" },
            { "rotations", "axial'" },
            { "rotations", "d3'" },
            { "rotations", "tetrahedral" },
            { "rotations", "octahedral'" },
            { "S3", "axial" },
            { "S3", "mirror" },
            { "S4", "antipodal" },
            { "sphere x circle", "axial" },
            { "sphere x circle", "tetrahedral" },
            { "sphere x circle", "uniform@2" },
        };

    [Theory]
    [InlineData("circle", 40)]
    [InlineData("torus", 5)]
    [InlineData("sphere", 9)]
    [InlineData("rotations", 4)]
    [InlineData("S3", 5)]
    [InlineData("S4", 4)]
    [InlineData("S5", 3)]
    [InlineData("sphere x circle", 4)]
    public void The_functions_are_orthonormal_under_the_quadrature(string name, int degree) =>
        AssertOrthonormal(new(Manifolds.Named(name), Symmetry.None, degree));

    [Theory]
    [MemberData(nameof(Symmetries))]
    public void The_invariant_functions_are_orthonormal_and_unchanged_by_the_group(string name, string group)
    {
        var (manifold, random) = (Manifolds.Named(name), new SplitMix(1));
        var basis = new Basis(manifold, Manifolds.Posed(manifold, group), 4);
        var points = Manifolds.Sample(manifold, 2, 12);
        Assert.NotEqual(0, basis.Count);
        AssertOrthonormal(basis);
        Expect.Close(
            At(basis, points).Data,
            At(basis, Array.ConvertAll(points, point => manifold.Moved(basis.Symmetry, point, random))).Data,
            1e-11
        );
    }

    [Theory]
    [MemberData(nameof(Symmetries))]
    public void A_broken_symmetry_has_every_function_of_degree_one_and_the_invariant_ones_above(string name, string group)
    {
        var manifold = Manifolds.Named(name);
        var (symmetry, points) = (Manifolds.Posed(manifold, group), Manifolds.Sample(manifold, 5, 3));
        var broken = new Basis(manifold, symmetry with { BrokenTo = 1 }, 3);
        double[] Kernel(Basis basis) => At(basis, points) is var values ? (values.Transposed * values).Data : [];
        Assert.Equal(broken.Count, manifold.Dimensions(broken.Symmetry)[1..4].Sum());
        AssertOrthonormal(broken);
        Expect.Close(
            Spans.Added(Kernel(new(manifold, Symmetry.None, 1)), Kernel(new(manifold, symmetry, 3))),
            Spans.Added(Kernel(broken), Kernel(new(manifold, symmetry, 1))),
            1e-10
        );
    }

    [Theory]
    [MemberData(nameof(Symmetries))]
    public void The_invariant_dimension_is_the_mean_trace_of_the_group(string name, string group)
    {
        // The trace of an element on the functions up to a degree is the mean over x of Σ Y(x) Y(g x).
        var manifold = Manifolds.Named(name);
        var (symmetry, all) = (Manifolds.Posed(manifold, group), new Basis(manifold, Symmetry.None, 3));
        var (nodes, weights) = (all.Nodes(6), all.OnGrid(6).Weights);
        var weighted = all.At(nodes).WithColumnsScaled(weights);
        var acting = Array.FindIndex(manifold.ByFactor(symmetry), each => each != Symmetry.None);
        var span = manifold.Span(acting);
        double Trace(Func<double[], double[]> element)
        {
            double[] Moved(double[] point) => [.. point[..span.Start], .. element(point[span]), .. point[span.End..]];
            return Spans.Dot(weighted.Data, At(all, Spans.Generate(weights.Length, i => Moved(PointBatch.Point(nodes, i)))).Data);
        }
        var count = new Basis(manifold, symmetry, 3).Count;
        Assert.Equal(count, manifold.Dimensions(symmetry)[1..4].Sum());
        Assert.Equal(count, ElementsToDegreeThree(manifold.Factors[acting], symmetry).Average(Trace), 1e-9);
    }

    [Theory]
    [InlineData("torus")]
    [InlineData("sphere x circle")]
    public void The_addition_theorem_holds_on_a_product(string name)
    {
        // Degree 2 holds the pairs of degrees (2, 0), (1, 1) and (0, 2), and each pair's kernel is the product of the factors'.
        var (manifold, points) = (Manifolds.Named(name), Manifolds.Sample(Manifolds.Named(name), 3, 2));
        double[] Kernels(int factor) =>
            Spans.Dot(points[0][manifold.Span(factor)], points[1][manifold.Span(factor)]) is var t
            && manifold.Factors[factor] is CircleFactor
                ? [1, 2 * t, 2 * ((2 * t * t) - 1)]
                : [1, 3 * t, 2.5 * ((3 * t * t) - 1)];
        var basis = new Basis(manifold, Symmetry.None, 2);
        var values = At(basis, points);
        Assert.Equal(
            Enumerable.Range(0, 3).Sum(k => Kernels(0)[k] * Kernels(1)[2 - k]),
            Enumerable.Range(0, basis.Count).Where(i => basis.Degrees[i] == 2).Sum(i => values[i, 0] * values[i, 1]),
            1e-11
        );
    }

    [Theory]
    [InlineData("circle")]
    [InlineData("sphere")]
    [InlineData("rotations")]
    [InlineData("S3")]
    [InlineData("S7")]
    public void The_addition_theorem_holds(string name)
    {
        const int Degree = 3;
        var (manifold, points) = (Manifolds.Named(name), Manifolds.Sample(Manifolds.Named(name), 3, 2));
        var basis = new Basis(manifold, Symmetry.None, Degree);
        var (values, t) = (At(basis, points), Spans.Dot(points[0], points[1]));
        // Gegenbauer's polynomial of degree 3 that is 1 at 1; for rotations, the character sin(7ω/2) / sin(ω/2) over 7.
        var d = manifold.Dimension;
        var zonal =
            name == "rotations" ? Math.Sin(7 * Math.Acos(t)) / Math.Sin(Math.Acos(t)) / 7 : (((d + 3) * t * t * t) - (3 * t)) / d;
        int[] top = [.. Enumerable.Range(0, basis.Count).Where(i => basis.Degrees[i] == Degree)];
        Assert.Equal(top.Length * zonal, top.Sum(i => values[i, 0] * values[i, 1]), 1e-11);
        Assert.Equal(top.Length, top.Sum(i => values[i, 0] * values[i, 0]), 1e-11);
    }

    [Fact]
    public void The_functions_on_rotations_are_the_matrix_that_turns_the_harmonics()
    {
        var turn = Rotation.Towards(Direction.FromLonLat(110, -25), 70);
        Expect.Close(
            turn.OnSeries.TurnRows(Matrix.Identity(7)).Transposed.Copy().Data.Select(entry => Math.Sqrt(7) * entry),
            At(new(Manifold.Rotations, Symmetry.None, 3), [RotationFactor.Vector(turn)]).Data[^49..],
            1e-12
        );
    }

    [Theory]
    [MemberData(nameof(Symmetries))]
    public void The_grids_products_are_those_of_its_nodes(string name, string group)
    {
        var (manifold, random) = (Manifolds.Named(name), new SplitMix(4));
        var basis = new Basis(manifold, Manifolds.Posed(manifold, group), 4);
        var (design, nodes) = (basis.OnGrid(5).Design, basis.Nodes(5));
        var (dense, weights, coefficients) = (
            basis.At(nodes),
            Spans.Generate(nodes[0].Length, _ => random.Normal()),
            Spans.Generate(basis.Count, _ => random.Normal())
        );
        Expect.Close(dense.Transposed * coefficients, design.Synthesise(coefficients), 1e-10);
        Expect.Close(dense.Transposed * coefficients, basis.Values([0, .. coefficients], nodes), 1e-10);
        Expect.Close(dense * weights, design.Sums(weights), 1e-10);
        Expect.Close(dense * weights, basis.Sums(nodes, weights), 1e-10);
        Expect.Close((dense.WithColumnsScaled(weights) * dense.Transposed).Data, design.Gram(weights).Data, 1e-9);
    }

    [Fact]
    public void A_Gram_matrix_replaces_what_its_target_held()
    {
        var basis = new Basis(new Manifold(new RotationFactor(Symmetry.Dihedral(2), Symmetry.Octahedral)), Symmetry.None, 9);
        var ((design, weights), target) = (basis.OnGrid(18), Matrix.Of(basis.Count, basis.Count, (_, _) => double.NaN));
        design.LowerGram(weights, target);
        target.Symmetrise();
        Expect.Close(Matrix.Identity(basis.Count).Data, target.Data, 1e-11);
    }

    [Theory]
    [InlineData("circle", "axial", "no `axial`")]
    [InlineData("rotations", "mirror", "reflection")]
    [InlineData("S3", "c3", "no `c3`")]
    public void A_symmetry_that_a_manifold_lacks_is_refused(string name, string group, string reason) =>
        Manifolds.Named(name).Check(Symmetry.Parse(group)!).FailsWith(reason);

    [Fact]
    public void A_weighed_group_must_contain_the_one_imposed_on_its_side()
    {
        var manifold = new Manifold(new RotationFactor(Symmetry.None, Symmetry.Dihedral(3)));
        manifold.Check(Symmetry.Dihedral(6).From(Side.Right)).Ok();
        manifold.Check(Symmetry.Octahedral.From(Side.Right)).FailsWith("does not contain");
    }

    // For a continuous group, a finite subgroup with the same mean up to degree 3: the five-fold turns in a plane, and in three
    // coordinates the octahedral group, which leaves no harmonic of degrees 1 to 3 unchanged.
    private static IEnumerable<Func<double[], double[]>> ElementsToDegreeThree(Factor factor, Symmetry symmetry)
    {
        if (factor.Elements(symmetry) is { Count: > 0 } elements)
        {
            return elements;
        }
        if (factor is not HypersphereFactor)
        {
            return factor.Elements(Symmetry.Cyclic(5).About(symmetry.Axis).From(symmetry.Side));
        }
        var (angles, place) = (factor.Angles(symmetry), factor.Point(symmetry));
        double[] Turned(Motion motion, double[] local) =>
            motion * Direction.FromLonLat(double.RadiansToDegrees(local[2]), 90 - double.RadiansToDegrees(local[1])) is var turned
                ? [local[0], double.DegreesToRadians(90 - turned.Latitude), double.DegreesToRadians(turned.Longitude)]
                : [];
        return Symmetry.Octahedral.Elements.Select(motion =>
            (Func<double[], double[]>)(point => place(Turned(motion, angles(point))))
        );
    }

    private static Matrix At(Basis basis, double[][] points) => basis.At(PointBatch.Columns(points, basis.Manifold.Width));

    private static void AssertOrthonormal(Basis basis)
    {
        var (design, weights) = basis.OnGrid(2 * basis.Degree);
        Expect.Close(Matrix.Identity(basis.Count).Data, design.Gram(weights).Data, 1e-11);
        Expect.Close(new double[basis.Count], design.Sums(weights), 1e-11);
    }
}
