namespace Zonal.Reports;

internal static class EnergySection
{
    public static Section Of(Decomposition split) =>
        new(
            "Energy by degree",
            $"How much of each degree's energy, in {Phrases.Observations(split.Census)}, is {Phrases.Property(split.Energy[0].Symmetry, split.Convention)}, and how much is left over. "
                + "Under the symmetry the residual is sampling noise.",
            [
                Chart(
                    split.Energy,
                    "Invariant and residual energy",
                    "n times the sum of squared moments. Dashes show what uniform directions give on average.",
                    "Energy",
                    (energy, _) => energy,
                    dimension => dimension
                ),
                Chart(
                    split.Energy,
                    "Energy for each harmonic",
                    "The same, over the number of harmonics in each part. Noise alone gives about 1.",
                    "Energy / dimension",
                    (energy, dimension) => energy / dimension,
                    _ => 1
                ),
            ]
        );

    private static Figure Chart(
        ImmutableArray<Energy> rows,
        string title,
        string caption,
        string label,
        Func<double, int, double> height,
        Func<int, double> noise
    )
    {
        IEnumerable<Series> Part(string name, int colour, Func<Energy, (double Energy, int Dimension)> of) =>
            [
                new(
                    name,
                    Mark.Bars,
                    colour,
                    rows.Select(row => (double)row.Degree),
                    rows.Select(of).Select(part => height(part.Energy, part.Dimension))
                ),
                new(
                    "",
                    Mark.Ticks,
                    colour,
                    rows.Select(row => (double)row.Degree),
                    rows.Select(of).Select(part => part.Dimension == 0 ? double.NaN : noise(part.Dimension))
                ),
            ];
        return Figure.Chart(
            title,
            caption,
            new("Degree", Step: rows.Length <= 20 ? 1 : null),
            new(label, FromZero: true),
            [
                .. Part("invariant", 0, row => (row.Invariant, row.InvariantDimension)),
                .. Part("residual", 1, row => (row.Residual, row.ResidualDimension)),
            ]
        );
    }
}
