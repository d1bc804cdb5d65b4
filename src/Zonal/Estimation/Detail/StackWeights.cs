using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;
using Zonal.Numerics;

namespace Zonal;

/// <summary>The mixture of some densities that predicts left-out observations best.</summary>
/// <param name="Shares">Of each density; they sum to one.</param>
/// <param name="Densities">The mixture at each observation.</param>
internal sealed record StackWeights(double[] Shares, double[] Densities)
{
    private const int Ungraded = 2;
    private const int MostRounds = 300;

    // The rounds end when no share grows by more than this, which also bounds what the mean log could still gain.
    private const double Settled = 2e-3;

    // A density that adds less than this to the mean log is not worth its cost in every evaluation.
    private const double Negligible = 5e-4;

    private double[] Caps { get; init; } = [];

    /// <summary>By EM. The first density must be positive; it counts one observation more, and so always keeps a share.</summary>
    /// <param name="columns">Each density at each observation, fitted without it.</param>
    /// <param name="weights">Of the observations; they sum to one.</param>
    /// <param name="count">How many observations they stand for.</param>
    public static StackWeights Of(IReadOnlyList<double[]> columns, double[] weights, double count) =>
        Climbed(columns, weights, count, Spans.Generate(columns.Count, _ => 1.0 / columns.Count), []);

    /// <summary>
    /// The same from given shares, where the densities after the first two cycle through some grades. A grade's shares sum to at most
    /// its mass, so the kernels never put more mass in a place than its observations have.
    /// </summary>
    public static StackWeights Capped(
        double[] start,
        double[] masses,
        IReadOnlyList<double[]> columns,
        double[] weights,
        double count
    ) => Climbed(columns, weights, count, start, masses);

    /// <summary>The same without those of some densities that the others can replace, which are tried in the given order.</summary>
    public StackWeights Pruned(IEnumerable<int> order, IReadOnlyList<double[]> columns, double[] weights, double count)
    {
        // The others take up a share in a few rounds. A large sample can afford fewer, and keeps a spare density at little harm.
        var rounds = Math.Clamp(20_000 / weights.Length, 2, 20);
        // Each must earn Schwarz's penalty for its weight.
        var size = Math.Max(2, Math.Min(count, weights.Length));
        var (best, bound) = (this, Math.Max(Negligible, Math.Log(size) / (2 * size)));
        foreach (var j in order)
        {
            if (best.Shares[j] > 0)
            {
                double[] without = [.. best.Shares];
                without[j] = 0;
                var rest = Climbed(columns, weights, count, without, Caps, best.Shares[j] < bound / 10 ? 0 : rounds);
                best = Gain.Of(best.Densities, rest.Densities, weights).Mean < bound ? rest : best;
            }
        }
        return Climbed(columns, weights, count, best.Shares, Caps);
    }

    private static StackWeights Climbed(
        IReadOnlyList<double[]> columns,
        double[] weights,
        double count,
        double[] start,
        double[] caps,
        int rounds = MostRounds
    )
    {
        var (shares, ratios) = ((double[])start.Clone(), new double[weights.Length]);
        for (var (round, growth) = (0, double.MaxValue); round < rounds && growth > 1 + Settled; round++)
        {
            TensorPrimitives.Divide(weights, Mixed(columns, shares), ratios);
            var next = new double[shares.Length];
            for (var j = 0; j < shares.Length; j++)
            {
                var expected = shares[j] > 1e-12 ? count * shares[j] * Spans.Dot(columns[j], ratios) : 0;
                next[j] = (expected + (j == 0 ? 1 : 0)) / (count + 1);
            }
            Cap(next, caps);
            growth = next.Select((share, j) => share > 0 ? share / shares[j] : 0).Max();
            shares = next;
        }
        Spans.Scale(shares, 1 / shares.Sum());
        return new(shares, Mixed(columns, shares)) { Caps = caps };
    }

    // The M step under the caps: the grades that exceed theirs are held there, and all else grows by one factor.
    private static void Cap(double[] shares, double[] caps)
    {
        if (caps.Length == 0)
        {
            return;
        }
        var totals = new double[caps.Length];
        for (var j = Ungraded; j < shares.Length; j++)
        {
            totals[(j - Ungraded) % caps.Length] += shares[j];
        }
        var scale = 1.0;
        for (var pass = 0; pass < caps.Length; pass++)
        {
            var (held, free) = (0.0, shares[0] + shares[1]);
            for (var grade = 0; grade < caps.Length; grade++)
            {
                (held, free) = scale * totals[grade] > caps[grade] ? (held + caps[grade], free) : (held, free + totals[grade]);
            }
            scale = Math.Max(scale, (1 - held) / free);
        }
        for (var j = 0; j < shares.Length; j++)
        {
            var grade = (j - Ungraded) % caps.Length;
            shares[j] *= j >= Ungraded && scale * totals[grade] > caps[grade] ? caps[grade] / totals[grade] : scale;
        }
    }

    private static double[] Mixed(IReadOnlyList<double[]> columns, double[] shares)
    {
        var mixed = new double[columns[0].Length];
        for (var j = 0; j < shares.Length; j++)
        {
            if (shares[j] > 0)
            {
                Spans.AddScaled(mixed, shares[j], columns[j]);
            }
        }
        return mixed;
    }
}

/// <summary>A weighted mean of log ratios, with its standard error and Kish's count.</summary>
internal sealed record Gain(double Mean, double Error, double Count)
{
    /// <summary>Of one density over another, at the same observations. The weights sum to one.</summary>
    public static Gain Of(double[] better, double[] worse, double[] weights) =>
        Of(Spans.Generate(weights.Length, i => Math.Log(better[i]) - Math.Log(worse[i])), weights);

    public static Gain Of(double[] logs, double[] weights)
    {
        var mean = Spans.Dot(logs, weights);
        var deviations = Spans.Generate(logs.Length, i => weights[i] * (logs[i] - mean));
        return new(mean, Math.Sqrt(Spans.SumOfSquares(deviations)), 1 / Spans.SumOfSquares(weights));
    }

    /// <summary>The expected excess over a bound that it cannot truly be below: the mean of a truncated normal.</summary>
    public double PositiveExcess(double bound)
    {
        // Further below, the normal's tail underflows.
        const double LeastScore = -6;
        var score = Math.Max(LeastScore, (Mean - bound) / Error);
        return Error > 0 ? Error * (score + (Normal.PDF(0, 1, score) / Normal.CDF(0, 1, score))) : 0;
    }

    /// <summary>Whether it is above a bound, and so many standard errors above zero.</summary>
    public bool Exceeds(double bound, double errors) => Mean > bound && Mean > errors * Error;
}
