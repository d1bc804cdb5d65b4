using System.Globalization;
using Microsoft.ML;
using Microsoft.ML.Data;
using Zonal.Data;

namespace Zonal.Pipelines.Tests;

public sealed class ShapeAnalysisStagesTests : IDisposable
{
    private const string Archive = "let d = readShapes \"m/*.obj\" |> join (read \"labels.csv\") |> harmonics degree=6\n";
    private readonly Workspace space = new();

    // Six rods and six discs of many sizes and poses. The last disc has no label.
    public ShapeAnalysisStagesTests()
    {
        for (var i = 0; i < 6; i++)
        {
            Ellipsoid($"m/rod{i}", 1, 1.1, 2 + (0.03 * i), i, 1 + i);
            Ellipsoid($"m/disc{i}", 1, 1.3, 1.4 + (0.02 * i), i, 6 - i);
        }
        space.Files.Write("labels.csv", "shape,kind\ndisc5,\n" + string.Concat(Enumerable.Range(0, 11).Select(i => i < 6 ? $"rod{i},<i>rod\n" : $"disc{i - 6},disc\n")));
    }

    [Fact]
    public void The_mean_and_the_scored_loadings_add_up_to_each_shapes_coefficients()
    {
        space.Run("let d = readShapes \"m/*.obj\" |> align |> harmonics degree=6\nd |> save \"d\"\nd |> pca components=11 size=true |> save \"p\"").Ok();
        Assert.Equal(
            ["588,True"],
            space.Query(
                """
                select count(*), max(abs(c.value - m.value - moved)) < 1e-5 from (
                    select shape, degree, "order", sum(score * l.value) moved
                    from (unpivot '@/p/scores.parquet' on columns('^pc') into name pc value score) join '@/p/loadings.parquet' l on pc = 'pc' || component group by all)
                join '@/p/mean.parquet' m using (degree, "order") join '@/d/coefficients.parquet' c using (shape, degree, "order")
                """
            )
        );
    }

    [Fact]
    public void Coefficients_of_shapes_that_are_not_aligned_get_a_warning() =>
        Assert.Contains(space.Run(Archive + "d |> pca features=coefficients |> save \"p\"").Ok().Warnings, warning => warning.Contains("add `align`", StringComparison.Ordinal));

    [Fact]
    public void Clusters_of_scores_follow_form_and_not_size()
    {
        space.Run(Archive + "d |> pca |> cluster label=kind |> save \"c\"").Ok();
        Assert.Equal(["2,1"], space.Query("select clusters, adjusted_rand from '@/c/summary.parquet'"));
    }

    [Fact]
    public void Labelled_shapes_are_held_out_and_the_unlabelled_one_is_predicted()
    {
        space.Run(Archive + "d |> classify label=kind |> save \"c\"").Ok();
        Assert.Equal(["11,1,6"], space.Query("select n, accuracy, round(11 * baseline) from '@/c/summary.parquet'"));
        Assert.Equal(["disc5,disc"], space.Query("select shape, predicted from '@/c/predictions.parquet' where fold is null"));
    }

    [Fact]
    public void A_report_answers_in_words_and_keeps_labels_as_text()
    {
        space.Run(Archive + "report \"r\" [(d |> pca), (d |> cluster), (d |> classify kind), (d |> nearest)]").Ok();
        var page = File.ReadAllText(space.Files["out/report.html"]);
        Assert.Contains("Shape predicts kind: 11 of 11", page, StringComparison.Ordinal);
        Assert.DoesNotContain("<i>rod", page, StringComparison.Ordinal);
    }

    [Fact]
    public void A_nearly_round_ellipsoid_has_the_same_neighbours_under_twenty_rotations()
    {
        for (var i = 0; i < 20; i++)
        {
            Ellipsoid($"turned/{i}", 1, 1.001, 2, i + 7, 1);
        }
        space.Run(Archive + "readShapes \"turned/*.obj\" |> harmonics degree=6 |> nearest count=3 in=d |> save \"n\"").Ok();
        var ranks = space.Query("select count(*) from '@/n/neighbours.parquet' where neighbour like 'rod%' group by rank, neighbour");
        Assert.Equal(["20", "20", "20"], ranks);
    }

    [Theory]
    [InlineData("d |> classify label=knd", "did you mean `kind`")]
    [InlineData("d |> pca |> nearest size=true", "to `pca`")]
    [InlineData("d |> cluster clusters=13", "there are 12")]
    [InlineData("readShapes \"m/*.obj\" |> harmonics degree=4 |> nearest in=d", "the same arguments")]
    public void Impossible_requests_say_what_to_change(string line, string advice) => space.Run($"{Archive}{line} |> save \"x\"").FailsWith(advice);

    [Fact]
    public void ML_NET_learns_the_label_from_the_features()
    {
        var view = Pipeline.ReadShapes("m/*.obj").Join(Pipeline.Read("labels.csv")).Harmonics(6).ToDataView(options: new() { Folder = space.Files["."] }).Ok();
        var ml = new MLContext(seed: 1);
        var keyed = ml.Transforms.Conversion.MapValueToKey("Label", "kind").Fit(view).Transform(view);
        var model = ml.Transforms.NormalizeMeanVariance("Features", fixZero: false)
            .Append(ml.MulticlassClassification.Trainers.LbfgsMaximumEntropy(l1Regularization: 0))
            .Append(ml.Transforms.Conversion.MapKeyToValue("PredictedLabel"))
            .Fit(ml.Data.FilterRowsByMissingValues(keyed, "Label"));
        Assert.Equal([.. Enumerable.Repeat("disc", 6), .. Enumerable.Repeat("<i>rod", 6)], model.Transform(keyed).GetColumn<string>("PredictedLabel"));
    }

    public void Dispose() => space.Dispose();

    private void Ellipsoid(string name, double a, double b, double c, int pose, double size)
    {
        var (ball, turn) = (RadialMesh.Of(HarmonicSeries.Of(0, (_, _) => size), 8), Rotation.OfVector(Math.Sin(pose), 0.3 * pose, 1));
        var axes = new[] { turn * new Direction(1, 0, 0), turn * new Direction(0, 1, 0), turn * new Direction(0, 0, 1) };
        string Vertex(double[] v)
        {
            double Along(Func<Direction, double> part) => (a * v[0] * part(axes[0])) + (b * v[1] * part(axes[1])) + (c * v[2] * part(axes[2]));
            return string.Create(CultureInfo.InvariantCulture, $"v {Along(d => d.X)} {Along(d => d.Y)} {Along(d => d.Z)}\n");
        }
        space.Files.Write($"{name}.obj", string.Concat(ball.Vertices.Chunk(3).Select(Vertex).Concat(ball.Triangles.Chunk(3).Select(t => $"f {t[0] + 1} {t[1] + 1} {t[2] + 1}\n"))));
    }
}
