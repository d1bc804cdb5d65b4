namespace Zonal.Reports;

internal static class SignificanceSection
{
    private const double Level = 0.05;

    public static Section Of(Significance result) =>
        new(
            "Tests",
            $"{Phrases.Observations(result.Census)}, taken to be independent. A small p-value speaks against the hypothesis; a large one does not prove it. "
                + "The answer on uniformity is that of the Cramér-von Mises test alone, which detects any departure given enough data.",
            []
        )
        {
            Answer = string.Join(
                ' ',
                result
                    .Tests.Where(test => test.Symmetry is not null || test.Name == "cramer_von_mises")
                    .Select(test => Sentence(test, result.Convention))
            ),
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

    private static string Sentence(TestResult test, Convention convention) =>
        (test.PValue <= Level ? "The data reject" : "The data do not reject")
        + (test.Symmetry is { } symmetry ? $" that the distribution is {Phrases.Property(symmetry, convention)}" : " uniformity")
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
