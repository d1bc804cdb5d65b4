using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>Equally weighted sites off the sphere, in columns, with the G-efficiency that a search of the whole domain finds.</summary>
internal sealed record FlatDesign(double[][] Coordinates, double G);

/// <summary>The designs of Hoel (1965), which make the largest prediction variance least.</summary>
internal static class HoelDesigns
{
    public const int MaxCirclePoints = 10_000;
    public const int MaxPolynomialDegree = 50;

    private const int ProbesPerFunction = 16;

    /// <summary>Section 7: a tetrahedron; an octahedron with a cube; and 22 sites.</summary>
    public static Fin<(Direction Site, double Weight)[]> Sphere(int degree) =>
        degree switch
        {
            <= 1 => RingDesigns.Ring(Math.Sqrt(1 / 3.0), 1, 2).Concat(RingDesigns.Ring(-Math.Sqrt(1 / 3.0), 1, 2, 0.5)).ToArray(),
            2 => Mirrored((1, 1 / 15.0, 0), (Math.Sqrt(1 / 3.0), 3 / 40.0, 0.5), (0, 1 / 15.0, 0)),
            3 => Mirrored((1, 440, 0), (Math.Sqrt(4 / 7.0), 539, 0), (Math.Sqrt(1 / 7.0), 539, 0.5), (0, 594, 0)),
            _ => Error.New("Hoel's designs go up to degree 3; use `kind=gauss` or `kind=equalWeight`"),
        };

    /// <summary>Section 5: equal steps, in degrees, for a Fourier series.</summary>
    public static Fin<FlatDesign> Circle(int degree, int count)
    {
        var size = (2 * degree) + 1;
        double[] Steps(int steps) => Spans.Generate(steps, i => 360.0 * i / steps);
        double[] Waves(double angle) =>
            Spans.Generate(
                size,
                i => i < degree ? double.SinPi((degree - i) * angle / 180) : double.CosPi((i - degree) * angle / 180)
            );
        return count < size
            ? Error.New(
                $"a Fourier series of degree {degree} cannot be fitted to {Wording.Counted(count, "run")}: {size} are needed"
            )
            : new FlatDesign([Steps(count)], G(Waves, Steps(count), Steps(ProbesPerFunction * size)));
    }

    /// <summary>Theorem 2: for a product of polynomials, the product of each variable's Lobatto nodes. The last varies fastest.</summary>
    public static Fin<FlatDesign> Polynomial(ImmutableArray<(int Degree, double From, double To)> variables)
    {
        if (variables.Aggregate(1.0, (product, variable) => product * (variable.Degree + 1)) > Design.MaxSites)
        {
            return Error.New($"the design would have over {Wording.Grouped(Design.MaxSites)} sites; lower the degrees");
        }
        var nodes = variables
            .Select(variable => LineRules.Lobatto(variable.Degree + 1).Select(node => -node.Height).ToArray())
            .ToArray();
        int Sites(int first) => nodes.Skip(first).Aggregate(1, (product, line) => product * line.Length);
        double[] Coordinate(int axis, int stride) =>
            Spans.Generate(
                Sites(0),
                site =>
                    double.Lerp(
                        variables[axis].From,
                        variables[axis].To,
                        (1 + nodes[axis][site / stride % nodes[axis].Length]) / 2
                    )
            );
        // The variance is the product of the variables' own.
        var efficiencies = nodes.Select(line =>
            G(
                z => LineRules.Orthonormal(line.Length - 1, z),
                line,
                [.. line, .. LineRules.Grid(ProbesPerFunction * line.Length).Select(node => node.Height)]
            )
        );
        return new FlatDesign(
            Spans.Generate(nodes.Length, axis => Coordinate(axis, Sites(axis + 1))),
            efficiencies.Aggregate((a, b) => a * b)
        );
    }

    // Rings of four in the north and their images in the south; each weight is one site's.
    private static (Direction, double)[] Mirrored(params (double Height, double Weight, double Turn)[] rings) =>
        [
            .. from ring in rings.Concat(
                rings.Where(ring => ring.Height > 0).Select(ring => ring with { Height = -ring.Height }).Reverse()
            )
            from site in RingDesigns.Ring(ring.Height, 1, 4, ring.Turn)
            select (site.Site, ring.Weight),
        ];

    private static double G(Func<double, double[]> basis, double[] sites, double[] probes)
    {
        var size = basis(sites[0]).Length;
        var rows = Matrix.OfRows(Array.ConvertAll(sites, site => basis(site)), size);
        return Cholesky.Overwriting(rows.Transposed * rows) is { } factor
            ? size / (sites.Length * probes.Max(probe => Spans.SumOfSquares(factor.Forward(basis(probe)))))
            : 0;
    }
}
