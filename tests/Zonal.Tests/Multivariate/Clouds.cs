using MathNet.Numerics.LinearAlgebra;
using Zonal.Numerics;
using Matrix = Zonal.Numerics.Dense.Matrix;

namespace Zonal.Tests;

internal static class Clouds
{
    /// <summary>Standard normal rows. Row i is in group i modulo the groups, which is moved by the gap along its own feature.</summary>
    public static Matrix Of(int rows, int columns, int groups = 1, double gap = 0, ulong seed = 1)
    {
        var random = new SplitMix(seed);
        return Matrix.Of(rows, columns, (i, j) => random.Normal() + (j == i % groups ? gap : 0));
    }

    public static int[] Groups(int rows, int groups) => Spans.Generate(rows, i => i % groups);

    public static Matrix Line(params double[] places) => new(places, places.Length, 1);

    public static Matrix<double> Plain(this Matrix rows) => Matrix<double>.Build.Dense(rows.Rows, rows.Columns, (i, j) => rows[i, j]);
}
