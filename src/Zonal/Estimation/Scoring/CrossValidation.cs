using Zonal.Numerics;

namespace Zonal;

/// <summary>K-fold cross-validation. It needs only a fit's values at points, and so holds on any manifold.</summary>
internal sealed class CrossValidation(Points points, (string Name, Func<Points, Fin<Fit>> Fit)[] estimators, ScoreOptions options)
{
    public Fin<Scores> Run() =>
        from _ in Outcomes.Require(
            options.Folds is >= 2 and <= ScoreOptions.MaxFolds,
            $"the folds must number from 2 to {ScoreOptions.MaxFolds}"
        )
        from __ in Outcomes.Require(estimators.Length > 0, "name at least one estimator to score")
        from dealt in Folds.Of(points, options)
            // Blocks and areas depend on every file, so no file's counts can be cached.
        from counts in points.Sum(options.Folds, batch => Counts(dealt, batch), dealt.Units == 0 ? $"folds {options}" : null)
        let empty = Array.IndexOf(counts.Sums, 0)
        from ___ in Outcomes.Require(
            empty < 0,
            $"fold {empty} of {options.Folds} has no observation; use fewer `folds`, or `seed=` to deal the rows at random"
        )
        from folds in Outcomes.Each(options.Folds, fold => Tallies(dealt, fold))
        select new Scores(
            !points.HasValues,
            Summarise(folds.Skip(1).Aggregate(folds[0], Merged)),
            [.. folds.Select((tallies, fold) => new FoldScores(fold, (long)counts.Sums[fold], Summarise(tallies)))]
        )
        {
            DealtAs =
                options.Areas is { } areas ? Wording.Counted(areas, "area")
                : points.HasBlocks ? Wording.Counted(dealt.Units, "block")
                : null,
        };

    private static (Tally Own, Tally Paired)[] Merged((Tally Own, Tally Paired)[] a, (Tally Own, Tally Paired)[] b) =>
        [.. a.Zip(b, (first, second) => (first.Own.With(second.Own), first.Paired.With(second.Paired)))];

    private static double[] Terms(Fit fit, PointBatch batch) =>
        batch.Values is { } values ? Array.ConvertAll(Spans.Subtracted(values, fit.Estimates(batch)), error => error * error)
        : fit.Surface is ParametricSurface sets ? sets.Mixture.Logs(batch.Coordinates)
        : fit.Surface is SmootherSurface kernel ? kernel.Logs(batch.Coordinates)
        : Array.ConvertAll(fit.Surface.Estimates(batch.Coordinates), density => Math.Log(Math.Max(0, density)));

    private double[] Counts(Folds dealt, PointBatch batch)
    {
        var (counts, folds) = (new double[options.Folds], dealt.Of(batch));
        for (var row = 0; row < batch.Count; row++)
        {
            counts[folds[row]] += points.HasCounts ? batch.Weight(row) : Math.Sign(batch.Weight(row));
        }
        return counts;
    }

    private Fin<(Tally Own, Tally Paired)[]> Tallies(Folds dealt, int fold) =>
        from fits in estimators.Each(estimator =>
            estimator
                .Fit(dealt.Training(fold))
                .Bind(fit =>
                    Outcomes
                        .Require(
                            fit.IsDensity != points.HasValues,
                            "a density cannot be scored on values, nor a regression without them"
                        )
                        .Map(_ => fit)
                )
                .Reworded(error => Error.New($"{Wording.Quoted(estimator.Name)} without fold {fold}: {error.Message}"))
        )
        let heldOut = dealt.HeldOut(fold)
        from offsets in LogMeans(fits, heldOut)
        let batches = heldOut.Batches.Select(batch => batch.Where(row => batch.Weight(row) > 0))
        from tallies in dealt.Units == 0
            ? batches.Fold(new (Tally, Tally)[fits.Length], batch => Tallies(Terms(fits, offsets, batch), batch), Merged)
            : ByUnit(dealt, batches, batch => Terms(fits, offsets, batch))
        select tallies;

    // For the standard errors, each block or area counts as one observation with its rows' weight and mean.
    private Fin<(Tally Own, Tally Paired)[]> ByUnit(Folds dealt, Flow<PointBatch> batches, Func<PointBatch, double[][]> termsOf)
    {
        KeyValuePair<int, (Tally Own, Tally Paired)[]>[] OfBatch(PointBatch batch)
        {
            var (terms, units) = (termsOf(batch), dealt.UnitsOf(batch));
            (Tally, Tally)[] OfRows(int[] rows) =>
                Tallies(Array.ConvertAll(terms, own => Array.ConvertAll(rows, row => own[row])), batch.Take(rows));
            return
            [
                .. Enumerable
                    .Range(0, batch.Count)
                    .GroupBy(row => units[row], (unit, rows) => KeyValuePair.Create(unit, OfRows([.. rows]))),
            ];
        }
        var totals = new SortedDictionary<int, (Tally Own, Tally Paired)[]>();
        void Add(KeyValuePair<int, (Tally Own, Tally Paired)[]>[] units)
        {
            foreach (var (unit, tallies) in units)
            {
                totals[unit] = totals.TryGetValue(unit, out var earlier) ? Merged(earlier, tallies) : tallies;
            }
        }
        return batches
            .Select(OfBatch)
            .ForEach(Add)
            .Map(_ =>
                totals
                    .Values.Select(unit => Array.ConvertAll(unit, each => (each.Own.AsOne(), each.Paired.AsOne())))
                    .Aggregate(new (Tally Own, Tally Paired)[estimators.Length], Merged)
            );
    }

    // Held-out points have the density e f / mean(e f), which is f over its mean under their footprint times that of a uniform f.
    private static Fin<double[]> LogMeans(ImmutableArray<Fit> fits, Points heldOut)
    {
        static double LogMean(Fit fit, Footprint footprint)
        {
            var densities = Surface.InChunks(footprint.Nodes, fit.Surface.Estimates);
            return Math.Log(Spans.Dot(footprint.Weights, Array.ConvertAll(densities, density => Math.Max(0, density))));
        }
        return heldOut.IsPartlySeen
            ? heldOut.Footprint().Map(footprint => fits.Select(fit => LogMean(fit, footprint)).ToArray())
            : new double[fits.Length];
    }

    private static double[][] Terms(ImmutableArray<Fit> fits, double[] offsets, PointBatch batch)
    {
        // A kernel form builds a matrix of points by sites.
        const int Chunk = 1024;
        PointBatch[] parts = [.. Enumerable.Range(0, batch.Count).Chunk(Chunk).Select(batch.Take)];
        return Spans.Generate(
            fits.Length,
            i => parts.SelectMany(part => Terms(fits[i], part)).Select(term => term - offsets[i]).ToArray()
        );
    }

    private (Tally Own, Tally Paired)[] Tallies(double[][] terms, PointBatch batch)
    {
        Tally Of(double[] own) => Tally.Of(own, batch, points.HasCounts);
        return Array.ConvertAll(terms, own => (Of(own), Of(Spans.Subtracted(own, terms[0]))));
    }

    // For values the delta method carries the error of a mean square to its root: √a - √b = (a - b) / (√a + √b).
    private ImmutableArray<Score> Summarise((Tally Own, Tally Paired)[] tallies)
    {
        double Value(int i) =>
            tallies[i].Own.Infinite > 0 && !points.HasValues ? double.NegativeInfinity
            : points.HasValues ? Math.Sqrt(tallies[i].Own.Mean)
            : tallies[i].Own.Mean;
        double Carried(Tally tally, double roots) => points.HasValues && tally.Error > 0 ? tally.Error / roots : tally.Error;
        return
        [
            .. tallies.Select(
                (tally, i) =>
                    new Score(
                        estimators[i].Name,
                        Value(i),
                        Carried(tally.Own, 2 * Value(i)),
                        i == 0 ? 0 : Value(i) - Value(0),
                        i == 0 ? 0 : Carried(tally.Paired, Value(i) + Value(0)),
                        points.HasValues ? 0 : tally.Own.Infinite
                    )
            ),
        ];
    }

    // Sums of 1, w, w², w t, w² t and w² t² over terms t with weights w.
    private readonly record struct Tally(
        long Count,
        long Infinite,
        double Weight,
        double Square,
        double Sum,
        double Cross,
        double Energy
    )
    {
        public double Mean => Sum / Weight;

        public double Error =>
            Infinite > 0 || Count < 2
                ? double.NaN
                : Math.Sqrt(Math.Max(0, Energy - (2 * Mean * Cross) + (Mean * Mean * Square)) * Count / (Count - 1)) / Weight;

        public static Tally Of(double[] terms, PointBatch batch, bool areCounts) =>
            terms
                .Select((term, row) => areCounts ? Repeated(term, batch.Weight(row)) : One(term, batch.Weight(row)))
                .Aggregate(default(Tally), (sum, next) => sum.With(next));

        public Tally AsOne() => One(Mean, Weight) with { Infinite = Infinite };

        public Tally With(Tally other) =>
            new(
                Count + other.Count,
                Infinite + other.Infinite,
                Weight + other.Weight,
                Square + other.Square,
                Sum + other.Sum,
                Cross + other.Cross,
                Energy + other.Energy
            );

        private static Tally Repeated(double term, double count) =>
            new(
                (long)count,
                double.IsFinite(term) ? 0 : (long)count,
                count,
                count,
                count * term,
                count * term,
                count * term * term
            );

        private static Tally One(double term, double weight) =>
            new(
                1,
                double.IsFinite(term) ? 0 : 1,
                weight,
                weight * weight,
                weight * term,
                weight * weight * term,
                Math.Pow(weight * term, 2)
            );
    }
}
