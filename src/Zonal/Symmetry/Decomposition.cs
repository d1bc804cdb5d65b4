using Zonal.Numerics;
using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>
/// One degree's energy, split by a symmetry. For a sample it is n times the sum of squared moments, so that
/// sampling noise alone gives each part about its dimension.
/// </summary>
public sealed record Energy(int Degree, double Invariant, double Residual, int InvariantDimension)
{
    public int ResidualDimension => (2 * Degree) + 1 - InvariantDimension;

    internal static ImmutableArray<Energy> Of(HarmonicSeries series, Symmetry symmetry, double scale)
    {
        var spaces = symmetry.Spaces(series.Degree);
        var invariant = spaces.Project(series.Values);
        var residual = (double[])series.Values.Clone();
        Spans.AddScaled(residual, -1, invariant);
        return
        [
            .. Enumerable
                .Range(1, series.Degree)
                .Select(k => new Energy(
                    k,
                    scale * Spans.SumOfSquares(invariant.AsSpan(HarmonicIndex.Span(k))),
                    scale * Spans.SumOfSquares(residual.AsSpan(HarmonicIndex.Span(k))),
                    spaces.Dimension(k)
                )),
        ];
    }
}

/// <summary>A sample with a symmetry to weigh, and its energy split by that symmetry.</summary>
public sealed record Decomposition : Sample
{
    internal const int DefaultDegree = 10;
    internal const int MaxDegree = 1000;

    private Decomposition(Sample data, Symmetry symmetry, Moments moments)
        : base(data.Convention, data.IsAxial, data.HasValues)
    {
        (Data, Symmetry, Census) = (data, symmetry, moments.Census);
        Energy = Zonal.Energy.Of(moments.Means, symmetry, moments.Census.EffectiveCount);
    }

    /// <summary>The points or the cells.</summary>
    public Sample Data { get; }

    public Symmetry Symmetry { get; }

    public Census Census { get; }

    /// <summary>From degree 1.</summary>
    public ImmutableArray<Energy> Energy { get; }

    public static Fin<Decomposition> Of(Sample sample, Symmetry symmetry, int degree = DefaultDegree) =>
        from _ in Outcomes.Require(degree is >= 1 and <= MaxDegree, $"the degree must be from 1 to {MaxDegree}")
        let data = Observed(sample)
        from moments in data.Moments(degree)
        select new Decomposition(data, symmetry, moments);

    public override Fin<Moments> Moments(int degree) => Data.Moments(degree);

    internal static Sample Observed(Sample sample) => sample is Decomposition split ? split.Data : sample;
}
