using Zonal.Numerics;

namespace Zonal.Benchmarks;

internal sealed class ProbabilityCalibration(ImmutableArray<ProbabilityCalibration.Setting> settings) : IBenchmark
{
    // In standard errors. Two dozen counts are compared, and a calibrated model should pass them all.
    private const double Errors = 3;

    private const ulong FirstSeed = 7_000_000;

    private static readonly double[] Edges = [0, 0.05, 0.5, 0.9, 1];

    public ProbabilityCalibration()
        : this([
            new("sphere", Manifold.Sphere, Symmetry.Axial, 200),
            new("torus", Manifold.Circle.Times(Manifold.Circle), Symmetry.Mirror.OnFactor(2), 100),
            new("rotations", Manifold.Rotations, Symmetry.Dihedral(3).From(Side.Right), 60),
        ])
    { }

    public string Name => settings is [var only] ? $"calibration/{only.Name}" : "calibration/probabilities";

    public string Summary =>
        settings.Length == 1 ? "That manifold alone." : "Stated probabilities of symmetry against frequencies, and `asymmetry`.";

    public IEnumerable<IBenchmark> Parts => settings.Select(setting => new ProbabilityCalibration([setting]));

    public bool Run(TextWriter output)
    {
        var bins = Edges.Zip(Edges.Skip(1), (low, high) => $"{low} to {high}");
        output.WriteLine("Each bin gives its samples, how many of them were symmetric, and how many the probabilities predict.\n");
        output.WriteLine($"| Manifold | Of | {string.Join(" | ", bins)} | Symmetric, but under 0.05 | `asymmetry` covered | Missed |");
        output.WriteLine("|---|---|---|---|---|---|---|---|---|");
        bool[] met = [.. settings.SelectMany(each => new[] { Row(each, isDensity: true, output), Row(each, isDensity: false, output) })];
        return !met.Contains(false);
    }

    private static bool Row(Setting setting, bool isDensity, TextWriter output)
    {
        var trials = Workers.Map(setting.Samples, sample => Run(setting, isDensity, sample));
        int BinOf(Trial trial) => Math.Min(Edges.Length - 2, Array.FindLastIndex(Edges, edge => edge <= trial.Probability));
        var bins = Spans.Generate(Edges.Length - 1, bin => Array.FindAll(trials, trial => BinOf(trial) == bin));
        var symmetric = Array.FindAll(trials, trial => trial.IsSymmetric);
        var (rejected, covered) = (symmetric.Count(trial => trial.Probability < 0.05), trials.Count(trial => trial.IsCovered));
        (string Name, bool Holds)[] checks =
        [
            ("frequencies", bins.All(Agrees)),
            ("rejections", rejected <= 0.05 * symmetric.Length),
            ("asymmetry", covered >= 0.9 * trials.Length),
        ];
        static string Cell(Trial[] bin) =>
            $"{bin.Length}: {bin.Count(trial => trial.IsSymmetric)} for {bin.Sum(trial => trial.Probability):F1}";
        output.WriteLine(
            $"| {setting.Name} | {(isDensity ? "density" : "values")} | {string.Join(" | ", bins.Select(Cell))} "
                + $"| {rejected} of {symmetric.Length} | {covered / (double)trials.Length:P0} "
                + $"| {string.Join(", ", checks.Where(check => !check.Holds).Select(check => check.Name))} |"
        );
        return checks.All(check => check.Holds);
    }

    // The count is a sum of Bernoulli variables. The half is the correction for continuity.
    private static bool Agrees(Trial[] bin) =>
        Math.Abs(bin.Count(trial => trial.IsSymmetric) - bin.Sum(trial => trial.Probability))
        <= 0.5 + (Errors * Math.Sqrt(bin.Sum(trial => trial.Probability * (1 - trial.Probability))));

    private static Trial Run(Setting setting, bool isDensity, int sample)
    {
        var seed = FirstSeed + (ulong)((2 * sample) + (isDensity ? 0 : 1));
        var truth = new SymmetryTruth(setting.Manifold, setting.Symmetry, isSymmetric: sample % 2 == 0, seed);
        var points = isDensity ? truth.Density() : truth.Values();
        var verdict = Estimate.Bayes(Decomposition.Of(points, setting.Symmetry, 2).Ok()).Ok().Verdict!;
        var asymmetry = truth.Asymmetry(isDensity);
        return new(truth.IsSymmetric, verdict.Probability, verdict.AsymmetryLower <= asymmetry && asymmetry <= verdict.AsymmetryUpper);
    }

    /// <summary>Half of the samples have the symmetry, as the default prior expects.</summary>
    internal sealed record Setting(string Name, Manifold Manifold, Symmetry Symmetry, int Samples);

    private sealed record Trial(bool IsSymmetric, double Probability, bool IsCovered);
}
