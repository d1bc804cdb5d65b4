using MathNet.Numerics.LinearAlgebra;
using Zonal.Numerics;

namespace Zonal.Tests;

public class ClassifierTests
{
    [Theory]
    [InlineData(31, 4)]
    [InlineData(10, 25)]
    public void Probabilities_are_Bayes_rule_for_normals_with_the_shrunken_covariance(int n, int p)
    {
        var (rows, members, fresh) = (Clouds.Of(n, p, 3, 1), Clouds.Groups(n, 3), Clouds.Of(1, p, seed: 2));
        var groups = rows.Plain().EnumerateRows().Index().GroupBy(row => row.Index % 3, row => row.Item).ToArray();
        var means = Array.ConvertAll(groups, group => group.Aggregate((a, b) => a + b) / group.Count());
        var residuals = rows.Plain().MapIndexed((i, j, value) => value - means[i % 3][j]);
        var pooled = residuals.TransposeThisAndMultiply(residuals) / (n - 3);
        var precision = ((0.7 * pooled) + Matrix<double>.Build.DenseDiagonal(p, 0.3 * pooled.Trace() / p)).Inverse();
        double[] joint =
        [
            .. means
                .Select(mean => fresh.Plain().Row(0) - mean)
                .Select((gap, k) => groups[k].Count() * Math.Exp(-(gap * precision * gap) / 2)),
        ];
        Expect.Close(
            joint.Select(each => each / joint.Sum()),
            Discriminant.Of(rows, members, 3, false, 0.3).Probabilities(fresh)[0],
            1e-10
        );
    }

    [Fact]
    public void Noise_in_more_features_than_rows_is_classed_no_better_than_by_chance() =>
        Assert.InRange(Correct(Clouds.Of(60, 200)), 15, 42);

    [Fact]
    public void A_signal_in_a_tiny_feature_is_found_among_large_noise() =>
        Assert.Equal(60, Correct(Clouds.Of(60, 6, 2, 10).WithColumnsScaled([1e-4, 1e-4, 1, 1, 1, 1])));

    [Fact]
    public void A_held_out_row_does_not_change_the_guesses_of_its_own_fold()
    {
        var rows = Clouds.Of(30, 8, 2, 1);
        Guess[] Others() => [.. Classifier.Of(rows, Clouds.Groups(30, 2), 2, 5).Guesses.Skip(1).Where(guess => guess.Fold == 0)];
        var before = Others();
        Spans.Scale(rows.Row(0), 1000);
        Assert.Equal(5, before.Length);
        Assert.Equal(before, Others());
    }

    [Fact]
    public void Classes_of_one_miss_when_held_out_but_attract_unlabelled_rows()
    {
        var guesses = Classifier.Of(Clouds.Line(0, 10, 9), [0, 1, -1], 2, 10).Guesses;
        Assert.Equal([(1, 0), (0, 1), (1, -1)], guesses.Select(guess => (guess.Class, guess.Fold)));
    }

    [Fact]
    public void Folds_keep_blocks_whole_and_spread_each_class()
    {
        var (members, blocks) = (Spans.Generate(60, i => i / 3 % 2), Spans.Generate(60, i => i / 3));
        var splits = new Strata(members, blocks).Dealt([.. Enumerable.Range(0, 60)], 5);
        Assert.Equal(Enumerable.Range(0, 60), splits.SelectMany(split => split.Held).Order());
        Assert.All(
            splits,
            split => Assert.Empty(split.Held.Select(i => blocks[i]).Intersect(split.Training.Select(i => blocks[i])))
        );
        Assert.All(splits, split => Assert.Equal((12, 6), (split.Held.Length, split.Held.Sum(i => members[i]))));
    }

    [Fact]
    public void Repeated_noise_leaves_a_blocked_classifier_unsure_because_its_inner_folds_are_blocked_too()
    {
        var (specimens, jitter) = (Clouds.Of(30, 100), Clouds.Of(90, 100, seed: 2));
        var rows = Numerics.Dense.Matrix.Of(90, 100, (i, j) => specimens[i / 3, j] + (0.01 * jitter[i, j]));
        var (members, names) = (Spans.Generate(90, i => i / 3 % 2), Spans.Generate(90, i => $"{i}"));
        var loose = Classifier.Of(rows, members, 2, 10).Guesses;
        var blocked = Classifier.Of([FeatureSet.Of(rows)], new(members, Spans.Generate(90, i => i / 3)), 2, 10).Guesses;
        Assert.Equal(members, loose.Select(guess => guess.Class));
        Assert.InRange(blocked.Average(guess => guess.Probability), 0.5, 0.75);
        Assert.Equal(90, NearCopies.Across(rows, names, members, [.. loose.Select(guess => guess.Fold)]).Length);
        Assert.Empty(NearCopies.Across(rows, names, members, [.. blocked.Select(guess => guess.Fold)]));
    }

    [Fact]
    public void Independent_rows_in_tight_classes_are_not_near_copies() =>
        Assert.Empty(
            NearCopies.Across(
                Clouds.Of(200, 8, 8, 100),
                Spans.Generate(200, i => $"{i}"),
                Clouds.Groups(200, 8),
                Clouds.Groups(200, 7)
            )
        );

    [Fact]
    public void Magnitudes_with_normal_logarithms_are_classed_by_their_logarithms()
    {
        var normal = Clouds.Of(300, 3, 3, 2);
        var set = FeatureSet.Of(Numerics.Dense.Matrix.Of(300, 3, (i, j) => Math.Exp(normal[i, j]))) with { AreMagnitudes = true };
        Assert.Equal(
            FeatureTransform.Log,
            Classifier.Of([set], new(Clouds.Groups(300, 3), Clouds.Groups(300, 300)), 3, 2).Rule.Transform
        );
    }

    private static int Correct(Numerics.Dense.Matrix rows) =>
        Classifier.Of(rows, Clouds.Groups(rows.Rows, 2), 2, 10).Guesses.Where((guess, i) => guess.Class == i % 2).Count();
}
