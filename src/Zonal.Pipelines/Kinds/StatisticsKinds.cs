using Zonal.Data;
using Zonal.Reports;

namespace Zonal.Pipelines;

public static partial class Kinds
{
    public static Kind<Description> Description { get; } =
        Kind.Of<Description>("a description")
            .WithTable(
                "summary",
                "One row: `n`, the mean (`mean_lon`, `mean_lat` and so on), `resultant_length` and `k` (for axes "
                    + "`watson_kappa`), `alpha95`, the orientation tensor with its eigenvalues and eigenvectors, "
                    + "`woodcock_shape`, `woodcock_strength`, and any `value_mean` and `value_sd`. For directions the dipole: "
                    + "`dipole_amplitude`, `dipole_amplitude_error`, the 95% interval `dipole_lower` to `dipole_upper`, "
                    + "`dipole_p_value`, its direction (`dipole_lon`, `dipole_lat` and so on) with `dipole_lon_error`, "
                    + "`dipole_lat_error` and `dipole_radius_95`. For a girdle its axis (`girdle_axis_trend`, `girdle_axis_plunge` "
                    + "and so on) with `girdle_alpha95` and `girdle_alpha95_minor`. Off the sphere: the mean, `kappa` and spread of "
                    + "each factor, with a mean rotation in the user's notation too.",
                StatisticsTables.Summary
            )
            .WithWarnings(description => description.Warnings)
            .Shown(DescriptionSection.Of)
            .Counted(_ => 1);

    public static Kind<Significance> Significance { get; } =
        Kind.Of<Significance>("test results")
            .WithTable(
                "tests",
                "Each test's `name`, `statistic` and `p_value`, the `method` and `draws` behind it, whether it is `conservative`, and a symmetry's axis.",
                StatisticsTables.Tests
            )
            .WithWarnings(result => result.Warnings)
            .Shown(result => SignificanceSection.Of(result))
            .Counted(result => result.Tests.Length);
}
