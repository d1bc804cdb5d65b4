using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>Directions, each with an optional weight and value. They are streamed, so there may be any number.</summary>
public record Points : Sample
{
    internal Points(Flow<PointBatch> batches, Convention convention, bool isAxial, bool hasWeights, bool hasValues)
        : base(convention, isAxial, hasValues) => (Batches, HasWeights) = (batches, hasWeights);

    internal Points(Flow<PointBatch> batches, Manifold manifold, bool hasWeights, bool hasValues)
        : base(manifold, hasValues) => (Batches, HasWeights) = (batches, hasWeights);

    public bool HasWeights { get; internal init; }

    /// <summary>The names of what was recorded beside each value, for a regression to allow for.</summary>
    public ImmutableArray<string> Covariates { get; internal init; } = [];

    /// <summary>Whether each point names its block. Points of one block may depend on one another, and blocks are independent.</summary>
    public bool HasBlocks { get; internal init; }

    /// <summary>Those of the covariates that hold categories.</summary>
    internal ImmutableArray<string> Categorical { get; init; } = [];

    /// <summary>Columns of the points' table that no method reads, and that every table with a row for each point repeats.</summary>
    internal ImmutableArray<IKeptColumn> Kept { get; init; } = [];

    internal Flow<PointBatch> Batches { get; init; }

    /// <summary>Points from memory. Weights are relative: scaling them all changes nothing.</summary>
    public static Fin<Points> Of(
        IEnumerable<Direction> directions,
        IEnumerable<double>? weights = null,
        IEnumerable<double>? values = null,
        bool axial = false
    )
    {
        Direction[] points = [.. axial ? directions.Select(point => point.AsAxis) : directions];
        double[]? weightArray = weights?.ToArray(),
            valueArray = values?.ToArray();
        var batches = Flow.Batches(points.Length)
            .Select(rows => new PointBatch(
                Origin.InMemory(rows),
                PointBatch.Columns(points[rows]),
                weightArray?[rows],
                valueArray?[rows]
            ));
        return from _ in Outcomes.Require(
                !points.Contains(default),
                "`default(Direction)` is no direction; use `Direction.FromLonLat`"
            )
               from __ in OneEach(weightArray, points.Length, "weight", weight => weight >= 0, "finite and not negative")
               from ___ in OneEach(valueArray, points.Length, "value", _ => true, "finite")
               select new Points(Flow.Of(batches.ToArray()), Convention.LonLat, axial, weights is not null, values is not null);
    }

    /// <summary>Points on any manifold, each with its <see cref="Manifold.Width"/> coordinates. Each factor's vector is scaled to length 1.</summary>
    public static Fin<Points> On(
        Manifold manifold,
        IEnumerable<IReadOnlyList<double>> coordinates,
        IEnumerable<double>? weights = null,
        IEnumerable<double>? values = null
    ) =>
        from points in coordinates.Each(point => manifold.Normalised([.. point]))
        let numbers = (Weights: weights?.ToArray(), Values: values?.ToArray())
        from _ in OneEach(numbers.Weights, points.Length, "weight", weight => weight >= 0, "finite and not negative")
        from __ in OneEach(numbers.Values, points.Length, "value", _ => true, "finite")
        let batches = Flow.Batches(points.Length)
            .Select(rows => new PointBatch(
                Origin.InMemory(rows),
                PointBatch.Columns(points[rows], manifold.Width),
                numbers.Weights?[rows],
                numbers.Values?[rows]
            ))
        select new Points(Flow.Of(batches.ToArray()), manifold, weights is not null, values is not null);

    /// <summary>Every point, in memory; for the sphere only.</summary>
    public Fin<ImmutableArray<Observation>> Collect() =>
        Manifold
            .RequireSphere("`Collect`")
            .Bind(_ => Batches.Collect())
            .Map(batches =>
                batches
                    .SelectMany(batch => Enumerable.Range(0, batch.Count).Select(row => Observation.Of(batch, row)))
                    .ToImmutableArray()
            );

    public override Fin<Moments> Moments(int degree) =>
        from _ in Manifold.RequireSphere("a series of spherical harmonics")
        from total in Sum(new PointSums([new(degree)], 0, batch => new([batch.Weights], [])), $"moments {degree}")
        select new Moments(
            HarmonicSeries.Of(
                degree,
                (k, m) => IsAxial && k % 2 == 1 ? 0 : total.Sums[HarmonicIndex.Of(k, m)] / total.Census.TotalWeight
            ),
            total.Census
        );

    /// <summary>The same rows at other places, with all that they carry but an exposure.</summary>
    internal Points MovedTo(Manifold manifold, Flow<PointBatch> batches) =>
        new(batches, manifold, HasWeights, HasValues)
        {
            HasCounts = HasCounts,
            HasBlocks = HasBlocks,
            Covariates = Covariates,
            Categorical = Categorical,
            Kept = Kept,
        };

    /// <summary>The weighted mean of each function of a basis.</summary>
    internal Fin<(double[] Means, Census Census)> Means(Basis basis) =>
        Sum(basis.Count, batch => basis.Sums(batch.Coordinates, batch.Weights), $"means {basis}")
            .Map(total => (Array.ConvertAll(total.Sums, sum => sum / total.Census.TotalWeight), total.Census));

    /// <summary>One pass that adds up a vector for each batch and takes the census. Fails if there is nothing to sum.</summary>
    /// <param name="length">Of the vector.</param>
    /// <param name="sumsOf">A batch's vector.</param>
    /// <param name="label">Names what is summed, with every number that it depends on, so that each file's share can be cached.</param>
    internal Fin<(double[] Sums, Census Census)> Sum(int length, Func<PointBatch, double[]> sumsOf, string? label = null) =>
        Sum(new PointSums([], length, batch => new([], sumsOf(batch))), label);

    /// <summary>The same with sums of harmonics, which are transformed once for each file.</summary>
    internal Fin<(double[] Sums, Census Census)> Sum(PointSums sums, string? label)
    {
        var name = sums.Length == 0 ? "census" : label;
        var pass =
            name is not null && sums.Length <= IPartSums.LongestKept && Batches.PartSums is { } cached
                ? cached.Total(name, part => sums.Over(new([Batches.Parts[part]])), PointSums.Merge)
                : sums.Over(Batches);
        return from total in pass
               from _ in total.Census.RequireObservations()
               select HasCounts ? (total.Sums, total.Census.AsCounts()) : total;
    }

    internal static Fin<Unit> OneEach(double[]? numbers, int count, string noun, Func<double, bool> allowed, string rule) =>
        numbers is null ? Outcomes.Done
        : numbers.Length != count
            ? Error.New($"there are {Wording.Counted(numbers.Length, noun)} for {Wording.Counted(count, "direction")}")
        : Array.FindIndex(numbers, number => !(double.IsFinite(number) && allowed(number))) is >= 0 and var bad
            ? Error.New($"the {noun} at index {bad} is {Wording.Exact(numbers[bad])}; it must be {rule}")
        : Outcomes.Done;
}

/// <summary>One point, with its weight (1 if none was given) and its value (NaN if none was given).</summary>
public readonly record struct Observation(Direction Direction, double Weight, double Value)
{
    internal static Observation Of(PointBatch batch, int row) =>
        new(batch[row], batch.Weight(row), batch.Values?[row] ?? double.NaN);
}
