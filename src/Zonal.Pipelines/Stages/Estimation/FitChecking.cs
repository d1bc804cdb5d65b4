namespace Zonal.Pipelines;

/// <summary>The last step of every stage that fits a sample.</summary>
internal static class FitChecking
{
    public static Fin<Fit> Checked(this Fin<Fit> fitted, Sample sample, Call call) =>
        call.IsRefit ? fitted : fitted.Bind(fit => Estimate.Checked(fit, sample));
}
