using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>
/// The series by generalised least squares, with a random offset for each block. If an offset has γ times a row's variance, the
/// normal equations lose γ / (1 + γ m) times the products of each block's sums, where m is the block's weight. The γ of greatest
/// evidence is used.
/// </summary>
internal sealed class SharedErrors
{
    // Each pose of a free axis takes a pass, so up to this many rows are held.
    private const int MostHeld = 200_000;

    // The search for γ runs from an effect of 1% on a block's mean to this, and stops within this distance in its log.
    private const double LeastEffect = 0.01,
        LargestRatio = 1e5,
        Tolerance = 0.2;

    private readonly Points coded;
    private readonly BlockIndex index;
    private readonly double[] sizes;
    private readonly LinearSample plain;
    private readonly Space space;

    private SharedErrors(Points coded, BlockIndex index, double[] sizes, LinearSample plain)
    {
        var levels = Levels.Of(coded.Manifold, Symmetry.None);
        var finest = levels.Highest((double)BlockSums.MostCells / index.Count, levels.Schedule[^1]);
        (this.coded, this.index, this.sizes, space) = (coded, index, sizes, Space.Of(coded, Rotation.Identity));
        this.plain = plain with { Sites = null, FinestDegree = Math.Max(1, finest) };
    }

    /// <param name="points">With values and blocks.</param>
    /// <param name="index">Of those points.</param>
    /// <param name="sizes">Each block's weight, where that of the average row is 1.</param>
    /// <param name="symmetries">To weigh.</param>
    /// <param name="options">Of the fit.</param>
    public static Fin<BlockFit> Fit(
        Points points,
        BlockIndex index,
        double[] sizes,
        ImmutableArray<Symmetry> symmetries,
        BayesOptions options
    ) =>
        from _ in Outcomes.Require(
            options.Errors != ErrorKind.Student,
            "`errors=student` needs blocks that each lie at one site, with one set of covariates; leave out `errors` or `block`"
        )
        from coding in CovariateCoding.Of(points)
        from coded in Held(coding.Apply(points), index)
        from plain in LinearSample.Of(coded)
        let model = new SharedErrors(coded, index, sizes, plain)
        from ratio in model.LikeliestRatio(options.Degree)
        from fit in RegressionFitter.Fit(points, coding, model.Sample(ratio, model.Sums), symmetries, options)
        let own = Math.Pow(fit.Diagnostic("noise_sd"), 2) / model.Rescaling(ratio)
        select new BlockFit(fit, ratio * own, own);

    private static Fin<Points> Held(Points points, BlockIndex index) =>
        index.Census.Count > MostHeld
            ? points
            : points.Batches.Collect().Map(batches => points with { Batches = Flow.Of(batches.AsEnumerable()) });

    // Normal equations scale their weights to sum to the count.
    private double Rescaling(double ratio) => plain.Count / sizes.Sum(size => size / (1 + (ratio * size)));

    // Under the general model, with the first degree of its schedule. Finer structure can only add to the ratio.
    private Fin<double> LikeliestRatio(int? fixedDegree)
    {
        var degree = Math.Min(plain.FinestDegree, fixedDegree ?? Levels.Of(coded.Manifold, Symmetry.None).Schedule[0]);
        var sums = new Memoised<int, Matrix>(own => Sums(Symmetry.None, own));
        Fin<double> LogEvidence(double ratio)
        {
            var logDeterminant = sizes.Sum(size => Math.Log(1 + (ratio * size))) - (plain.Count * Math.Log(Rescaling(ratio)));
            return RegressionFitter
                .Weigh(Sample(ratio, (_, own) => sums[own]), [], 0, degree)
                .Map(average => average.Hypotheses[^1].LogEvidence - (logDeterminant / 2));
        }
        var least = LeastEffect / sizes.Max();
        double Loss(double log) => -LogEvidence(Math.Exp(log)).IfFail(double.NegativeInfinity);
        return LogEvidence(least).Map(_ => Math.Exp(Search.Minimum(Loss, Math.Log(least), Math.Log(LargestRatio), Tolerance)));
    }

    private LinearSample Sample(double ratio, Func<Symmetry, int, Matrix> sumsOf)
    {
        SampleSums<LinearData> Linear(SampleSums<NormalEquations> sums) =>
            new(
                sums.Census,
                (symmetry, degree) =>
                    Generalised(sums.In(symmetry, degree), sumsOf(symmetry, degree), ratio)
                        .Linear(space.Invariant(symmetry, degree))
            )
            {
                MeanSquaredDensity = sums.MeanSquaredDensity,
            };
        return plain with { UpTo = (symmetry, degree) => space.NormalEquationsUpTo(symmetry, degree).Map(Linear) };
    }

    // blocks x terms: the covariates, the functions and the value. The rows were read whole before, so this pass cannot fail on them.
    private Matrix Sums(Symmetry symmetry, int degree)
    {
        var (subspace, covariates) = (space.Invariant(symmetry, degree), coded.Covariates.Length);
        var length = covariates + subspace.Degrees.Length + 1;
        Matrix Terms(PointBatch rows)
        {
            var terms = new Matrix(length, rows.Count);
            for (var j = 0; j < covariates; j++)
            {
                rows.Covariates[j].Numbers.CopyTo(terms.Row(j));
            }
            if (subspace.Degrees.Length > 0)
            {
                subspace.At(rows.Coordinates).CopyTo(terms.Slice(covariates..^1, ..));
            }
            rows.Values.CopyTo(terms.Row(length - 1));
            return terms;
        }
        return BlockSums.Of(coded, index, index.Count, length, Terms).ThrowIfFail();
    }

    private NormalEquations Generalised(NormalEquations rows, Matrix sums, double ratio)
    {
        double[] means = [.. rows.Means, rows.Mean];
        var (size, scale) = (1 + means.Length, rows.Count / index.Census.TotalWeight);
        // The products of 1, the terms less their means, and the value less its mean.
        var products = new Matrix(size, size);
        products[0, 0] = rows.Count;
        rows.Gram.CopyTo(products.Slice(1..^1, 1..^1));
        double[] last = [0, .. rows.Right, rows.Variation];
        last.CopyTo(products.Row(size - 1));
        var roots = Array.ConvertAll(sizes, weight => Math.Sqrt(ratio / (1 + (ratio * weight))));
        var centred = Matrix.Of(
            size,
            sizes.Length,
            (i, block) => roots[block] * (i == 0 ? sizes[block] : (scale * sums[block, i - 1]) - (sizes[block] * means[i - 1]))
        );
        Product.AddLower(products, -1, centred, centred.Transposed);
        var equations = NormalEquations.Centred(products, rows.Mean, rows.Count);
        return equations with { Means = Spans.Added(equations.Means, rows.Means), CovariateCount = rows.CovariateCount };
    }
}
