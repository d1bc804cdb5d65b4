using Zonal.Data;
using Zonal.Reports;

namespace Zonal.Pipelines;

public static partial class Kinds
{
    public static Kind<Robustness> Robustness { get; } =
        Kind.Of<Robustness>("a worst case")
            .WithTable(
                "summary",
                "For each `criterion`, `estimation` and `prediction`: the worst `bias`, `variance` and `dependence`, their weighted `loss`, the `reference_loss` of the design that follows the `measure`, and the `minimax_variance`.",
                RobustnessTables.Summary
            )
            .WithTable(
                "losses",
                "`loss` and `reference_loss` by `criterion`, `alpha` and `beta`, in steps of 0.2.",
                RobustnessTables.Losses
            )
            .WithTable(
                "points",
                "For each distinct place: its `weight` in the design, its `share` of the measure, its `variance`, the least favourable `worst_bias`, the `minimax_weight` of an observation there, and the `minimax_allocation` of runs that goes with it.",
                RobustnessTables.Points
            )
            .Shown(RobustnessSection.Of)
            .Counted(found => found.Layout.Places.Length);

    public static Kind<Measurements> Measurements { get; } =
        Kind.Of<Measurements>("measurements")
            .WithTable(
                "summary",
                "For each `shape`, over its mean radius: the fit's root mean square `error` against the true series, its `standard_error`, the `expected_error` and its parts `aliasing_error` and `noise_error`, and the true series' own `truncation_error`.",
                found => found.Summary()
            )
            .WithTable(
                "errors",
                "`error`, `aliasing_error` and `noise_error` by `shape` and `degree`.",
                found => found.ByDegree()
            )
            .WithTable("radii", "Each measured `radius`, with its `shape`, `repeat`, place and `weight`.", found => found.Radii())
            .WithTable("rejected", RejectedHelp, found => ShapeTables.Rejected(found.Rejected))
            .WithWarnings(found => found.Warnings)
            .Shown(MeasurementSection.Of)
            .Counted(found => found.Scans.Length);
}
