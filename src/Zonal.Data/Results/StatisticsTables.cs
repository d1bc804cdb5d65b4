namespace Zonal.Data;

/// <summary>Descriptions and tests as flat tables.</summary>
internal static class StatisticsTables
{
    public static Table Summary(Description summary) =>
        Table.Of(
            [
                Column.Of("n", new long?[] { summary.Census.Count }),
                One("n_effective", summary.Census.EffectiveCount),
                .. summary.Manifold.IsSphere ? OfSphere(summary, "") : OfFactors(summary),
                .. Clumps(
                    summary.Clumping,
                    Clumping.IsSought(summary.Manifold, summary.HasCounts) && !summary.HasValues,
                    rows: 1
                ),
            ]
        );

    /// <summary>What a factor's columns begin with: nothing if it is alone, and else a circle's own name if that is unique.</summary>
    public static string Prefix(Manifold manifold, int factor) =>
        manifold.Factors.Length == 1 ? ""
        : manifold.Factors[factor] is CircleFactor circle
        && manifold.Factors.OfType<CircleFactor>().Count(other => other.Label == circle.Label) == 1
            ? $"{circle.Label}_"
        : $"factor{factor + 1}_";

    private static Column One(string name, double number) => Column.Of(name, [number]);

    private static IEnumerable<Column> Clumps(Clumping clumping, bool isSought, int rows) =>
        isSought || clumping.Blocks > 0
            ? clumping.Figures.Select(figure => Column.Of(figure.Key, Enumerable.Repeat(figure.Value, rows)))
            : [];

    private static Column[] Values(Description summary) =>
        summary.HasValues ? [One("value_mean", summary.ValueMean), One("value_sd", summary.ValueDeviation)] : [];

    private static Column[] OfFactors(Description summary)
    {
        var manifold = summary.Manifold;
        int[] circles = [.. Enumerable.Range(0, manifold.Factors.Length).Where(i => manifold.Factors[i] is CircleFactor)];
        return
        [
            .. summary.Factors.SelectMany(
                (factor, i) =>
                    factor.Sphere is { } sphere
                        ? OfSphere(sphere, Prefix(manifold, i))
                        : factor.Statistics.Select(figure => One(Prefix(manifold, i) + figure.Key, figure.Value))
            ),
            .. from i in circles
            from j in circles
            where i < j
            select One($"{Prefix(manifold, i)}{Prefix(manifold, j)}correlation", summary.Correlation(i + 1, j + 1)),
            .. Values(summary),
        ];
    }

    private static Column[] OfSphere(Description summary, string prefix)
    {
        Column Own(string name, double number) => One(prefix + name, number);
        Column[] spread = summary.IsAxial
            ? [Own("watson_kappa", summary.Concentration), Own("girdle_kappa", summary.GirdleConcentration)]
            :
            [
                Own("resultant_length", summary.ResultantLength * summary.Census.EffectiveCount),
                Own("mean_resultant_length", summary.ResultantLength),
                Own("k", summary.Concentration),
            ];
        return
        [
            .. Place(summary.Convention.Writing(summary.IsAxial), summary.Mean, $"{prefix}mean_"),
            .. spread,
            Own("alpha95", summary.Alpha95),
            .. Values(summary),
            Own("woodcock_shape", summary.Shape),
            Own("woodcock_strength", summary.Strength),
            .. summary.Eigenvalues.Select((value, i) => Own($"eigenvalue_{i + 1}", value)),
            .. summary.Eigenvalues.SelectMany(
                (_, i) =>
                    Place(
                        summary.Convention,
                        summary.IsDetermined ? summary.Eigenvectors[i] : null,
                        $"{prefix}eigenvector_{i + 1}_"
                    )
            ),
            .. from i in Enumerable.Range(0, 3)
            from j in Enumerable.Range(i, 3 - i)
            select Own($"tensor_{"xyz"[i]}{"xyz"[j]}", summary.Tensor(i, j)),
            .. summary.IsAxial || summary.HasValues ? [] : OfDipole(summary.Dipole, summary.Convention, $"{prefix}dipole_"),
            .. summary.HasValues ? [] : OfGirdle(summary.Girdle, summary.Convention, $"{prefix}girdle_"),
        ];
    }

    private static Column[] OfGirdle(GirdleFit? girdle, Convention convention, string prefix) =>
        [
            .. Place(convention.OfLines, girdle?.Axis, $"{prefix}axis_"),
            One($"{prefix}alpha95", girdle?.Alpha95 ?? double.NaN),
            One($"{prefix}alpha95_minor", girdle?.MinorAlpha95 ?? double.NaN),
        ];

    private static Column[] OfDipole(Dipole? dipole, Convention convention, string prefix)
    {
        Column Own(string name, double? number) => One(prefix + name, number ?? double.NaN);
        return
        [
            Own("amplitude", dipole?.Amplitude),
            Own("amplitude_error", dipole?.AmplitudeError),
            Own("lower", dipole?.Lower),
            Own("upper", dipole?.Upper),
            Own("p_value", dipole?.PValue),
            .. Place(convention, dipole?.Direction, prefix),
            Own("lon_error", dipole?.LongitudeError),
            Own("lat_error", dipole?.LatitudeError),
            Own("radius_95", dipole?.Radius95),
        ];
    }

    private static IEnumerable<Column> Place(Convention convention, Direction? place, string prefix) =>
        SampleTables
            .Places(convention, [place ?? Direction.North], prefix)
            .Select(column => place is null ? One(column.Name, double.NaN) : column);

    public static Table Tests(Significance significance)
    {
        var tests = significance.Tests;
        Column Placement(string name, Func<Symmetry, double> part) =>
            Column.Of(
                name,
                tests.Select(test =>
                    test.Symmetry is { HasAxis: true } symmetry && HasDirection(significance.Manifold, symmetry)
                        ? part(symmetry)
                        : double.NaN
                )
            );
        return Table.Of(
            [
                Column.Of("name", tests.Select(test => test.Name)),
                Column.Of("statistic", tests.Select(test => test.Statistic)),
                Column.Of("p_value", tests.Select(test => test.PValue)),
                Column.Of("method", tests.Select(test => Spelled(test.Method))),
                Column.Of(
                    "draws",
                    tests.Select(test => test.Method == PValueMethod.Asymptotic ? (long?)null : significance.Draws)
                ),
                Column.Of("conservative", tests.Select(test => (bool?)test.IsAxisFitted)),
                Placement("axis_x", symmetry => symmetry.Axis.X),
                Placement("axis_y", symmetry => symmetry.Axis.Y),
                Placement("axis_z", symmetry => symmetry.Axis.Z),
                Placement("twist", symmetry => symmetry.Twist),
                .. Clumps(significance.Clumping, Clumping.IsSought(significance.Manifold, significance.HasCounts), tests.Length),
            ]
        );
    }

    /// <summary>The factor, from 0, that a symmetry acts on; the first, if it acts on all.</summary>
    public static int Acting(Manifold manifold, Symmetry symmetry) => Array.IndexOf(manifold.ByFactor(symmetry), symmetry);

    private static bool HasDirection(Manifold manifold, Symmetry symmetry) =>
        manifold.Factors[Acting(manifold, symmetry)] is SphereFactor or RotationFactor;

    private static string Spelled(PValueMethod method) =>
        method switch
        {
            PValueMethod.Asymptotic => "asymptotic",
            PValueMethod.MonteCarlo => "monte_carlo",
            _ => "randomisation",
        };
}
