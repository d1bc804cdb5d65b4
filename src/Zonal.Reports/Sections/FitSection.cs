using Zonal.Data;

namespace Zonal.Reports;

internal static class FitSection
{
    public static Fin<Section> Of(Fit fit)
    {
        var axis = fit.Verdict?.Symmetry.Axis ?? Direction.North;
        var whole = FitMaps.Whole(fit);
        var near = FitMaps.Near(fit, whole);
        Observation[] sites = fit.IsDensity
            ? []
            : [.. fit.Census.Preview.Where(site => site.Weight > 0 && double.IsFinite(site.Value))];
        var fitted = FitMaps.Estimates(fit, sites.Select(site => site.Direction));
        var extent = sites.Length > 0 ? Agreement(fit, sites, fitted) : Extent(fit, whole, near);
        var (title, method) = Described(fit);
        Figure?[] figures =
        [
            near?.CloseUp("Close-up"),
            .. whole.Maps(globe: near is null && !fit.Convention.IsGeological),
            sites.Length > 0 ? ObservedAgainstFitted(sites, fitted) : null,
            near is null ? Profile.Chart([(fit.Method, fit)], axis) : null,
            .. EvidenceFigures.Of(fit),
            fit.Method is "harmonics" or CoefficientText.Method && fit.Coefficients.Degree > 1 ? Spectrum(fit) : null,
        ];
        return TableSection
            .Figures("Summary.", FitTables.Summary(fit))
            .Map(summary => new Section(title, $"{method} {extent}", [.. figures.OfType<Figure>()])
            {
                Answer =
                    fit.Verdict is not null ? VerdictPhrases.Answer(fit, IsHistospline(fit) ? "By the histospline, the" : "The")
                    : fit.Census.Count == 0 ? $"{title}, to degree {fit.Coefficients.Degree}. {extent}"
                    : $"{title}, from {Phrases.Observations(fit.Census)}. {extent}",
                IsVerdict = fit.Verdict is not null,
                Listings = [summary],
                Comparable = whole.ScaleKey is null ? null : (near ?? whole, new(fit, axis)),
            });
    }

    private static bool IsHistospline(Fit fit) => fit.Method == "bayes" && fit.IsDensity && fit.Surface is not LogSurface;

    private static (string Title, string Method) Described(Fit fit)
    {
        var weighing = fit.Verdicts.Length switch
        {
            0 => "No symmetry was named, so none is assumed.",
            1 => "It mixes a symmetric and a general model, so it is symmetric just as far as the data allow.",
            var count => $"It mixes {count} symmetric models and a general one, each by its probability.",
        };
        return fit.Method switch
        {
            "spline" => ("Smoothing spline", "A penalised least-squares fit, which assumes no symmetry."),
            "kernelDensity" when !fit.IsDensity => (
                "Kernel regression",
                "The local mean of the values under a von Mises-Fisher kernel."
            ),
            "kernelDensity" => (
                "Kernel density estimate",
                "The mean of a von Mises-Fisher bump at each observation, which assumes no symmetry."
            ),
            "harmonics" => ("Harmonic series", $"The harmonics to degree {fit.Coefficients.Degree}, fitted with no smoothing."),
            CoefficientText.Method => ("Imported coefficients", "A series from a file, so it has no band."),
            "bayes" when IsHistospline(fit) => (
                "Bayesian histospline",
                $"Angers and Kim's linear estimate, which can fall below zero. {weighing}"
            ),
            "bayes" when fit.IsDensity => (
                "Bayes density estimate",
                $"The log of the density is a series, averaged over degrees of smoothness. {weighing}"
            ),
            "bayes" => ("Bayes regression", $"The posterior mean, averaged over degrees of smoothness. {weighing}"),
            var other => (other, ""),
        };
    }

    private static string Extent(Fit fit, SphereField whole, SphereField? near)
    {
        var places = Fit.Lattice(FitMaps.Step(fit)).Nodes.Select(node => node.Point).Concat(near?.Window!.Nodes ?? []);
        var (peak, highest) = places.Zip(whole.Values.Concat(near?.Values ?? [])).MaxBy(node => node.Item2);
        var (place, band) = (Phrases.Place(fit.IsAxial ? peak.AsAxis : peak, fit.Convention), fit.At(peak));
        var interval = double.IsNaN(band.Lower)
            ? ""
            : $" (95% band {Wording.Rounded(band.Lower, 3)} to {Wording.Rounded(band.Upper, 3)})";
        return !fit.IsDensity
                ? $"Its mean over the sphere is {Wording.Rounded(fit.Coefficients[0, 0], 6)}. On the map it runs from {Wording.Rounded(whole.Values.Min())} to {Wording.Rounded(highest)}{interval}, at {place}."
            : highest - whole.Values.Min() < 0.005 ? "The estimate is uniform to within 0.5%."
            : $"The estimate is highest at {place}, where it is {Wording.Rounded(band.Estimate, 3)} times uniform{interval}.";
    }

    private static string Agreement(Fit fit, Observation[] sites, double[] fitted)
    {
        var square =
            sites.Select((site, i) => site.Weight * Math.Pow(site.Value - fitted[i], 2)).Sum() / sites.Sum(site => site.Weight);
        return $"At the {(sites.Length < fit.Census.Count ? "mapped " : "")}sites the estimate runs from {Wording.Rounded(fitted.Min())} to {Wording.Rounded(fitted.Max())}, "
            + $"and the values differ from it by {Wording.Rounded(Math.Sqrt(square), 3)} (root mean square).";
    }

    private static Figure ObservedAgainstFitted(Observation[] sites, double[] fitted) =>
        Figure.Chart(
            "Observed against fitted",
            "The fit has seen these values, so new ones will lie further from the line; `score` measures how far.",
            new("Fitted"),
            new("Observed"),
            new Series("", Mark.Cloud, 0, fitted, sites.Select(site => site.Value)),
            new Series("", Mark.Guide, -1, [fitted.Min(), fitted.Max()], [fitted.Min(), fitted.Max()])
        );

    private static Figure Spectrum(Fit fit)
    {
        var degrees = Enumerable.Range(1, fit.Coefficients.Degree);
        Series Amplitudes(string name, Mark mark, int colour, double[] values) =>
            new(
                name,
                mark,
                colour,
                degrees.Select(k => (double)k),
                degrees.Select(k =>
                    Math.Sqrt(Numerics.Spans.SumOfSquares(values.AsSpan(Numerics.Harmonics.HarmonicIndex.Span(k))))
                )
            );
        return Figure.Chart(
            "Amplitude by degree",
            "The root sum of squares of each degree's coefficients.",
            new("Degree"),
            new("Amplitude", IsLog: true),
            [
                Amplitudes("coefficients", Mark.Line, 0, fit.Coefficients.Values),
                .. fit.StandardErrors.IsEmpty
                    ? Array.Empty<Series>()
                    : [Amplitudes("standard errors", Mark.Guide, 1, [.. fit.StandardErrors])],
            ]
        );
    }
}
