using System.Globalization;

namespace Zonal.Pipelines.Tests;

public sealed class ClassifyCasesTests : IDisposable
{
    private readonly Workspace space = new();

    [SharedFact]
    public void Mirror_images_are_told_apart_after_align_and_not_by_amplitudes()
    {
        space.Run(Aligned("mirror") + "d |> classify label=side |> save \"chosen\"\nd |> classify label=side features=spectrum |> save \"spectrum\"").Ok();
        Assert.Equal(["1,coefficients"], space.Query("select accuracy, features from '@/chosen/summary.parquet'"));
        Assert.Equal(["False,spectrum"], space.Query("select lower > baseline, features from '@/spectrum/summary.parquet'"));
    }

    [SharedFact]
    public void Scans_of_one_specimen_in_different_folds_get_a_warning() =>
        Assert.Contains(
            space.Run(Aligned("repeats") + "d |> classify label=group |> save \"c\"").Ok().Warnings,
            warning => warning.Contains("48 shapes had a near-identical one", StringComparison.Ordinal) && warning.Contains("`block=`", StringComparison.Ordinal)
        );

    [SharedFact]
    public void Arbitrary_labels_are_predicted_by_chance_when_specimens_are_held_out_whole()
    {
        var run = space.Run(Aligned("repeats") + "d |> classify label=group block=specimen |> save \"c\"").Ok();
        Assert.DoesNotContain(run.Warnings, warning => warning.Contains("near-identical", StringComparison.Ordinal));
        Assert.Equal(["1"], space.Query("select distinct count(distinct fold) from '@/c/predictions.parquet' group by shape[:3]"));

        // Of 16 specimens guessed by a fair coin, 13 or more are right 1% of the time.
        Assert.InRange(double.Parse(space.Query("select accuracy from '@/c/summary.parquet'")[0], CultureInfo.InvariantCulture), 0, 12.5 / 16);
        Assert.Equal(["16,False"], space.Query("select blocks, lower > baseline from '@/c/summary.parquet'"));
    }

    public void Dispose() => space.Dispose();

    private static string Aligned(string name)
    {
        var folder = Repository.Shared($"cases/shapes/{name}").Replace('\\', '/');
        return $"let d = readShapes \"{folder}/in\" |> join (read \"{folder}/labels.csv\") |> align |> harmonics degree=10\n";
    }
}
