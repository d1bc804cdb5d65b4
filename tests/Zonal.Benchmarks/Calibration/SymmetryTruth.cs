using MathNet.Numerics.Statistics;
using Zonal.Numerics;

namespace Zonal.Benchmarks;

/// <summary>
/// A function drawn at random, to serve as a log-density or a regression function. It is made of bumps and hollows, and so does
/// not come from the prior that `bayes` uses.
/// </summary>
internal sealed class SymmetryTruth
{
    // The mean over this many turns stands for that over all. It differs by under 1e-10 for bumps of these widths.
    private const int Turns = 24;

    private const int Probes = 6000,
        OrbitPoints = 60_000;

    private readonly Manifold manifold;
    private readonly Symmetry symmetry;
    private readonly SplitMix random;
    private readonly double[][] probes;
    private readonly Func<double[], double> function;

    /// <summary>
    /// A symmetric one has a standard deviation from 0.4 to 1.2. Half of the others are such a function before it was averaged
    /// over the group. The rest are symmetric but for a broad departure, whose deviation is from 0.1 to 0.8.
    /// </summary>
    public SymmetryTruth(Manifold manifold, Symmetry symmetry, bool isSymmetric, ulong seed)
    {
        (this.manifold, this.symmetry, IsSymmetric, random) = (manifold, symmetry, isSymmetric, new(seed));
        probes = Spans.Generate(Probes, _ => manifold.Uniform(random));
        var (structure, size) = (Bumps(mostConcentration: 6), LogUniform(0.4, 1.2));
        var symmetric = Scaled(Averaged(structure), size);
        var broad = Bumps(mostConcentration: 2);
        var kept = Averaged(broad);
        var departure = Scaled(point => broad(point) - kept(point), LogUniform(0.1, 0.8));
        function =
            isSymmetric ? symmetric
            : random.Uniform() < 0.5 ? Scaled(structure, size)
            : point => symmetric(point) + departure(point);
    }

    public bool IsSymmetric { get; }

    /// <summary>Independent points of the density.</summary>
    public double[][] Draw(int count)
    {
        var ceiling = probes.Max(function) + 0.3;
        return [.. Uniform().Where(point => Math.Log(random.Uniform()) < function(point) - ceiling).Take(count)];
    }

    /// <summary>From 100 to 1,000 of them.</summary>
    public Points Density() => Points.On(manifold, Draw(Size())).Ok();

    /// <summary>As many values at uniform sites, with noise whose deviation is from 0.5 to 2.</summary>
    public Points Values()
    {
        var noise = LogUniform(0.5, 2);
        double[][] sites = [.. Uniform().Take(Size())];
        return Points
            .On(manifold, sites, values: Array.ConvertAll(sites, site => function(site) + (noise * random.Normal())))
            .Ok();
    }

    /// <summary>The variance within the group's orbits over the whole variance, by Monte Carlo over whole orbits.</summary>
    public double Asymmetry(bool isDensity)
    {
        if (IsSymmetric)
        {
            return 0;
        }
        double At(double[] point) => isDensity ? Math.Exp(function(point)) : function(point);
        var orbit = Orbit();
        var starts = HaltonPoints.On(manifold, 0, OrbitPoints / orbit(probes[0]).Length);
        var values = Array.ConvertAll(starts, start => Array.ConvertAll(orbit(start), At));
        return values.Average(each => each.PopulationVariance()) / values.SelectMany(each => each).PopulationVariance();
    }

    private int Size() => (int)LogUniform(100, 1000);

    private double LogUniform(double least, double most) => least * Math.Pow(most / least, random.Uniform());

    private IEnumerable<double[]> Uniform() => Enumerable.Range(0, int.MaxValue).Select(_ => manifold.Uniform(random));

    private Func<double[], double> Scaled(Func<double[], double> raw, double deviation)
    {
        var scale = deviation / probes.Take(Probes / 4).Select(raw).StandardDeviation();
        return point => scale * raw(point);
    }

    private Func<double[], double> Bumps(double mostConcentration)
    {
        var bumps = Spans.Generate(
            2 + (int)(4 * random.Uniform()),
            _ => (Centre: manifold.Uniform(random), Concentration: LogUniform(0.5, mostConcentration), Height: random.Normal())
        );
        // For rotations, this is the cosine of the angle between them.
        double Closeness(double[] point, double[] centre) =>
            manifold.Factors[0].IsProjective
                ? (2 * Math.Pow(Spans.Dot(point, centre), 2)) - 1
                : Spans.Dot(point, centre) - (manifold.Factors.Length - 1);
        return point => bumps.Sum(bump => bump.Height * Math.Exp(bump.Concentration * (Closeness(point, bump.Centre) - 1)));
    }

    private Func<double[], double> Averaged(Func<double[], double> raw)
    {
        var orbit = Orbit();
        return point => orbit(point).Average(raw);
    }

    private Func<double[], double[][]> Orbit()
    {
        var finite = symmetry == Symmetry.Axial ? Symmetry.Cyclic(Turns) : symmetry;
        var acting = Array.FindIndex(manifold.ByFactor(finite), own => own != Symmetry.None);
        var (elements, span) = (manifold.Factors[acting].Elements(finite), manifold.Span(acting));
        double[] Moved(double[] point, Func<double[], double[]> element) =>
            [.. point[..span.Start], .. element(point[span]), .. point[span.End..]];
        return point => [.. elements.Select(element => Moved(point, element))];
    }
}
