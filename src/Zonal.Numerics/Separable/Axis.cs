using Zonal.Numerics.Dense;

namespace Zonal.Numerics.Separable;

/// <summary>Names a function of one angle; its axis says what the numbers mean.</summary>
internal readonly record struct AxisFunction(int N, int A = 0, int B = 0);

/// <summary>One angle of a manifold's coordinates, in radians. The manifold's measure is a product over its axes.</summary>
internal abstract record Axis
{
    /// <summary>functions x angles</summary>
    public abstract Matrix Values(AxisFunction[] functions, double[] angles);

    /// <summary>Nodes, and weights that sum to one, for products of the functions up to a total degree.</summary>
    public abstract (double[] Nodes, double[] Weights) Rule(AxisFunction[] functions, int exactDegree);

    /// <summary>Of <see cref="Rule"/>.</summary>
    public abstract int NodeCount(AxisFunction[] functions, int exactDegree);
}

/// <summary>An angle that goes round. Function N is cos Nφ, or sin |N|φ if N is negative.</summary>
internal sealed record WaveAxis : Axis
{
    public override Matrix Values(AxisFunction[] functions, double[] angles) =>
        Matrix.Of(
            functions.Length,
            angles.Length,
            (i, j) => functions[i].N is < 0 and var order ? Math.Sin(-order * angles[j]) : Math.Cos(functions[i].N * angles[j])
        );

    public override (double[], double[]) Rule(AxisFunction[] functions, int exactDegree)
    {
        var (count, fold) = (NodeCount(functions, exactDegree), Math.Max(1, Fold(functions)));
        return (Spans.Generate(count, i => Math.Tau * i / (count * fold)), Spans.Generate(count, _ => 1.0 / count));
    }

    public override int NodeCount(AxisFunction[] functions, int exactDegree) =>
        Fold(functions) is > 0 and var fold ? (exactDegree / fold) + 1 : 1;

    // Functions that share a period need nodes in only one.
    private static int Fold(AxisFunction[] functions)
    {
        static int CommonDivisor(int a, int b) => b == 0 ? a : CommonDivisor(b, a % b);
        return functions.Aggregate(0, (divisor, function) => CommonDivisor(divisor, Math.Abs(function.N)));
    }
}

/// <summary>
/// An angle from 0 to π with the measure sin^(2 Exponent + 1) θ. Function (N, A, B) is sin^A(θ/2) cos^B(θ/2) times the Jacobi
/// polynomial of degree N in cos θ that makes these orthonormal. Legendre, Gegenbauer and Wigner functions are all of this form.
/// </summary>
internal sealed record JacobiAxis(double Exponent) : Axis
{
    public override Matrix Values(AxisFunction[] functions, double[] angles)
    {
        var (values, cosines) = (new Matrix(functions.Length, angles.Length), Array.ConvertAll(angles, Math.Cos));
        double[] logSines = Array.ConvertAll(angles, angle => Math.Log(Math.Abs(Math.Sin(angle / 2)))),
            logCosines = Array.ConvertAll(angles, angle => Math.Log(Math.Abs(Math.Cos(angle / 2))));
        foreach (var family in Enumerable.Range(0, functions.Length).GroupBy(i => (functions[i].A, functions[i].B)))
        {
            var (a, b) = family.Key;
            var logScale = (LogRising((2 * Exponent) + 2, a + b) - LogRising(Exponent + 1, a) - LogRising(Exponent + 1, b)) / 2;
            var (now, before, degree) = (
                Spans.Generate(
                    angles.Length,
                    j => Math.Exp(logScale + (a == 0 ? 0 : a * logSines[j]) + (b == 0 ? 0 : b * logCosines[j]))
                ),
                new double[angles.Length],
                0
            );
            foreach (var i in family.OrderBy(i => functions[i].N))
            {
                for (; degree < functions[i].N; degree++, (now, before) = (before, now))
                {
                    var ((centre, back), (_, forward)) = (Recurrence(degree, a, b), Recurrence(degree + 1, a, b));
                    for (var j = 0; j < angles.Length; j++)
                    {
                        before[j] = (((cosines[j] - centre) * now[j]) - (back * before[j])) / forward;
                    }
                }
                now.CopyTo(values.Row(i));
            }
        }
        return values;
    }

    // Golub and Welsch: the nodes are the eigenvalues of the recurrence's matrix.
    public override (double[], double[]) Rule(AxisFunction[] functions, int exactDegree)
    {
        var count = NodeCount(functions, exactDegree);
        var eigen = SymmetricEigen.Of(
            new double[count],
            Spans.Generate(count, n => Recurrence(n, 0, 0).Link),
            Matrix.Of(count, 1, (i, _) => i == 0 ? 1 : 0)
        );
        return (Array.ConvertAll(eigen.Values, Math.Acos), Spans.Multiplied(eigen.Vectors.Data, eigen.Vectors.Data));
    }

    public override int NodeCount(AxisFunction[] functions, int exactDegree) =>
        functions.All(function => function == default) ? 1 : (exactDegree / 2) + 1;

    private static double LogRising(double from, int count) => Enumerable.Range(0, count).Sum(i => Math.Log(from + i));

    // x p(n) = Link(n + 1) p(n + 1) + Centre(n) p(n) + Link(n) p(n - 1)
    private (double Centre, double Link) Recurrence(int n, int a, int b)
    {
        double alpha = a + Exponent,
            beta = b + Exponent,
            twice = (2 * n) + alpha + beta;
        return n == 0
            ? ((beta - alpha) / (twice + 2), 0)
            : (
                (beta - alpha) * (beta + alpha) / (twice * (twice + 2)),
                2 / twice * Math.Sqrt(n * (n + alpha) * (n + beta) * (n + alpha + beta) / ((twice - 1) * (twice + 1)))
            );
    }
}
