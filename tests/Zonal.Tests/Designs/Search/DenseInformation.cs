using MathNet.Numerics.LinearAlgebra;
using Zonal.Numerics.Harmonics;

namespace Zonal.Tests;

/// <summary>Information matrices by their definition, with MathNet's algebra.</summary>
internal static class DenseInformation
{
    public static Matrix<double> Rows(int degree, IEnumerable<Direction> points)
    {
        var table = new Legendre(degree);
        return Matrix<double>.Build.DenseOfRowArrays(points.Select(p => table.Harmonics(p.X, p.Y, p.Z)));
    }

    public static Matrix<double> Mean(int degree, IEnumerable<Direction> points)
    {
        var rows = Rows(degree, points);
        return rows.TransposeThisAndMultiply(rows) / rows.RowCount;
    }

    public static Matrix<double> Of(Design design)
    {
        var rows = Rows(design.Degree, design.Sites);
        return rows.TransposeThisAndMultiply(Matrix<double>.Build.DiagonalOfDiagonalArray([.. design.Weights]) * rows);
    }
}
