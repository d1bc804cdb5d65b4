using Zonal.Numerics.Dense;

namespace Zonal.Numerics.Harmonics;

/// <summary>
/// Rings of equally spaced points, the first of each at longitude 0. Values are rings x sectors; a ring's Fourier
/// coefficients ("waves") lie by order from -degree to degree.
/// </summary>
internal sealed record RingGrid(double[] Heights, double[] Weights, int Sectors)
{
    public int Rings => Heights.Length;

    /// <summary>Integrates every polynomial up to <paramref name="exactDegree"/>; the rings' weights sum to 1.</summary>
    public static RingGrid Gauss(int exactDegree)
    {
        var rule = GaussLegendre.Of((exactDegree / 2) + 1);
        return new(rule.Nodes, Array.ConvertAll(rule.Weights, weight => weight / 2), exactDegree + 1);
    }

    /// <summary>Ring by ring; they sum to 1.</summary>
    public double[] NodeWeights() => Spans.Generate(Rings * Sectors, node => Weights[node / Sectors] / Sectors);

    public double Sine(int ring) => Math.Sqrt((1 - Heights[ring]) * (1 + Heights[ring]));

    public (double[] X, double[] Y, double[] Z) Points() =>
        (
            Spans.Generate(Rings * Sectors, i => Sine(i / Sectors) * double.CosPi(2.0 * (i % Sectors) / Sectors)),
            Spans.Generate(Rings * Sectors, i => Sine(i / Sectors) * double.SinPi(2.0 * (i % Sectors) / Sectors)),
            Spans.Generate(Rings * Sectors, i => Heights[i / Sectors])
        );

    public Matrix Synthesise(double[] coefficients)
    {
        var table = new Legendre(HarmonicIndex.Degree(coefficients.Length - 1));
        var degree = table.Degree;
        var (withCos, withSin) = (new double[table.Count], new double[table.Count]);
        for (var i = 0; i < coefficients.Length; i++)
        {
            (HarmonicIndex.Order(i) < 0 ? withSin : withCos)[table.Of(i)] = coefficients[i];
        }
        var waves = new Matrix(Rings, (2 * degree) + 1);
        Workers.For(
            Rings,
            ring =>
            {
                var values = table.At(Heights[ring], Sine(ring));
                for (var m = 0; m <= degree; m++)
                {
                    var order = values.AsSpan(table.Start(m), degree + 1 - m);
                    waves[ring, degree - m] = Spans.Dot(order, withSin.AsSpan(table.Start(m)));
                    waves[ring, degree + m] = Spans.Dot(order, withCos.AsSpan(table.Start(m)));
                }
            }
        );
        return waves * Trigonometry(degree);
    }

    /// <summary>The mean of values times each harmonic, by the grid's quadrature.</summary>
    public double[] Analyse(Matrix values, int degree)
    {
        var means = values * Trigonometry(degree).Transposed;
        Spans.Scale(means.Data, 1.0 / Sectors);
        return AnalyseRings(means);
    }

    /// <summary>As <see cref="Analyse"/>, from each ring's mean of the function times cos mφ and sin mφ.</summary>
    public double[] AnalyseRings(Matrix ringMeans)
    {
        var table = new Legendre(ringMeans.Columns / 2);
        var degree = table.Degree;
        var (withCos, withSin) = (new double[table.Count], new double[table.Count]);
        for (var ring = 0; ring < Rings; ring++)
        {
            var values = table.At(Heights[ring], Sine(ring));
            for (var m = 0; m <= degree; m++)
            {
                var order = values.AsSpan(table.Start(m), degree + 1 - m);
                Spans.AddScaled(withSin.AsSpan(table.Start(m)), Weights[ring] * ringMeans[ring, degree - m], order);
                Spans.AddScaled(withCos.AsSpan(table.Start(m)), Weights[ring] * ringMeans[ring, degree + m], order);
            }
        }
        return Spans.Generate(HarmonicIndex.Count(degree), i => (HarmonicIndex.Order(i) < 0 ? withSin : withCos)[table.Of(i)]);
    }

    // orders x sectors
    private Matrix Trigonometry(int degree)
    {
        var turns = Spans.Generate(Sectors, sector => double.SinCosPi(2.0 * sector / Sectors));
        return Matrix.Of(
            (2 * degree) + 1,
            Sectors,
            (row, sector) =>
            {
                var (sin, cos) = turns[Math.Abs(row - degree) * sector % Sectors];
                return row < degree ? sin : cos;
            }
        );
    }
}
