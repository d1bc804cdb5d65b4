namespace Zonal;

/// <summary>Weighs some symmetries against the general model, each averaged over the spectra that matter.</summary>
internal static class AdaptivePrior
{
    /// <summary>The weight of the lightest fits that the estimate may leave out; each costs a covariance.</summary>
    public const double Trimmed = 0.005;

    /// <param name="symmetries">Those to weigh.</param>
    /// <param name="prior">Their probability together, before the data.</param>
    /// <param name="fitter">The data under a symmetry in a fixed pose.</param>
    /// <param name="guide">From the general fit, a series whose symmetry suggests where to look for a free pose.</param>
    public static Fin<ModelAverage> Weigh(
        ImmutableArray<Symmetry> symmetries,
        double prior,
        Func<Symmetry, Fitter> fitter,
        Func<Candidate, Fin<double[]>> guide
    ) =>
        from general in SpectrumSearch.Of(fitter(Symmetry.None))
        from _ in Outcomes.Require(
            double.IsFinite(general.LogEvidence),
            "the data are too concentrated to fit a smooth function to; `describe` gives their mean"
        )
        from symmetric in symmetries.Each(symmetry =>
            symmetry.IsFree
                ? guide(general.Best).Bind(series => InAnyPose(symmetry, fitter, series))
                : SpectrumSearch.Of(fitter(symmetry))
        )
        from nearly in symmetric.Each(each => NearSymmetry.Of(each, fitter, general.LogEvidence))
        select new ModelAverage(symmetric.Add(Joined(general, [.. nearly.Somes()])), prior);

    /// <summary>The fit, with a warning if its series was too short.</summary>
    public static Fit Fit(ModelAverage average, Sample sample, Census census, Posterior posterior) =>
        average.Fit(sample, census, posterior, average.Leader.Best.Scale) with
        {
            Warnings = average.Leader.UnresolvedDegree is { } degree ? [Unresolved(degree, sample)] : [],
        };

    private static Fin<Hypothesis> InAnyPose(Symmetry symmetry, Func<Symmetry, Fitter> fitter, double[] guide)
    {
        var starts = PoseScan.Peaks(symmetry, guide);
        return from first in SpectrumSearch.Of(fitter(symmetry.At(starts[0])))
               let poses = PosePosterior.Of(symmetry.Group, starts, pose => ((SpectrumFit)first.Best).InPose(pose).LogEvidence)
               from best in SpectrumSearch.Of(fitter(symmetry.At(poses.Best)))
               select best with
               {
                   Poses = poses,
               };
    }

    // Half of the general model's prior goes to the nearly symmetric models, in equal shares.
    private static Hypothesis Joined(Hypothesis free, Hypothesis[] nearly)
    {
        static Hypothesis Shared(Hypothesis model, double share) =>
            model with
            {
                Candidates = [.. model.Candidates.Select(fit => fit with { LogPrior = fit.LogPrior + Math.Log(share) })],
            };
        Hypothesis[] all = nearly is [] ? [free] : [Shared(free, 0.5), .. nearly.Select(each => Shared(each, 0.5 / nearly.Length))];
        return all.MaxBy(each => each.LogEvidence)! with
        {
            Symmetry = Symmetry.None,
            Candidates = [.. all.SelectMany(each => each.Candidates)],
        };
    }

    private static string Unresolved(int degree, Sample sample) =>
        $"the data have detail finer than degree {degree} (about {Wording.Rounded(180.0 / Math.Max(1, degree), 2)}°), where the series ends; the estimate smooths it over, and its band is too narrow there"
        + (sample.HasValues ? "" : "; `score` shows whether `kernelDensity` does better");
}
