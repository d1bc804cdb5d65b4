namespace Zonal.Data;

/// <summary>Descriptions and tests as flat tables.</summary>
internal static class StatisticsTables
{
    public static Table Summary(Description summary)
    {
        static Column One(string name, double number) => Column.Of(name, [number]);
        Column[] spread = summary.IsAxial
            ? [One("watson_kappa", summary.Concentration), One("girdle_kappa", summary.GirdleConcentration)]
            :
            [
                One("resultant_length", summary.ResultantLength * summary.Census.EffectiveCount),
                One("mean_resultant_length", summary.ResultantLength),
                One("k", summary.Concentration),
            ];
        Column[] values = summary.HasValues
            ? [One("value_mean", summary.ValueMean), One("value_sd", summary.ValueDeviation)]
            : [];
        return Table.Of([
            Column.Of("n", new long?[] { summary.Census.Count }),
            One("n_effective", summary.Census.EffectiveCount),
            .. SampleTables
                .Places(summary.Convention, [summary.Mean ?? Direction.North], "mean_")
                .Select(column => summary.Mean is null ? One(column.Name, double.NaN) : column),
            .. spread,
            One("alpha95", summary.Alpha95),
            .. values,
            One("woodcock_shape", summary.Shape),
            One("woodcock_strength", summary.Strength),
            .. summary.Eigenvalues.Select((value, i) => One($"eigenvalue_{i + 1}", value)),
            .. summary.Eigenvectors.SelectMany(
                (axis, i) => SampleTables.Places(summary.Convention, [axis], $"eigenvector_{i + 1}_")
            ),
            .. from i in Enumerable.Range(0, 3)
            from j in Enumerable.Range(i, 3 - i)
            select One($"tensor_{"xyz"[i]}{"xyz"[j]}", summary.Tensor(i, j)),
        ]);
    }

    public static Table Tests(Significance significance)
    {
        var tests = significance.Tests;
        Column Placement(string name, Func<Symmetry, double> part) =>
            Column.Of(name, tests.Select(test => test.Symmetry is { HasAxis: true } symmetry ? part(symmetry) : double.NaN));
        return Table.Of(
            Column.Of("name", tests.Select(test => test.Name)),
            Column.Of("statistic", tests.Select(test => test.Statistic)),
            Column.Of("p_value", tests.Select(test => test.PValue)),
            Column.Of("method", tests.Select(test => Spelled(test.Method))),
            Column.Of("draws", tests.Select(test => test.Method == PValueMethod.Asymptotic ? (long?)null : significance.Draws)),
            Column.Of("conservative", tests.Select(test => (bool?)test.IsAxisFitted)),
            Placement("axis_x", symmetry => symmetry.Axis.X),
            Placement("axis_y", symmetry => symmetry.Axis.Y),
            Placement("axis_z", symmetry => symmetry.Axis.Z),
            Placement("twist", symmetry => symmetry.Twist)
        );
    }

    private static string Spelled(PValueMethod method) =>
        method switch
        {
            PValueMethod.Asymptotic => "asymptotic",
            PValueMethod.MonteCarlo => "monte_carlo",
            _ => "randomisation",
        };
}
