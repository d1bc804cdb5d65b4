using Zonal.Numerics;

namespace Zonal.Benchmarks;

internal sealed class ClumpCalibration : IBenchmark
{
    private const int Samples = 100,
        TiltedSamples = 60;

    private const ulong FirstSeed = 8_000_000;

    private enum Sites
    {
        Independent,
        Unnamed,
        Named,
    }

    public string Name => "calibration/clumps";

    public string Summary => "How often an exact symmetry is rejected, and a tilt found, with clumps and without.";

    public bool Run(TextWriter output)
    {
        output.WriteLine("| Points | Symmetric: `bayes` rejects | `test` rejects | Tilted: `bayes` rejects | `test` rejects |");
        output.WriteLine("|---|---|---|---|---|");
        return !Array.ConvertAll(Enum.GetValues<Sites>(), kind => Row(kind, output)).Contains(false);
    }

    private static bool Row(Sites kind, TextWriter output)
    {
        var symmetric = Workers.Map(Samples, sample => Rejects(Symmetric(kind, FirstSeed + (ulong)sample)));
        var tilted = Workers.Map(TiltedSamples, sample => Rejects(Tilted(kind, FirstSeed + (ulong)(Samples + sample))));
        var (bayes, test) = (symmetric.Count(each => each.Bayes), symmetric.Count(each => each.Test));
        var found = tilted.Count(each => each.Bayes);
        output.WriteLine(
            $"| {kind} | {bayes} of {Samples} | {test} of {Samples} | {found} of {TiltedSamples} "
                + $"| {tilted.Count(each => each.Test)} of {TiltedSamples} |"
        );
        return bayes <= 0.05 * Samples && test <= 0.08 * Samples && found >= 0.9 * TiltedSamples;
    }

    private static (bool Bayes, bool Test) Rejects(Points points)
    {
        var decomposition = Decomposition.Of(points, Symmetry.Axial).Ok();
        var test = Significance.Of(decomposition).Ok().Tests.First(each => each.Symmetry is not null);
        return (Estimate.Bayes(decomposition).Ok().Verdict!.Probability < 0.05, test.PValue <= 0.05);
    }

    // From 30 to 1,000 sites of a random density.
    private static Points Symmetric(Sites kind, ulong seed)
    {
        var random = new SplitMix(~seed);
        var truth = new SymmetryTruth(Manifold.Sphere, Symmetry.Axial, isSymmetric: true, seed);
        var sites = truth.Draw((int)LogUniform(random, 30, 1000));
        return Sampled(kind, Array.ConvertAll(sites, site => new Direction(site[0], site[1], site[2])), random);
    }

    // 200 sites of exp(-3z² + 0.7x).
    private static Points Tilted(Sites kind, ulong seed)
    {
        var random = new SplitMix(seed);
        bool IsKept(Direction point) => Math.Log(random.Uniform()) < (-3 * point.Z * point.Z) + (0.7 * (point.X - 1));
        return Sampled(kind, [.. Enumerable.Range(0, int.MaxValue).Select(_ => Truth.Uniform(random)).Where(IsKept).Take(200)], random);
    }

    // Each site has the same number of samples, from 2 to 50, uniform within a radius from 0.1° to 3°. The rows are shuffled.
    private static Points Sampled(Sites kind, Direction[] sites, SplitMix random)
    {
        if (kind == Sites.Independent)
        {
            return Points.Of(sites).Ok();
        }
        var (size, radius) = ((int)LogUniform(random, 2, 51), LogUniform(random, 0.1, 3));
        Direction Offset() => Direction.FromLonLat(360 * random.Uniform(), 90 - (radius * Math.Sqrt(random.Uniform())));
        var rows = Spans
            .Generate(sites.Length * size, i => (Site: i / size, Point: sites[i / size].Carry(Offset()), Order: random.Uniform()))
            .OrderBy(row => row.Order)
            .ToArray();
        var points = Points.Of(rows.Select(row => row.Point)).Ok();
        return kind == Sites.Named ? points.WithBlocks(rows.Select(row => row.Site)).Ok() : points;
    }

    private static double LogUniform(SplitMix random, double least, double most) =>
        least * Math.Pow(most / least, random.Uniform());
}
