namespace Zonal.Data;

/// <summary>How far a fit is from its symmetries, and how far their probabilities depend on the prior.</summary>
internal static class AsymmetryTables
{
    /// <summary>Without a symmetry the columns are there, but empty.</summary>
    public static IEnumerable<Column> Summary(Fit fit)
    {
        var (lowest, highest) = PriorSensitivity.Range(fit) ?? (double.NaN, double.NaN);
        return [.. Shares([fit.Verdict]), Column.Of("p_symmetric_lowest", [lowest]), Column.Of("p_symmetric_highest", [highest])];
    }

    public static IEnumerable<Column> Shares(Verdict?[] verdicts) =>
        [
            Column.Of("asymmetry", verdicts.Select(verdict => verdict?.Asymmetry ?? double.NaN)),
            Column.Of("asymmetry_lower", verdicts.Select(verdict => verdict?.AsymmetryLower ?? double.NaN)),
            Column.Of("asymmetry_upper", verdicts.Select(verdict => verdict?.AsymmetryUpper ?? double.NaN)),
        ];

    public static Table? Priors(Fit fit)
    {
        var rows = fit
            .OtherPriors.SelectMany(prior =>
                fit.Verdicts.Zip(
                    prior.Probabilities(fit.Verdicts),
                    (verdict, probability) => (Prior: prior.Name, verdict.Symmetry.Name, Probability: probability)
                )
            )
            .ToArray();
        return rows is []
            ? null
            : Table.Of(
                Column.Of("prior", rows.Select(row => row.Prior)),
                Column.Of("hypothesis", rows.Select(row => row.Name)),
                Column.Of("probability", rows.Select(row => row.Probability))
            );
    }

    public static Table? Departures(Fit fit) =>
        fit.Departure is { } departure
            ? Table.Of([
                .. fit.Manifold.IsSphere
                    ? FitTables.Places(fit.Convention, Fit.Lattice(HarmonicSplit.Step).Nodes)
                    : PlaceColumns.Of(fit.Manifold, departure.Places),
                Column.Of("departure", departure.Means),
                Column.Of("departure_sd", departure.Deviations),
                Column.Of("credible_sign", departure.Signs().Select(sign => (long?)sign)),
            ])
            : null;
}
