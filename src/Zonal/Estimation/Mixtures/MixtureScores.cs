using System.Runtime.CompilerServices;
using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>
/// The gradient of a mixture's log density at one row after another. Each set's parameters are the log of its share, the tilts of
/// its first axis towards the others, A, and for an oval family B and the twist. The log of the background's share is last.
/// </summary>
internal sealed class MixtureScores(SetMixture mixture)
{
    private const double LeastChance = 1e-10;

    private readonly double[] chances = new double[mixture.Terms + 1];
    private readonly double[] local = new double[mixture.Width];
    private readonly double[] own = new double[mixture.Family.Parameters(mixture.Width)];

    public int Stride => own.Length;

    /// <summary>At the row that was last visited.</summary>
    public double[] Gradient { get; } = new double[Count(mixture)];

    public static int Count(SetMixture mixture) => (mixture.Laws.Length * mixture.Family.Parameters(mixture.Width)) + 1;

    /// <summary>Gives the log density. The row's weight times its observed information is added to a matrix, if there is one (Louis 1982).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Visit(double[][] columns, int row, Matrix? information = null, double weight = 1)
    {
        var log = mixture.Split(columns, row, chances);
        Array.Clear(Gradient);
        Gradient[^1] = chances[^1];
        for (var term = 0; term < mixture.Terms; term++)
        {
            if (chances[term] < LeastChance)
            {
                continue;
            }
            var set = term / mixture.Images.Count;
            mixture.Local(term, columns, row, local);
            SetOwn(mixture.Laws[set]);
            Spans.AddScaled(Gradient.AsSpan(set * Stride, Stride), chances[term], own);
            if (information is { } matrix)
            {
                AddBends(matrix, set, weight * chances[term]);
            }
        }
        if (information is { } whole)
        {
            AddSquare(whole, Gradient, weight);
        }
        return log;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddSquare(Matrix target, double[] vector, double weight)
    {
        for (var i = 0; i < vector.Length; i++)
        {
            if (vector[i] != 0)
            {
                Spans.AddScaled(target.Row(i), weight * vector[i], vector);
            }
        }
    }

    private void SetOwn(SetLaw law)
    {
        var (width, (s, t)) = (local.Length, law.Losses(local));
        own[0] = 1;
        for (var axis = 1; axis < width; axis++)
        {
            own[axis] = local[axis] * (law.Linear - (2 * (law.Rates[0] - law.Rate(axis)) * local[0]));
        }
        own[width] = law.Moments.MeanS - s;
        if (law.Family.IsOval())
        {
            own[width + 1] = law.Moments.MeanT - t;
            own[width + 2] = -2 * (law.Rates[1] - law.Rates[2]) * local[1] * local[2];
        }
    }

    // What a row would tell if its term were known, less the square of that term's gradient.
    private void AddBends(Matrix information, int set, double weight)
    {
        var (law, at, width) = (mixture.Laws[set], set * Stride, local.Length);
        double Bend(int i, int j) => 2 * (law.Rate(i) - law.Rate(j)) * ((local[j] * local[j]) - (local[i] * local[i]));
        for (var i = 0; i < Stride; i++)
        {
            Spans.AddScaled(information.Row(at + i).Slice(at, Stride), -weight * own[i], own);
        }
        information[at, at] += weight;
        for (var axis = 1; axis < width; axis++)
        {
            information[at + axis, at + axis] += weight * ((law.Linear * local[0]) + Bend(0, axis));
        }
        at += width;
        information[at, at] += weight * law.Moments.VarianceS;
        if (law.Family.IsOval())
        {
            information[at, at + 1] += weight * law.Moments.Covariance;
            information[at + 1, at] += weight * law.Moments.Covariance;
            information[at + 1, at + 1] += weight * law.Moments.VarianceT;
            information[at + 2, at + 2] += weight * Bend(1, 2);
        }
    }
}
