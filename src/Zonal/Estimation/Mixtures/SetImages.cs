using Zonal.Numerics;

namespace Zonal;

/// <summary>The orthogonal maps between the points that stand for one observation. Each set is shared equally among its images.</summary>
internal sealed class SetImages
{
    // Each map's columns.
    private readonly double[][][] maps;

    public SetImages(Manifold manifold, MixtureFamily family)
    {
        var (equivalents, width) = (new Equivalents(manifold), manifold.Width);
        // An even law is its own opposite, and the opposites come last.
        var count = (int)equivalents.Count / (family.IsEven() && Equivalents.HasNoSign(manifold.Factors[0]) ? 2 : 1);
        var columns = Spans.Generate(width, i => equivalents.Of(Spans.Generate(width, j => i == j ? 1.0 : 0)));
        // A rotation may come back with either sign. A point at an acute angle to every axis shows which was meant.
        var diagonals = equivalents.Of(Factor.Unit(Spans.Generate(width, _ => 1.0)));
        double[] Signed(double[] column, double[] diagonal) =>
            Spans.Dot(column, diagonal) < 0 ? Array.ConvertAll(column, part => -part) : column;
        maps = Spans.Generate(count, image => Spans.Generate(width, i => Signed(columns[i][image], diagonals[image])));
        (Manifold, Family) = (manifold, family);
    }

    public Manifold Manifold { get; }

    public MixtureFamily Family { get; }

    public int Count => maps.Length;

    public double[] Of(double[] point, int image)
    {
        var moved = new double[point.Length];
        for (var i = 0; i < point.Length; i++)
        {
            Spans.AddScaled(moved, point[i], maps[image][i]);
        }
        return moved;
    }

    /// <summary>The squared chord from a point to the nearest image of each row.</summary>
    public double[] SquaredDistances(double[] point, double[][] columns)
    {
        var (nearest, cosines) = (new double[columns[0].Length], new double[columns[0].Length]);
        var isEven = Family.IsEven();
        Array.Fill(nearest, double.MaxValue);
        for (var image = 0; image < Count; image++)
        {
            var moved = Of(point, image);
            Array.Clear(cosines);
            for (var i = 0; i < moved.Length; i++)
            {
                Spans.AddScaled(cosines, moved[i], columns[i]);
            }
            for (var row = 0; row < nearest.Length; row++)
            {
                var square = 2 - (2 * (isEven ? Math.Abs(cosines[row]) : cosines[row]));
                nearest[row] = square < nearest[row] ? Math.Abs(square) : nearest[row];
            }
        }
        return nearest;
    }
}
