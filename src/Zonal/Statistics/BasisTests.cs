using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>Sobolev tests of uniformity and of a symmetry, from the eigenfunctions of any manifold.</summary>
internal static class BasisTests
{
    private const int MostSimulated = 300;

    public static Fin<TestResult[]> Uniformity(BasisSample sample, TestOptions options)
    {
        var (basis, count, isCircle) = (
            sample.Basis,
            sample.Census.EffectiveCount / sample.Clumping.Factor,
            sample.Basis.Manifold.Factors is [CircleFactor]
        );
        int[] degrees = [.. basis.Degrees.Distinct()];
        double[] Only(int degree) => Array.ConvertAll(basis.Degrees, k => k == degree ? 1.0 : 0);
        var hasBingham = basis.Manifold.Factors is [HypersphereFactor] && degrees.Contains(2);
        (string Name, double[] Roots)[] tests =
        [
            .. from k in degrees where k == 1 || (k == 2 && hasBingham) select (k == 1 ? "rayleigh" : "bingham", Only(k)),
            ("sobolev", BasisSample.Roots(basis)),
        ];
        var (each, sizes) = (
            Array.ConvertAll(degrees, Only),
            Array.ConvertAll(degrees, k => (double)basis.Degrees.Count(own => own <= k))
        );
        var penalty = Math.Log(Math.Max(count, 3));

        // Jupp (2008): the energy up to the degree that Schwarz's criterion chooses.
        double Chosen(double[] sums)
        {
            var total = 0.0;
            return Array
                .ConvertAll(each, roots => total += sample.Energy(roots, sums))
                .Index()
                .MaxBy(upTo => upTo.Item - (penalty * sizes[upTo.Index]))
                .Item;
        }
        double[] Statistics(double[] sums) => [.. tests.Select(test => sample.Energy(test.Roots, sums)), Chosen(sums)];

        // The first degree's tail, plus a bound on the chance that each later one is chosen and gives as much.
        double Bound(double energy) =>
            Math.Min(
                1,
                sizes
                    .Select(
                        (size, i) => Math.Min(Tail(size, energy), i == 0 ? 1 : Tail(size - sizes[0], penalty * (size - sizes[0])))
                    )
                    .Sum()
            );
        double[] Limits(double[] observed) =>
            [
                .. tests.Select(
                    (test, i) =>
                        new WeightedChiSquare([
                            .. test
                                .Roots.Where(root => root > 0)
                                .CountBy(root => root * root)
                                .Select(term => (term.Key, (double)term.Value)),
                        ]).Tail(observed[i])
                ),
                Bound(observed[tests.Length]),
                .. isCircle ? CircleTests.Chances(observed[^2..], count) : [],
            ];
        double[] Uniform(SplitMix random)
        {
            var drawn = Array.ConvertAll(sample.Some, point => point with { Point = basis.Manifold.Uniform(random) });
            return
            [
                .. Statistics(sample.SumsOver(Array.ConvertAll(drawn, point => point.Point))),
                .. isCircle ? CircleTests.Statistics(drawn, count) : [],
            ];
        }
        var simulated = sample is { IsSmall: true, IsMovable: true, Some.Length: <= MostSimulated };
        string[] names = [.. tests.Select(test => test.Name), "data_driven", .. isCircle ? CircleTests.Names : []];
        return (
            !isCircle ? Outcomes.Ok(Array.Empty<double>())
            : sample.IsHeld ? Outcomes.Ok(CircleTests.Statistics(sample.Some, count))
            : CircleTests.Statistics(sample.Points, count)
        ).Map(classical =>
        {
            double[] observed = [.. Statistics(sample.Sums), .. classical];
            var chances = simulated ? Calibration.PValues(observed, options, Uniform) : Limits(observed);
            return Spans.Generate(
                names.Length,
                i => new TestResult(
                    names[i],
                    observed[i],
                    chances[i],
                    simulated ? PValueMethod.MonteCarlo : PValueMethod.Asymptotic
                )
            );
        });
    }

    /// <summary>The statistic is the energy outside the invariant functions, which moving the points by the group leaves as they are.</summary>
    public static Fin<TestResult> OfSymmetry(BasisSample sample, Symmetry symmetry, TestOptions options)
    {
        var (manifold, roots) = (sample.Basis.Manifold, BasisSample.Roots(sample.Basis));
        var (invariant, move) = (new Basis(manifold, symmetry, sample.Basis.Degree), Mover(manifold, symmetry));
        return sample
            .Points.Sum(invariant.Count, batch => invariant.Sums(batch.Coordinates, batch.Weights))
            .Map(total =>
            {
                var (whole, kept) = (sample.Energy(roots, sample.Sums), sample.Energy(BasisSample.Roots(invariant), total.Sums));
                var statistic = whole - kept > 1e-12 * whole ? whole - kept : 0;
                double[] Draw(SplitMix random) =>
                    [
                        Math.Max(
                            0,
                            sample.Energy(roots, sample.SumsOver(Array.ConvertAll(sample.Some, each => move(each.Point, random))))
                                - kept
                        ),
                    ];
                var (method, chance) = sample.IsMovable
                    ? (PValueMethod.Randomisation, Calibration.PValues([statistic], options, Draw)[0])
                    : (PValueMethod.Asymptotic, Limit(sample, roots, move, new((ulong)options.Seed)).Tail(statistic));
                return new TestResult($"symmetry_{symmetry.Name}", statistic, chance, method) { Symmetry = symmetry };
            });
    }

    private static double Tail(double freedom, double x) => new WeightedChiSquare([(1, freedom)]).Tail(x);

    /// <summary>As <see cref="Manifold.Moved"/>, with the groups' elements listed once.</summary>
    public static Func<double[], SplitMix, double[]> Mover(Manifold manifold, Symmetry symmetry)
    {
        var parts = manifold
            .ByFactor(symmetry)
            .Select(
                (own, i) =>
                    (Own: own, Factor: manifold.Factors[i], Span: manifold.Span(i), Elements: manifold.Factors[i].Elements(own))
            )
            .ToArray();
        return (point, random) =>
            [
                .. parts.SelectMany(part =>
                    part.Elements.Count > 0 && part.Own.Group != SymmetryGroup.Uniform
                        ? part.Elements[(int)(random.Uniform() * part.Elements.Count)](point[part.Span])
                        : part.Factor.Moved(part.Own, point[part.Span], random)
                ),
            ];
    }

    // The residual sums tend to a Gaussian. Two independent moves of one point differ by twice its share of the covariance.
    private static WeightedChiSquare Limit(
        BasisSample sample,
        double[] roots,
        Func<double[], SplitMix, double[]> move,
        SplitMix random
    )
    {
        const int Rounds = 16;
        var (covariance, total) = (new Matrix(roots.Length, roots.Length), sample.Some.Sum(each => each.Weight * each.Weight));
        foreach (var chunk in Enumerable.Repeat(sample.Some, Rounds).SelectMany(all => all).Chunk(256))
        {
            Matrix Moved() =>
                sample.Basis.At(
                    PointBatch.Columns(Array.ConvertAll(chunk, each => move(each.Point, random)), sample.Basis.Manifold.Width)
                );
            var (first, second) = (Moved(), Moved());
            var gaps = Matrix.Of(roots.Length, chunk.Length, (i, j) => roots[i] * chunk[j].Weight * (first[i, j] - second[i, j]));
            Product.Add(covariance, 0.5 / Rounds / total, gaps, gaps.Transposed);
        }
        return new([.. BasisSample.Variances(covariance).Select(value => (value, 1.0))]);
    }
}
