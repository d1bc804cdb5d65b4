using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>
/// Sobolev tests of points in named blocks, on any manifold. Each statistic is a function of sums whose terms have mean zero under
/// its hypothesis. The p-value comes from moving whole blocks by the group where <see cref="BlockMoves"/> can, and otherwise from
/// flipping the signs of the blocks' sums, which holds as the blocks grow many.
/// </summary>
internal sealed class BlockTests(Points points, BlockEffect effect, BlockMoves moves, TestOptions options)
{
    private const int SphereDegree = 16,
        FunctionsElsewhere = 300;

    // More groups of blocks than this add next to no power.
    private const int MostGroups = 1024;

    // The circle's distribution function is compared with the uniform one at so many angles.
    private const int CircleBins = 720;

    private Manifold Manifold => points.Manifold;

    // Statistics are stated for n / φ observations, so that they read as those of independent points.
    private double Variance => effect.Index.Census.SquaredWeight * effect.Clumping.Factor;

    public static Fin<ImmutableArray<TestResult>> Of(
        Points points,
        BlockEffect effect,
        ImmutableArray<Symmetry> symmetries,
        TestOptions options
    ) => BlockMoves.Of(points, effect.Index).Bind(moves => new BlockTests(points, effect, moves, options).Run(symmetries));

    private static double Weighed(double[] energies, Func<int, double> weight) =>
        Enumerable.Range(1, energies.Length - 1).Where(k => energies[k] > 0).Sum(k => weight(k) * energies[k]);

    private Fin<ImmutableArray<TestResult>> Run(ImmutableArray<Symmetry> symmetries) =>
        from basis in Manifold.IsSphere
            ? new Basis(Manifold, Symmetry.None, SphereDegree)
            : BasisSample.Lowest(Manifold, FunctionsElsewhere)
        from uniformity in Uniformity(basis)
        from classical in Manifold.Factors is [CircleFactor] && !points.IsPartlySeen ? OnCircle() : Array.Empty<TestResult>()
        let tested = Manifold.IsSphere ? new Basis(Manifold, Symmetry.None, SymmetryTest.Degree) : basis
        from symmetric in symmetries.Each(symmetry => OfSymmetry(tested, symmetry))
        from independence in new[] { options.Factor }.OfType<int>().Each(Independence)
        select uniformity.Concat(classical).Concat(symmetric).Concat(independence).ToImmutableArray();

    private Func<int, double> OmnibusWeight()
    {
        var counts = Manifold.Multiplicities();
        return Manifold.IsSphere ? UniformityTests.CramerVonMisesWeight : k => 1 / (k * k * counts[k]);
    }

    private IEnumerable<(string Name, Func<double[], double> Of)> UniformityStatistics(Basis basis)
    {
        (string, Func<double[], double>) Sobolev(string name, Func<int, double> weight) =>
            (name, energies => Weighed(energies, weight) / Variance);
        if (Manifold.IsSphere)
        {
            return UniformityTests.Weights(points.IsAxial).Select(test => Sobolev(test.Name, test.Weight));
        }
        var penalty = Math.Log(Math.Max(3, effect.Index.Census.EffectiveCount / effect.Clumping.Factor));
        var sizes = basis.Degrees.Distinct().Select(k => (Degree: k, Size: basis.Degrees.Count(own => own <= k))).ToArray();
        // Jupp (2008): the energy up to the degree that Schwarz's criterion chooses.
        double Chosen(double[] energies) =>
            sizes
                .Select(each => (Energy: energies.Take(each.Degree + 1).Sum() / Variance, each.Size))
                .MaxBy(upTo => upTo.Energy - (penalty * upTo.Size))
                .Energy;
        return
        [
            .. sizes
                .Where(each => each.Degree == 1 || (each.Degree == 2 && Manifold.Factors is [HypersphereFactor]))
                .Select(each => Sobolev(each.Degree == 1 ? "rayleigh" : "bingham", k => k == each.Degree ? 1 : 0)),
            Sobolev("sobolev", OmnibusWeight()),
            ("data_driven", Chosen),
        ];
    }

    private Fin<TestResult[]> Uniformity(Basis basis)
    {
        var tests = UniformityStatistics(basis).ToArray();
        double[] Statistics(double[] energies) => Array.ConvertAll(tests, test => test.Of(energies));
        Matrix Excess(PointBatch chunk, double[] expected)
        {
            var values = basis.At(chunk.Coordinates);
            return Matrix.Of(basis.Count, chunk.Count, (i, row) => values[i, row] - expected[i]);
        }
        var moved = moves.Energies(Symmetry.Uniform, basis);
        return from expected in points.IsPartlySeen
                ? points.Footprint().Map(footprint => basis.Sums(footprint.Nodes, footprint.Weights))
                : new double[basis.Count]
               from results in Judged(
                   [.. tests.Select(test => test.Name)],
                   basis.Count,
                   chunk => Excess(chunk, expected),
                   sums => Statistics(basis.Energies(sums)),
                   moved is null ? null : (_, random) => Statistics(moved(random))
               )
               select results;
    }

    private Fin<TestResult[]> OnCircle()
    {
        static Matrix Bins(PointBatch chunk)
        {
            var bins = Spans.Generate(chunk.Count, row => (int)(CircleBins * CircleTests.Share(chunk.X[row], chunk.Y[row])));
            return Matrix.Of(CircleBins, chunk.Count, (bin, row) => (bins[row] % CircleBins == bin ? 1 : 0) - (1.0 / CircleBins));
        }
        var census = effect.Index.Census;
        return Judged(
            [.. CircleTests.Names],
            CircleBins,
            Bins,
            sums =>
                CircleTests.OfExcess(
                    Array.ConvertAll(sums, sum => sum / census.TotalWeight),
                    census.EffectiveCount / effect.Clumping.Factor
                )
        );
    }

    private Fin<TestResult> OfSymmetry(Basis basis, Symmetry symmetry) =>
        from placed in Placed(symmetry)
        from results in points.IsPartlySeen ? AmongImages(basis, placed) : OutsideInvariants(basis, placed)
        select results[0] with
        {
            Symmetry = placed,
            IsAxisFitted = symmetry.IsFree,
        };

    // A free pose minimises the statistic, so the p-value errs upward.
    private Fin<Symmetry> Placed(Symmetry symmetry) =>
        symmetry.IsFree
            ? points
                .Moments(SymmetryTest.Degree)
                .Map(moments =>
                    Decomposition.Placed(symmetry, Spans.Multiplied(SymmetryTest.Roots(points.IsAxial), moments.Means.Values))
                )
            : symmetry;

    private Fin<TestResult[]> OutsideInvariants(Basis basis, Symmetry symmetry)
    {
        const double Rounding = 1e-12;
        var (invariant, weight) = (new Basis(Manifold, symmetry, basis.Degree), OmnibusWeight());
        Matrix Both(PointBatch chunk)
        {
            var values = new Matrix(basis.Count + invariant.Count, chunk.Count);
            basis.At(chunk.Coordinates).CopyTo(values.Slice(..basis.Count, ..));
            if (invariant.Count > 0)
            {
                invariant.At(chunk.Coordinates).CopyTo(values.Slice(basis.Count.., ..));
            }
            return values;
        }
        // Moving the blocks leaves the invariant sums as they are.
        double[] Statistic(double[] energies, double[] sums)
        {
            var (whole, kept) = (Weighed(energies, weight), Weighed(invariant.Energies(sums.AsSpan(basis.Count)), weight));
            return [whole - kept > Rounding * whole ? (whole - kept) / Variance : 0];
        }
        var moved = moves.Energies(symmetry, basis);
        return Judged(
            [$"symmetry_{symmetry.Name}"],
            basis.Count + invariant.Count,
            Both,
            sums => Statistic(basis.Energies(sums), sums),
            moved is null ? null : (sums, random) => Statistic(moved(random), sums)
        );
    }

    private Fin<TestResult[]> AmongImages(Basis basis, Symmetry symmetry)
    {
        var (orbits, weight) = (new OrbitTest(points, effect.Index.Census, symmetry, basis, []), OmnibusWeight());
        return Judged(
            [$"symmetry_{symmetry.Name}"],
            basis.Count,
            chunk => orbits.Residuals(chunk, options.Seed),
            sums => [Weighed(basis.Energies(sums), weight) / Variance]
        );
    }

    private Fin<TestResult> Independence(int factor) =>
        from terms in IndependenceTest.Products(points, factor)
        from results in Judged(["independence"], terms.Length, terms.Of, sums => [Spans.SumOfSquares(sums) / Variance])
        select results[0] with
        {
            Factor = factor,
        };

    /// <param name="names">Of the statistics.</param>
    /// <param name="length">The number of terms.</param>
    /// <param name="termsOf">terms x rows.</param>
    /// <param name="statistics">From the terms' sums.</param>
    /// <param name="moved">From the observed sums, the statistics after moving each block; null to flip signs.</param>
    private Fin<TestResult[]> Judged(
        string[] names,
        int length,
        Func<PointBatch, Matrix> termsOf,
        Func<double[], double[]> statistics,
        Func<double[], SplitMix, double[]>? moved = null
    )
    {
        var groups = Math.Min(effect.Index.Count, Math.Min(MostGroups, BlockSums.MostCells / 4 / length));
        TestResult[] Results(Matrix byGroup)
        {
            double[] Signed(Func<double> sign)
            {
                var sums = new double[length];
                for (var group = 0; group < groups; group++)
                {
                    Spans.AddScaled(sums, sign(), byGroup.Row(group));
                }
                return sums;
            }
            var total = Signed(() => 1);
            var observed = statistics(total);
            var chances = Calibration.PValues(
                observed,
                options,
                random => moved?.Invoke(total, random) ?? statistics(Signed(() => random.Uniform() < 0.5 ? -1 : 1))
            );
            return Spans.Generate(
                names.Length,
                i => new TestResult(names[i], observed[i], chances[i], PValueMethod.Randomisation)
            );
        }
        return BlockSums.Of(points, effect.Index, groups, length, termsOf).Map(Results);
    }
}
