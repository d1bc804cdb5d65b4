using System.Globalization;
using Zonal.Data;
using Zonal.Numerics;

namespace Zonal.Reports;

internal static class SampleComparisonSection
{
    private const int MostListed = 10;

    public static Section Of(SampleComparison result) =>
        new(
            result.Options.Reversal ? "Reversal test" : "Comparison of samples",
            Introduction(result),
            [.. DifferenceFigures.Of(result)]
        )
        {
            Answer = $"{Means(result)} {Spreads(result)}".TrimEnd(),
            SecondAnswer = Distributions(result),
            IsVerdict = true,
            Listings = [Tests(result), Samples(result), .. Pairs(result), .. Places(result)],
        };

    private static string Introduction(SampleComparison result) =>
        $"{Wording.Counted(result.Samples.Length, "sample")}, taken to be independent of one another. "
        + (result.Options.Reversal ? $"The second ({result.Samples[1].Name}) is turned to its opposite throughout. " : "")
        + (result.Samples.Any(sample => sample.Clumping.Blocks > 0) ? "Named blocks are resampled and permuted whole. " : "")
        + (
            result.Samples.Any(sample => sample.Clumping is { Blocks: 0, IsFound: true })
                ? "The points come in clumps, which is allowed for. "
                : ""
        )
        + (result.IsPartlySeen ? "The means and spreads are those of what every sample saw, and not of the whole. " : "")
        + "The answers are at the 5% level. A large p-value does not prove that the samples are alike.";

    private static bool Rejects(SampleComparison result, string test) => result.Test(test).PValue <= SampleComparison.Level;

    private static string Chance(double p) =>
        double.IsNaN(p) ? ""
        : p < 1e-6 ? "< 0.000001"
        : Wording.Significant(p, 3).ToString("0.########", CultureInfo.InvariantCulture);

    private static string Quoted(SampleComparison result, string test)
    {
        var p = result.Test(test).PValue;
        return $"(p {(p * (result.Options.Permutations + 1) < 1.5 ? "≤" : "=")} {Chance(p)})";
    }

    // A circle's angles are in its own unit.
    private static string Angle(SampleComparison result, double angle) =>
        double.IsNaN(angle)
            ? ""
            : Phrases.Figures(Math.Round(angle, 7))
                + (result.Manifold.Factors is [CircleFactor { Period: not (360 or 180) }] ? "" : "°");

    private static string Means(SampleComparison result)
    {
        if (result.Obstacle is { } obstacle)
        {
            return $"{(result.Options.Reversal ? "The reversal test is indeterminate" : "The means and spreads cannot be compared")}, as {obstacle.Replace('`', '"')}.";
        }
        var (p, pair) = (Quoted(result, SampleComparison.MeanName), result.Pairs.MaxBy(each => each.Angle)!);
        var interval = $"95% interval {Angle(result, pair.Lower)} to {Angle(result, pair.Upper)}";
        var angle = Angle(result, pair.Angle);
        var opposite = $"the means are {angle} from opposite ({interval})";
        var apart =
            result.Pairs.Length == 1
                ? $"they are {angle} apart ({interval})"
                : $"the furthest apart are {pair.First} and {pair.Second}, at {angle}";
        return result.ReversalClass switch
        {
            "failed" => $"The reversal test fails {p}: {opposite}.",
            "indeterminate" =>
                $"The reversal test is indeterminate {p}: {opposite}, and up to {Angle(result, pair.CriticalAngle)} could have passed.",
            { } grade => $"The reversal test passes, in class {grade} {p}: {opposite}.",
            _ when Rejects(result, SampleComparison.MeanName) => $"The means differ {p}: {apart}.",
            _ => $"The means do not differ detectably {p}: {apart}.",
        };
    }

    private static string Spreads(SampleComparison result)
    {
        if (result.Obstacle is not null)
        {
            return "";
        }
        var (least, most) = (result.Samples.MinBy(sample => sample.Spread)!, result.Samples.MaxBy(sample => sample.Spread)!);
        var p = Quoted(result, SampleComparison.SpreadName);
        return Rejects(result, SampleComparison.SpreadName)
            ? $"The spreads differ {p}, from {Angle(result, least.Spread)} ({least.Name}) to {Angle(result, most.Spread)} ({most.Name})."
            : $"The spreads do not differ detectably {p}.";
    }

    private static string Distributions(SampleComparison result)
    {
        var (p, peak) = (Quoted(result, SampleComparison.DistributionName), result.Map[0]);
        if (!Rejects(result, SampleComparison.DistributionName))
        {
            return Rejects(result, SampleComparison.MeanName) || Rejects(result, SampleComparison.SpreadName)
                ? $"The broader test of the whole distributions does not detect that difference {p}."
                : $"The distributions do not differ detectably {p}.";
        }
        return peak.PValue <= SampleComparison.Level
            ? $"The distributions differ {p}, most clearly about {Place(result.Manifold, peak.Place)}, where the densest sample is \"{peak.Densest}\"."
            : $"The distributions differ {p}, though no one place stands out.";
    }

    private static string Place(Manifold manifold, ImmutableArray<double> place)
    {
        if (place.IsEmpty)
        {
            return "";
        }
        if (manifold.IsSphere)
        {
            return Phrases.Place(new(place[0], place[1], place[2]), manifold.Convention);
        }
        var columns = PlaceColumns.Of(manifold, Spans.Generate(place.Length, i => new[] { place[i] }));
        var shown = manifold.Factors is [RotationFactor rotations] ? rotations.Notation.Labels.Length : MostListed;
        return string.Join(
            ", ",
            columns.Take(shown).Select(column => $"{column.Name} {Wording.Rounded(column.Values.As<double>()[0], 4)}")
        );
    }

    private static Listing Tests(SampleComparison result)
    {
        static string[] Row(ComparisonTest test)
        {
            var (name, asks, assumes) = test.Name switch
            {
                SampleComparison.WatsonName => ("Watson's F", "a common mean", "round, tight clusters of one spread"),
                SampleComparison.MeanName => ("Bootstrap", "a common mean", "a clear mean in each sample"),
                SampleComparison.SpreadName => ("Bootstrap", "a common spread", "a clear mean in each sample"),
                _ => ("Permutation", "a common distribution", "nothing more"),
            };
            return
            [
                name,
                asks,
                assumes,
                double.IsNaN(test.Statistic) ? "" : Wording.Rounded(Math.Round(test.Statistic, 7), 5),
                Chance(test.PValue),
            ];
        }
        return new(
            "The answer on the means is that of the bootstrap. The p-values are not adjusted for one another.",
            [("Test", false), ("Of", false), ("Assumes", false), ("Statistic", true), ("p-value", true)],
            [.. result.Tests.Select(Row)]
        );
    }

    private static Listing Samples(SampleComparison result) =>
        new(
            "The spread is the angular standard deviation about the sample's own mean.",
            [("Sample", false), ("Rows", true), ("Worth", true), ("Mean", false), ("Spread", true)],
            [
                .. result.Samples.Select(sample =>
                    new[]
                    {
                        sample.Name,
                        Wording.Grouped(sample.Count),
                        Wording.Grouped((long)Math.Round(sample.EffectiveCount)),
                        Place(result.Manifold, sample.Mean),
                        Angle(result, sample.Spread),
                    }
                ),
            ]
        );

    private static Listing[] Pairs(SampleComparison result)
    {
        string[] Row(MeanSeparation pair) =>
            [
                pair.First,
                pair.Second,
                Angle(result, pair.Angle),
                Angle(result, pair.Lower),
                Angle(result, pair.Upper),
                Chance(Math.Min(1, result.Pairs.Length * pair.PValue)),
            ];
        var rows = result.Pairs.OrderBy(pair => double.IsNaN(pair.PValue) ? 1 : pair.PValue).Take(MostListed).Select(Row);
        return result.Pairs.Length == 1
            ? []
            :
            [
                new(
                    "The pairs whose means differ most clearly, with 95% intervals. The p-values are multiplied by the number of pairs.",
                    [("Sample", false), ("Against", false), ("Angle", true), ("From", true), ("To", true), ("p-value", true)],
                    [.. rows]
                ),
            ];
    }

    private static Listing[] Places(SampleComparison result)
    {
        // Beyond this, the others have next to nothing there, and the ratio is that of a kernel's tail.
        const double LargestRatio = 100;
        string[] Row(DensityDifference place) =>
            [
                Place(result.Manifold, place.Place),
                Angle(result, place.Bandwidth),
                place.Densest,
                place.Ratio > LargestRatio ? $"over {LargestRatio}" : Phrases.Figures(place.Ratio),
                Chance(place.PValue),
            ];
        ImmutableArray<string[]> rows =
        [
            .. result.Map.Where(place => place.PValue <= SampleComparison.Level).Take(MostListed / 2).Select(Row),
        ];
        return rows.IsEmpty
            ? []
            :
            [
                new(
                    "Where the densities differ most clearly. The p-values are corrected for all the places and bandwidths.",
                    [("About", false), ("Bandwidth", true), ("Densest", false), ("Times the rest", true), ("p-value", true)],
                    rows
                ),
            ];
    }
}
