using Zonal.Numerics;
using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>A function whose posterior mean and variance are both series.</summary>
/// <param name="Mean">The estimate.</param>
/// <param name="Variance">Its variance, of up to twice the degree.</param>
/// <param name="CriticalValue">The half-width of the band, in standard deviations; NaN if there is no band.</param>
internal record SeriesSurface(HarmonicSeries Mean, HarmonicSeries Variance, double CriticalValue) : Surface
{
    /// <summary>The mean and variance of a mixture, by the law of total variance. The weights need not sum to one.</summary>
    public static SeriesSurface Mixture(IReadOnlyList<(double Weight, SeriesSurface Part)> parts)
    {
        var total = parts.Sum(part => part.Weight);
        double[] Mixed(Func<SeriesSurface, HarmonicSeries> of)
        {
            var sum = new double[parts.Max(part => of(part.Part).Values.Length)];
            foreach (var (weight, part) in parts)
            {
                Spans.AddScaled(sum, weight / total, of(part).Values);
            }
            return sum;
        }
        var mixed = parts[0].Part with { Mean = new(Mixed(part => part.Mean)), Variance = new(Mixed(part => part.Variance)) };
        return parts.Count == 1
            ? mixed
            : mixed.WithSpread([.. parts.Select(part => (part.Weight / total, part.Part.Mean.Values))], mixed.Mean.Values);
    }

    /// <summary>Adds the weighted squares of some series' differences from a centre to the variance.</summary>
    public SeriesSurface WithSpread(IReadOnlyList<(double Weight, double[] Series)> others, double[] centre)
    {
        var length = Math.Max(centre.Length, others.Max(other => other.Series.Length));
        double Difference(int j, int i) => others[j].Series.ElementAtOrDefault(i) - centre.ElementAtOrDefault(i);
        int[] varying =
        [
            .. Enumerable.Range(0, length).Where(i => Enumerable.Range(0, others.Count).Any(j => Difference(j, i) != 0)),
        ];
        var spread = new SquareSum(HarmonicIndex.Degree(varying.LastOrDefault()));
        spread.Add(
            varying,
            Numerics.Dense.Matrix.Of(others.Count, varying.Length, (j, i) => Difference(j, varying[i])),
            [.. others.Select(other => other.Weight)]
        );
        return this with { Variance = new(Spans.Added(Variance.Values, spread.Coefficients())) };
    }

    public override Surface Widened(Surface error) =>
        error is SeriesSurface series ? this with { Variance = new(Spans.Added(Variance.Values, series.Variance.Values)) } : this;

    public override Surface Widened(double variance) => this with { Variance = new(Spans.Added(Variance.Values, [variance])) };

    public SeriesSurface Raised(double offset) => this with { Mean = new(Spans.Added(Mean.Values, [offset])) };

    public SeriesSurface Turned(Rotation turn) =>
        this with
        {
            Mean = new(turn.Turn(Mean.Values)),
            Variance = new(turn.Turn(Variance.Values)),
        };

    public override Band[] At(double[][] coordinates) => Bands(Mean.At(coordinates), Variance.At(coordinates));

    public override Band[] On(RingGrid grid) => Bands(grid.Synthesise(Mean.Values).Data, grid.Synthesise(Variance.Values).Data);

    public override double[] Estimates(double[][] coordinates) => Array.ConvertAll(Mean.At(coordinates), Estimate);

    public override double[] EstimatesOn(RingGrid grid) => Array.ConvertAll(grid.Synthesise(Mean.Values).Data, Estimate);

    public override HarmonicSeries Series() => Mean;

    protected virtual double Estimate(double mean) => mean;

    protected virtual Band Band(double mean, double variance) => Around(mean, variance, CriticalValue);

    private Band[] Bands(double[] means, double[] variances) => Spans.Generate(means.Length, i => Band(means[i], variances[i]));
}
