using MathNet.Numerics.LinearAlgebra;
using Zonal.Numerics.Dense;

namespace Zonal.Numerics.Tests;

/// <summary>Seeded random inputs, and the bridge to MathNet, which is the independent reference.</summary>
internal static class Draw
{
    public static double[] Vector(this SplitMix random, int length) => Spans.Generate(length, _ => random.Normal());

    public static Matrix Matrix(this SplitMix random, int rows, int columns) => new(random.Vector(rows * columns), rows, columns);

    public static (double[] X, double[] Y, double[] Z) Points(this SplitMix random, int count)
    {
        var points = Spans.Generate(count, _ => CreateVector.Dense(random.Vector(3)).Normalize(2));
        return (
            [.. points.Select(point => point[0])],
            [.. points.Select(point => point[1])],
            [.. points.Select(point => point[2])]
        );
    }

    public static Matrix<double> Reference(this Matrix matrix) =>
        CreateMatrix.Dense(matrix.Rows, matrix.Columns, (i, j) => matrix[i, j]);
}
