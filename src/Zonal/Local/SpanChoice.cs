using Zonal.Numerics;

namespace Zonal;

/// <summary>Finds the span from degrees of freedom, or by leaving out each row in turn.</summary>
internal static class SpanChoice
{
    private const int MostJudges = 1000;
    private const double Step = 0.35;

    public static Fin<LocalSmoother> Of(SiteSet data, LocalOptions options) =>
        options
            .Check()
            .Map(_ => LocalSmoother.Of(data, options))
            .Bind(smoother =>
                options.Span is not null ? smoother
                : options.DegreesOfFreedom is { } freedom ? ByFreedom(smoother, freedom)
                : ByCrossValidation(smoother)
            );

    /// <summary>tr(LL'), of the smoother scaled by the roots of the weights; NaN if some site has no estimate.</summary>
    public static double Freedom(LocalSmoother smoother) =>
        smoother.Data.Count * Judged(smoother, (i, value) => smoother.Data.Weights[i] * value.Variance).Average();

    public static IEnumerable<string> Missed(LocalOptions options, double reached) =>
        options.DegreesOfFreedom is { } asked && Math.Abs(reached - asked) > 0.02 * asked
            ? [$"no span was found with {Wording.Exact(asked)} degrees of freedom; the nearest has {Wording.Rounded(reached)}"]
            : [];

    private static Fin<LocalSmoother> ByFreedom(LocalSmoother smoother, double freedom)
    {
        if (freedom < smoother.TermCount || freedom > smoother.Data.Count)
        {
            return Error.New(
                $"`df` must lie between the polynomial's {Wording.Counted(smoother.TermCount, "term")} and the {Wording.Counted(smoother.Data.Count, "site")}"
            );
        }
        var (narrow, wide) = Limits(smoother);
        double Excess(double logSpan) => Freedom(With(smoother, logSpan)) - freedom;
        while (wide - narrow > 1e-6)
        {
            var middle = (narrow + wide) / 2;
            (narrow, wide) = Excess(middle) <= 0 ? (narrow, middle) : (middle, wide);
        }
        return With(smoother, Math.Abs(Excess(narrow)) < Math.Abs(Excess(wide)) ? narrow : wide);
    }

    private static Fin<LocalSmoother> ByCrossValidation(LocalSmoother smoother)
    {
        double Loss(double logSpan) =>
            Judged(
                    With(smoother, logSpan),
                    (i, value) =>
                        value.Leverage < 1 - 1e-8
                            ? smoother.Data.Weights[i]
                                * Math.Pow((smoother.Data.Values[i] - value.Estimate) / (1 - value.Leverage), 2)
                            : double.PositiveInfinity
                )
                .Sum();
        var (narrow, wide) = Limits(smoother);
        var tried = Enumerable
            .Range(0, (int)((wide - narrow) / Step) + 1)
            .Select(k => wide - (k * Step))
            .Select(logSpan => (LogSpan: logSpan, Loss: Loss(logSpan)))
            .TakeWhile(trial => double.IsFinite(trial.Loss))
            .ToArray();
        if (tried.Length == 0)
        {
            return Error.New(
                "the sites are too few to predict each from the others, so no span can be chosen; give `span=`, or lower `polynomial`"
            );
        }
        var best = tried.MinBy(trial => trial.Loss);
        var refined = Search.Minimum(
            logSpan => Math.Min(Loss(logSpan), 2 * best.Loss),
            best.LogSpan - Step,
            Math.Min(wide, best.LogSpan + Step),
            0.02
        );
        return With(smoother, Loss(refined) < best.Loss ? refined : best.LogSpan);
    }

    private static (double Narrow, double Wide) Limits(LocalSmoother smoother) =>
        smoother.Options.Nearest
            ? (-Math.Log(smoother.Data.Count), 0)
            : (Math.Log(0.1 * smoother.Diameter / smoother.Data.Count), Math.Log(8 * smoother.Diameter));

    private static LocalSmoother With(LocalSmoother smoother, double logSpan) => smoother with { Span = Math.Exp(logSpan) };

    private static double[] Judged(LocalSmoother smoother, Func<int, LocalValue, double> score)
    {
        var (all, judges) = (smoother.Data.Count, Math.Min(smoother.Data.Count, MostJudges));
        return Workers.Map(Spans.Generate(judges, k => k * all / judges), i => score(i, smoother.At(smoother.Data.Sites[i], i)));
    }
}
