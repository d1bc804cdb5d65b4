using Zonal.Numerics;

namespace Zonal;

/// <summary>How many observations there are, and a few of them for drawing.</summary>
public sealed record Census
{
    internal const int PreviewSize = 1500;

    internal static readonly Error NoObservations = Error.New("there are no observations to work with");

    // The points of lowest hash are a uniform sample that merges in any grouping.
    private readonly (ulong Rank, Observation Point)[] preview;

    private Census(long count, double totalWeight, double squaredWeight, (ulong, Observation)[] preview) =>
        (Count, TotalWeight, SquaredWeight, this.preview) = (count, totalWeight, squaredWeight, preview);

    public long Count { get; }

    public double TotalWeight { get; }

    /// <summary>Kish's effective sample size: the count, if the weights are equal.</summary>
    public double EffectiveCount => TotalWeight * (TotalWeight / SquaredWeight);

    internal static Census Empty { get; } = new(0, 0, 0, []);

    internal double SquaredWeight { get; }

    internal IEnumerable<Observation> Preview => preview.Select(entry => entry.Point);

    public bool Equals(Census? other) =>
        (Count, TotalWeight, SquaredWeight) == (other?.Count, other?.TotalWeight, other?.SquaredWeight);

    public override int GetHashCode() => HashCode.Combine(Count, TotalWeight);

    /// <summary>For observations that were counted elsewhere.</summary>
    internal static Census OfCounts(double total) => new((long)Math.Round(total), total, total, []);

    /// <summary>As it was saved with a fit.</summary>
    internal static Census Restored(long count, double totalWeight, double squaredWeight, IEnumerable<Observation> preview) =>
        new(count, totalWeight, squaredWeight, [.. preview.Select((point, i) => ((ulong)i, point))]);

    internal static Census Of(PointBatch batch)
    {
        // Twice the share that is needed passes this cheap test, and only those are sorted.
        var threshold = batch.Count <= 2 * PreviewSize ? ulong.MaxValue : ulong.MaxValue / (ulong)batch.Count * 2 * PreviewSize;
        var candidates = new List<(ulong, Observation)>();
        for (var row = 0; row < batch.Count; row++)
        {
            var rank = SplitMix.Scramble(((ulong)batch.Origin.Part << 40) + (ulong)batch.Origin.Row(row));
            if (rank <= threshold)
            {
                candidates.Add((rank, Observation.Of(batch, row)));
            }
        }
        return batch.Weights is { } weights
            ? new(batch.Count, weights.Sum(), Spans.SumOfSquares(weights), Lowest([.. candidates]))
            : new(batch.Count, batch.Count, batch.Count, Lowest([.. candidates]));
    }

    internal Census With(Census other)
    {
        var bar = preview.Length < PreviewSize ? ulong.MaxValue : preview[^1].Rank;
        (ulong, Observation)[] entering = [.. other.preview.TakeWhile(entry => entry.Rank <= bar)];
        return new(
            Count + other.Count,
            TotalWeight + other.TotalWeight,
            SquaredWeight + other.SquaredWeight,
            entering.Length == 0 ? preview : Lowest([.. preview, .. entering])
        );
    }

    internal Fin<Unit> RequireObservations() =>
        Count == 0 && TotalWeight == 0 ? NoObservations
        : TotalWeight == 0 ? Error.New("every weight is zero; at least one must be positive")
        : Outcomes.Require(
            SquaredWeight is > 0 and < double.PositiveInfinity,
            "the weights are too large or too small to square; rescale them"
        );

    private static (ulong Rank, Observation Point)[] Lowest((ulong Rank, Observation Point)[] entries)
    {
        Array.Sort(Array.ConvertAll(entries, entry => entry.Rank), entries);
        return entries[..Math.Min(entries.Length, PreviewSize)];
    }
}
