using Zonal.Numerics;

namespace Zonal;

/// <summary>Heights on [-1, 1], descending, with relative weights: the polar factor of a product design.</summary>
internal static class LineRules
{
    /// <summary>Exact to degree 2 count - 1.</summary>
    public static (double Height, double Weight)[] Gauss(int count)
    {
        var rule = GaussLegendre.Of(count);
        return [.. rule.Nodes.Zip(rule.Weights)];
    }

    /// <summary>With a node at 1, exact to degree 2 count - 2.</summary>
    public static (double Height, double Weight)[] Radau(int count) =>
        [
            .. ZerosBetweenGaussNodes(count, z => Legendre(count, z) - Legendre(count - 1, z))
                .Prepend(1)
                .Select(z => (z, (1 + z) / Math.Pow(count * Legendre(count - 1, z), 2))),
        ];

    /// <summary>With nodes at 1 and -1, exact to degree 2 count - 3.</summary>
    public static (double Height, double Weight)[] Lobatto(int count)
    {
        double[] nodes = [1, .. ZerosBetweenGaussNodes(count - 1, z => Legendre(count, z) - Legendre(count - 2, z)), -1];
        return
        [
            .. nodes
                .Select((z, i) => (z - nodes[^(i + 1)]) / 2)
                .Select(z => (z, 2 / (count * (count - 1.0) * Math.Pow(Legendre(count - 1, z), 2)))),
        ];
    }

    /// <summary>Equal steps in latitude: (4.7) of Dette, Melas and Pepelyshev.</summary>
    public static (double Height, double Weight)[] Grid(int count) =>
        Spans.Generate(count, i => (double.CosPi((i + 1.0) / (count + 1)), 1.0));

    /// <summary>Equal steps in height: their (4.8).</summary>
    public static (double Height, double Weight)[] EqualHeight(int count) =>
        Spans.Generate(count, i => ((count - 1.0 - (2 * i)) / (count + 1), 1.0));

    /// <summary>The Legendre polynomials up to a degree, each of mean square 1.</summary>
    public static double[] Orthonormal(int degree, double z)
    {
        var values = new double[degree + 1];
        var (value, previous) = (1.0, 0.0);
        for (var k = 0; k <= degree; k++)
        {
            values[k] = value * Math.Sqrt((2 * k) + 1);
            (value, previous) = (((((2 * k) + 1) * z * value) - (k * previous)) / (k + 1), value);
        }
        return values;
    }

    private static double Legendre(int degree, double z) => Orthonormal(degree, z)[degree] / Math.Sqrt((2 * degree) + 1);

    // The zeros interlace with the Gauss nodes, so bisection cannot miss one.
    private static IEnumerable<double> ZerosBetweenGaussNodes(int count, Func<double, double> polynomial)
    {
        var nodes = GaussLegendre.Of(count).Nodes;
        return nodes.Zip(
            nodes.Skip(1),
            (high, low) =>
            {
                var positiveAbove = polynomial(high) > 0;
                for (var step = 0; step < 56; step++)
                {
                    var middle = (low + high) / 2;
                    (low, high) = polynomial(middle) > 0 == positiveAbove ? (low, middle) : (middle, high);
                }
                return (low + high) / 2;
            }
        );
    }
}
