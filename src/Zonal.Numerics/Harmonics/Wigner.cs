using System.Collections.Concurrent;
using Zonal.Numerics.Dense;

namespace Zonal.Numerics.Harmonics;

/// <summary>
/// Turns a harmonic series by Rz(α) Ry(β) Rz(γ). A turn about y is one about z between two quarter turns, so only the
/// quarter turn's matrices are needed; they come from the recursion of Trapani and Navaza (2006).
/// </summary>
internal sealed class Wigner(double alpha, double beta, double gamma)
{
    /// <summary>Beyond this degree the recursion's first value, 2 to the minus degree, underflows.</summary>
    public const int MaxDegree = 1000;

    private const int MostKept = 96;
    private static readonly ConcurrentDictionary<int, (Matrix Cos, Matrix Sin)> QuarterTurns = new();

    public double[] Turn(ReadOnlySpan<double> series)
    {
        var degree = HarmonicIndex.Degree(series.Length - 1);
        var (turned, phases) = (series.ToArray(), Phases(degree));
        for (var k = 1; k <= degree; k++)
        {
            Turn(turned.AsSpan(HarmonicIndex.Span(k)), phases, QuarterTurn(k));
        }
        return turned;
    }

    /// <summary>Turns each row, which holds one degree's coefficients.</summary>
    public Matrix TurnRows(Matrix rows)
    {
        var (turned, phases, quarter) = (rows.Copy(), Phases(rows.Columns / 2), QuarterTurn(rows.Columns / 2));
        for (var i = 0; i < rows.Rows; i++)
        {
            Turn(turned.Row(i), phases, quarter);
        }
        return turned;
    }

    private static void Turn(Span<double> coefficients, (double Sin, double Cos)[][] phases, (Matrix Cos, Matrix Sin) quarter)
    {
        var degree = coefficients.Length / 2;
        double[] cos = coefficients[degree..].ToArray(),
            sin = new double[degree + 1];
        for (var m = 1; m <= degree; m++)
        {
            sin[m] = coefficients[degree - m];
        }
        AboutZ(cos, sin, phases[0]);
        (cos, sin) = (quarter.Cos * cos, quarter.Sin * sin);
        AboutZ(cos, sin, phases[1]);
        (cos, sin) = (quarter.Cos.Transposed * cos, quarter.Sin.Transposed * sin);
        AboutZ(cos, sin, phases[2]);
        for (var m = 0; m <= degree; m++)
        {
            coefficients[degree - m] = sin[m];
            coefficients[degree + m] = cos[m];
        }
    }

    private static void AboutZ(double[] cos, double[] sin, (double Sin, double Cos)[] phases)
    {
        for (var m = 1; m < cos.Length; m++)
        {
            (cos[m], sin[m]) = (
                (cos[m] * phases[m].Cos) - (sin[m] * phases[m].Sin),
                (cos[m] * phases[m].Sin) + (sin[m] * phases[m].Cos)
            );
        }
    }

    private static (Matrix, Matrix) QuarterTurn(int degree) =>
        degree <= MostKept ? QuarterTurns.GetOrAdd(degree, Build) : Build(degree);

    // A turn about y keeps cosines and sines apart. Both matrices are orders x orders, from 0.
    private static (Matrix, Matrix) Build(int k)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(k, MaxDegree);
        var d = new Matrix(k + 2, k + 1);
        d[k, k] = Math.ScaleB(1, -k);
        for (var n = k; n > 0; n--)
        {
            d[k, n - 1] = -d[k, n] * Math.Sqrt((k + n) / (k - n + 1.0));
        }
        for (var m = k - 1; m >= 0; m--)
        {
            double span = Math.Sqrt((k - m) * (k + m + 1.0)),
                next = Math.Sqrt((k - m - 1) * (k + m + 2.0));
            for (var n = 0; n <= m; n++)
            {
                d[m, n] = ((2 * n * d[m + 1, n]) - (next * d[m + 2, n])) / span;
            }
        }
        Matrix cos = new(k + 1, k + 1),
            sin = new(k + 1, k + 1);
        for (var m = 0; m <= k; m++)
        {
            for (var n = 0; n <= k; n++)
            {
                var element =
                    m < n ? d[n, m]
                    : (m + n) % 2 == 0 ? d[m, n]
                    : -d[m, n];
                var isCosine = (k + m + n) % 2 == 0;
                (isCosine ? cos : sin)[m, n] =
                    m > 0 && n > 0 ? 2 * element
                    : !isCosine ? 0
                    : m + n > 0 ? Math.Sqrt(2) * element
                    : element;
            }
        }
        return (cos, sin);
    }

    private (double Sin, double Cos)[][] Phases(int degree) =>
        [
            .. new[] { gamma + (Math.PI / 2), beta, alpha - (Math.PI / 2) }.Select(angle =>
                Spans.Generate(degree + 1, m => Math.SinCos(m * angle))
            ),
        ];
}
