using Zonal.Data;

namespace Zonal.Reports;

internal static class FitSection
{
    public static string Label(Fit fit) => fit.IsDensity ? "Density (1 = uniform)" : "Value";

    public static Fin<Section> Of(Fit fit)
    {
        var nodes = fit.OnGrid(1);
        var axis = fit.Verdict?.Symmetry.Axis;
        var field = new SphereField(Label(fit), fit.Convention, fit.IsAxial)
        {
            Values = Array.ConvertAll(nodes, node => node.Band.Estimate),
            Sectors = 360,
            IsDensity = fit.IsDensity,
            ScaleKey =
                $"{fit.IsDensity} {fit.Census.Count} {fit.Census.Preview.FirstOrDefault().Direction} {(fit.IsDensity ? "" : Wording.Exact(fit.Census.Preview.FirstOrDefault().Value))}",
            Census = fit.Census,
            Axis = axis == Direction.North ? null : axis,
        };
        var peak = nodes.MaxBy(node => node.Band.Estimate);
        var isFlat = fit.IsDensity && peak.Band.Estimate - field.Values.Min() < 0.005;
        var extent = isFlat
            ? "The estimate is uniform to within 0.5%."
            : $"The estimate is highest at {Phrases.Place(fit.IsAxial ? peak.Point.AsAxis : peak.Point, fit.Convention)}, where it is {Wording.Rounded(peak.Band.Estimate, 3)}"
                + $"{(fit.IsDensity ? " times uniform" : "")} (95% band {Wording.Rounded(peak.Band.Lower, 3)} to {Wording.Rounded(peak.Band.Upper, 3)}).";
        var (title, method) = Described(fit);
        return TableSection
            .Figures("Summary.", FitTables.Summary(fit))
            .Map(summary => new Section(
                title,
                $"{method} {extent}",
                [
                    .. field.Maps(),
                    Profile.Chart([(fit.Method, fit)], axis ?? Direction.North),
                    .. fit.Evidence.IsEmpty ? Array.Empty<Figure>() : [Evidence(fit)],
                ]
            )
            {
                Answer = fit.Verdict is { } verdict
                    ? Answer(fit, verdict)
                    : $"{title}, from {Phrases.Observations(fit.Census)}. {extent}",
                IsVerdict = fit.Verdict is not null,
                Listings = [summary],
                Comparable = (field, new(fit, axis ?? Direction.North)),
            });
    }

    private static (string Title, string Method) Described(Fit fit) =>
        fit.Method switch
        {
            "spline" => ("Smoothing spline", "A penalised least-squares fit, which assumes no symmetry."),
            _ => (
                "Bayes estimate",
                fit.Verdict is null
                    ? "The posterior mean, averaged over degrees of smoothness. No symmetry was named, so none is assumed."
                    : "The posterior mean over a symmetric and a general model, so it is symmetric just as far as the data allow."
            ),
        };

    private static string Answer(Fit fit, Verdict verdict) =>
        $"The probability that the {(fit.IsDensity ? "distribution" : "function")} is {Phrases.Property(verdict.Symmetry, fit.Convention)} is {Phrases.Percent(verdict.Probability)}, "
        + $"from {Phrases.Observations(fit.Census)}. "
        + (Math.Abs(verdict.LogBayesFactor) < Math.Log(3) ? "The data hardly decide the matter: they" : "The data")
        + $" weigh {Phrases.Odds(verdict.LogBayesFactor)} {(verdict.LogBayesFactor >= 0 ? "for" : "against")} the symmetry, from a prior probability of {Phrases.Percent(verdict.Prior)}.";

    private static Figure Evidence(Fit fit) =>
        Figure.Chart(
            "Evidence by truncation level",
            "The log marginal likelihood of each model, less the largest. A gap of 3 is odds of 20 to 1.",
            new("Truncation level (degree)", Step: 1),
            new("Log evidence"),
            fit.Evidence.GroupBy(model => model.Hypothesis)
                .Select(
                    (models, i) =>
                        new Series(
                            models.Key,
                            Mark.JoinedDots,
                            i,
                            models.Select(model => model.Truncation),
                            models.Select(model => model.LogEvidence)
                        )
                )
        );
}
