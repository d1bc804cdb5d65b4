using Zonal.Numerics;

namespace Zonal;

/// <summary>The function less its symmetric part at some places, if the likeliest symmetry does not hold exactly.</summary>
/// <param name="Places">One array for each coordinate. On the sphere they are the lattice of <see cref="HarmonicSplit.Step"/>.</param>
/// <param name="Means">The posterior mean at each.</param>
/// <param name="Deviations">The posterior standard deviation at each.</param>
/// <param name="Threshold">A mean of more standard deviations than this is credible.</param>
internal sealed record Departure(double[][] Places, double[] Means, double[] Deviations, double Threshold)
{
    /// <summary>The probability that every credible place has the sign of its mean, all at once.</summary>
    public const double Level = 0.95;

    // Below this share of the largest, a departure is rounding, as it is on a symmetry's axis.
    private const double Rounding = 1e-9;

    /// <summary>Whether any place is.</summary>
    public bool IsCredible => Signs().Any(sign => sign != 0);

    /// <summary>The credible places are an excursion set: they are taken in order of their standard scores while the level holds.</summary>
    /// <param name="split">What made the draws.</param>
    /// <param name="draws">From the general model.</param>
    /// <param name="symmetric">The probability that the symmetry holds, in which case no sign is right.</param>
    public static Departure Of(VarianceSplit split, double[][] draws, double symmetric)
    {
        var means = new double[draws[0].Length];
        Array.ForEach(draws, draw => Spans.AddScaled(means, 1.0 / draws.Length, draw));
        var variances = split.OwnVariances(means);
        foreach (var difference in draws.Select(draw => Spans.Subtracted(draw, means)))
        {
            Spans.AddProducts(variances, 1.0 / (draws.Length - 1), difference, difference);
        }
        var (own, random) = (Array.ConvertAll(split.OwnVariances(means), Math.Sqrt), new SplitMix(0));
        var least = (Rounding * means.Max(Math.Abs)) + double.Epsilon;
        var deviations = Array.ConvertAll(variances, variance => Math.Max(least, Math.Sqrt(variance)));
        double HighestWrongScore(double[] draw)
        {
            var highest = 0.0;
            for (var i = 0; i < draw.Length; i++)
            {
                var score = Math.Abs(means[i]) / deviations[i];
                var isWrong = score > highest && means[i] * (draw[i] + (own[i] > 0 ? own[i] * random.Normal() : 0)) <= 0;
                highest = isWrong ? score : highest;
            }
            return highest;
        }
        var rank = Math.Ceiling(draws.Length * Level / (1 - symmetric));
        var threshold =
            rank is > 0 && rank <= draws.Length
                ? Math.Max(Surface.NormalCriticalValue, draws.Select(HighestWrongScore).Order().ElementAt((int)rank - 1))
                : double.MaxValue;
        return new(split.Places, means, deviations, threshold);
    }

    /// <summary>1 where the function is credibly above its symmetric part, -1 where it is credibly below, and otherwise 0.</summary>
    public int[] Signs() =>
        Spans.Generate(Means.Length, i => Math.Abs(Means[i]) / Deviations[i] > Threshold ? Math.Sign(Means[i]) : 0);
}
