using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>What is done to each feature before the discriminant sees it. Roots and logarithms even out the spread of amplitudes.</summary>
internal enum FeatureTransform
{
    None,
    Root,
    Log,
}

/// <summary>Some columns of a matrix of features, which a classifier may choose to use.</summary>
/// <param name="Rows">A row for each item.</param>
/// <param name="Columns">Those to use.</param>
/// <param name="AreMagnitudes">Whether no value can be negative, so that they have roots and logarithms.</param>
internal sealed record FeatureSet(Matrix Rows, int[] Columns, bool AreMagnitudes = false)
{
    public static FeatureSet Of(Matrix rows) => new(rows, [.. Enumerable.Range(0, rows.Columns)]);
}

/// <summary>Everything that turns a row of features into the probabilities of the classes.</summary>
/// <param name="Columns">The features that it reads.</param>
/// <param name="Transform">Of each of those.</param>
/// <param name="Floor">Added before a logarithm is taken.</param>
/// <param name="Discriminant">Of the transformed features.</param>
internal sealed record ClassRule(int[] Columns, FeatureTransform Transform, double Floor, Discriminant Discriminant)
{
    // Of the largest mean feature. Amplitudes below this are mostly the noise of a mesh, which a logarithm would magnify.
    private const double FloorShare = 1e-3;

    public static ClassRule Of(
        FeatureSet set,
        FeatureTransform transform,
        bool standardise,
        int[] training,
        int[] members,
        int classes,
        double? shrinkage
    )
    {
        var rows = FeatureRows.Take(set.Rows, training);
        var floor = transform == FeatureTransform.Log ? Math.Max(FloorShare * FeatureRows.Mean(rows).Max(), double.Epsilon) : 0;
        var known = Array.ConvertAll(training, i => members[i]);
        return new(
            set.Columns,
            transform,
            floor,
            Discriminant.Of(Transformed(rows, set.Columns, transform, floor), known, classes, standardise, shrinkage)
        );
    }

    /// <summary>Each row's log probability of each class, but for a constant. The rows have all the features.</summary>
    public double[][] Scores(Matrix rows) => Discriminant.Scores(Transformed(rows, Columns, Transform, Floor));

    public double[][] Probabilities(Matrix rows) => Array.ConvertAll(Scores(rows), scores => Spans.Softmax(scores));

    private static Matrix Transformed(Matrix rows, int[] columns, FeatureTransform transform, double floor) =>
        Matrix.Of(
            rows.Rows,
            columns.Length,
            transform switch
            {
                FeatureTransform.Root => (i, j) => Math.Sqrt(rows[i, columns[j]]),
                FeatureTransform.Log => (i, j) => Math.Log(rows[i, columns[j]] + floor),
                _ => (i, j) => rows[i, columns[j]],
            }
        );
}
