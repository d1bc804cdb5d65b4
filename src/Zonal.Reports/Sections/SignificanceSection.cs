using Zonal.Data;

namespace Zonal.Reports;

internal static class SignificanceSection
{
    private const double Level = 0.05;

    public static Section Of(Significance result) =>
        new(
            "Tests",
            $"{Phrases.Observations(result.Census)}, "
                + (result.Clumping.Blocks > 0 ? "in blocks that are taken to be " : result.Clumping.IsFound ? "in clumps that are taken to be " : "taken to be ")
                + $"independent.{SeenPhrases.Allowance(result.Exposure, result.HasCounts)} "
                + "A small p-value speaks against the hypothesis; a large one does not prove it. "
                + (
                    result.Manifold.IsSphere
                        ? "The answer on uniformity is that of the Cramér-von Mises test alone, which detects any departure given enough data."
                        : "The answer on uniformity is that of the Sobolev test alone, which gives the most weight to the broadest departures."
                ),
            []
        )
        {
            Answer = Answer(result),
            IsVerdict = result.Tests.Any(test => test.Symmetry is not null),
            Listings =
            [
                new(
                    "The p-values are not adjusted for one another.",
                    [("Test", false), ("Detects", false), ("Statistic", true), ("p-value", true), ("From", false)],
                    [.. result.Tests.Select(test => Row(test, result.Draws))]
                ),
            ],
        };

    private static string Answer(Significance result)
    {
        TestResult[] quoted =
        [
            .. result.Tests.Where(test =>
                test.Symmetry is not null || test.Name is "cramer_von_mises" or "sobolev" or "independence"
            ),
        ];
        var isRejected = quoted.Any(test => test.PValue <= Level) && !result.HasCounts && !result.Clumping.IsFound;
        return string.Join(' ', quoted.Select(test => Sentence(test, result.Manifold)))
            + ClumpPhrases.Scale(result.Clumping)
            + ReversalHint(result)
            + (isRejected ? SeenPhrases.EmptyArea(result.Census, result.Manifold, result.Exposure) : "");
    }

    private static string ReversalHint(Significance result) =>
        result is { Manifold.IsSphere: true, HasCounts: false }
        && result.Tests.Any(test => test is { Symmetry.Name: "antipodal", PValue: <= Level })
        && PolarityHalves.AreSeenIn(result.Census)
            ? " Unequal numbers of the two polarities are enough to reject that. To ask whether their means are opposite, "
                + "use the reversal test: compare reversal=true."
            : "";

    private static string Property(Symmetry symmetry, Manifold manifold)
    {
        var acting = StatisticsTables.Acting(manifold, symmetry);
        var axis = symmetry.AxisVector.IsEmpty
            ? null
            : string.Join(", ", symmetry.AxisVector.Select(part => Wording.Rounded(part, 4)));
        var (line, vector) = (
            $"its own mirror image about the angle {axis ?? "0"}",
            axis is null ? "the last coordinate" : $"({axis})"
        );
        var property = (manifold.Factors[acting], symmetry.Name) switch
        {
            (CircleFactor, "mirror") => line,
            (CircleFactor, ['c', .. var fold]) => $"{fold}-fold symmetric",
            (CircleFactor, ['d', .. var fold]) => $"{fold}-fold symmetric and {line}",
            (HypersphereFactor, "axial") => $"axially symmetric about {vector}",
            (HypersphereFactor, "mirror") => $"its own mirror image in the plane across {vector}",
            (RotationFactor, not "uniform") =>
                $"{Phrases.Property(symmetry, manifold.Convention)} of the {(symmetry.Side == Side.Left ? "fixed frame" : "body")}",
            _ => Phrases.Property(symmetry, manifold.Convention),
        };
        return manifold.Factors.Length == 1 || symmetry is { Name: "uniform", Factor: null }
            ? property
            : $"{property} in factor {acting + 1}";
    }

    private static string Sentence(TestResult test, Manifold manifold) =>
        (test.PValue <= Level ? "The data reject" : "The data do not reject")
        + (
            test.Symmetry is { } symmetry ? $" that the distribution is {Property(symmetry, manifold)}"
            : test.Factor is { } factor ? $" that factor {factor} is independent of the rest"
            : " uniformity"
        )
        + $" at the 5% level (p {(test.PValue < 1e-6 ? "" : "= ")}{Chance(test)}{(test.IsAxisFitted ? ", conservative because the axis was fitted" : "")}).";

    private static string Chance(TestResult test) =>
        test.PValue < 1e-6
            ? "< 0.000001"
            : Wording.Significant(test.PValue, 3).ToString("0.########", System.Globalization.CultureInfo.InvariantCulture);

    private static string[] Row(TestResult test, int draws)
    {
        var (name, detects) = test.Name switch
        {
            "rayleigh" => ("Rayleigh", "one preferred direction"),
            "bingham" => ("Bingham", "a preferred axis or a girdle"),
            "ajne" => ("Ajne", "a fuller hemisphere"),
            "gine_gn" => ("Giné's Gn", "any pattern of axes"),
            "gine_fn" => ("Giné's Fn", "any departure from uniformity"),
            "cramer_von_mises" => ("Projected Cramér-von Mises", "any departure from uniformity"),
            "sobolev" => ("Sobolev", "a broad departure from uniformity"),
            "data_driven" => ("Data-driven Sobolev", "a departure at the scale that the data choose"),
            "watson" => ("Watson's U²", "any departure from uniformity"),
            "kuiper" => ("Kuiper's V", "any departure from uniformity"),
            "independence" => ($"Independence of factor {test.Factor}", "a dependence between factors"),
            _ => ($"Sobolev, {test.Symmetry!.Name}", "a departure from the symmetry"),
        };
        var source = test.Method switch
        {
            PValueMethod.Asymptotic => "the asymptotic law",
            PValueMethod.MonteCarlo => Wording.Counted(draws, "uniform sample"),
            _ => Wording.Counted(draws, "randomisation"),
        };
        return [name, detects, Wording.Rounded(test.Statistic, 5), Chance(test), source];
    }
}
