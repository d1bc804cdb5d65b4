using System.Runtime.CompilerServices;
using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>The expectation step of the EM algorithm: the rows' sums for each set, in its own frame, and the maximisation from them.</summary>
internal sealed class MixtureSums(SetMixture mixture, double[] sums)
{
    // Where each set's sums begin with these, its first and second moments follow.
    private const int Mass = 0,
        Square = 1,
        Gap = 2,
        Moments = 3;

    // After the sets, counted from the end.
    private const int Background = 3,
        Weight = 2,
        Log = 1;

    private const double LeastChance = 1e-10;

    // In radians. Below the first a unit vector's rounding would show, and above the second a set would hardly be one.
    private const double LeastFloor = 1e-6,
        MostFloor = 0.25;

    private readonly double[] sums = sums;

    public SetMixture Mixture => mixture;

    /// <summary>The weighted mean of the log density at the rows.</summary>
    public double MeanLog => sums[^Log] / sums[^Weight];

    private int Stride => StrideOf(mixture);

    public static MixtureSums Empty(SetMixture mixture) =>
        new(mixture, new double[(mixture.Laws.Length * StrideOf(mixture)) + Background]);

    /// <param name="mixture">The present estimate.</param>
    /// <param name="rows">Some of the data.</param>
    /// <param name="gaps">Each row's distance to the nearest different one, if that is known.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static MixtureSums Of(SetMixture mixture, PointBatch rows, double[]? gaps)
    {
        var (result, stride, width, images) = (Empty(mixture), StrideOf(mixture), mixture.Width, mixture.Images.Count);
        var (sums, chances, local) = (result.sums, new double[mixture.Terms + 1], new double[width]);
        var squared = mixture.Family == MixtureFamily.Fisher ? 0 : width;
        for (var row = 0; row < rows.Count; row++)
        {
            var weight = rows.Weight(row);
            sums[^Log] += weight * mixture.Split(rows.Coordinates, row, chances);
            sums[^Weight] += weight;
            sums[^Background] += weight * chances[^1];
            for (var term = 0; term < mixture.Terms; term++)
            {
                if (chances[term] < LeastChance)
                {
                    continue;
                }
                var (share, at) = (weight * chances[term], term / images * stride);
                mixture.Local(term, rows.Coordinates, row, local);
                sums[at + Mass] += share;
                sums[at + Square] += share * weight;
                sums[at + Gap] += gaps is null ? 0 : share * gaps[row];
                for (var i = 0; i < width; i++)
                {
                    var part = share * local[i];
                    sums[at + Moments + i] += part;
                    for (var j = i; j < squared; j++)
                    {
                        sums[at + Moments + ((i + 1) * width) + j] += part * local[j];
                    }
                }
            }
        }
        return result;
    }

    public MixtureSums With(MixtureSums other) => new(mixture, Spans.Added(sums, other.sums));

    /// <summary>A set's number of rows, in Kish's sense if their weights differ.</summary>
    public double Size(int set) => Sum(set, Mass) > 0 ? Sum(set, Mass) * (Sum(set, Mass) / Sum(set, Square)) : 0;

    /// <summary>
    /// For each set the least variance that its rows can show. Half their spacing smooths a lattice of rounded angles to within 2%.
    /// In more dimensions neighbours lie further apart, so a smaller part of the spacing is taken.
    /// </summary>
    public double[] Floors() =>
        Spans.Generate(
            mixture.Laws.Length,
            set => Math.Pow(Math.Clamp(Sum(set, Gap) / Sum(set, Mass) / Math.Max(2, mixture.Width - 1), LeastFloor, MostFloor), 2)
        );

    /// <summary>Every set must have some rows.</summary>
    public (SetMixture Next, bool[] AtFloor) Maximised(double[] floors)
    {
        var width = mixture.Width;
        (SetLaw Law, bool IsAtFloor) Fitted(int set)
        {
            double Mean(int i) => Sum(set, Moments + i) / Sum(set, Mass);
            var scatter = Matrix.Of(width, width, (i, j) => Mean(((Math.Min(i, j) + 1) * width) + Math.Max(i, j)));
            return LawFitting.Of(mixture.Laws[set], Spans.Generate(width, Mean), scatter, floors[set]);
        }
        var fitted = Spans.Generate(mixture.Laws.Length, Fitted);
        var masses = Spans.Generate(fitted.Length, set => Sum(set, Mass));
        var total = masses.Sum() + sums[^Background];
        return (
            new(
                mixture.Images,
                Array.ConvertAll(fitted, each => each.Law),
                Array.ConvertAll(masses, mass => mass / total),
                sums[^Background] / total
            ),
            Array.ConvertAll(fitted, each => each.IsAtFloor)
        );
    }

    private static int StrideOf(SetMixture mixture) => Moments + (mixture.Width * (mixture.Width + 1));

    private double Sum(int set, int index) => sums[(set * Stride) + index];
}

/// <summary>A mixture on its way up the likelihood.</summary>
internal sealed record MixtureClimb(MixtureSums Sums, bool[] AtFloor, bool IsSettled)
{
    // With less than this a set has no moments to speak of.
    private const double Emptied = 0.5;

    public SetMixture Mixture => Sums.Mixture;

    public double SmallestSize =>
        Enumerable.Range(0, Mixture.Laws.Length).Select(Sums.Size).DefaultIfEmpty(double.MaxValue).Min();

    /// <summary>Takes EM steps until the mean log density changes by less than a tolerance, or a set is emptied.</summary>
    public static Fin<MixtureClimb> From(
        SetMixture start,
        Func<SetMixture, Fin<MixtureSums>> expect,
        double[]? floors,
        int steps,
        double tolerance
    )
    {
        var (mixture, atFloor, last) = (start, new bool[start.Laws.Length], double.NegativeInfinity);
        for (var step = 0; ; step++)
        {
            if (expect(mixture).Fails(out var sums, out var error))
            {
                return error;
            }
            var climb = new MixtureClimb(sums, atFloor, Math.Abs(sums.MeanLog - last) < tolerance);
            if (climb.IsSettled || step == steps || !(climb.SmallestSize > Emptied))
            {
                return climb;
            }
            (mixture, atFloor) = sums.Maximised(floors ?? sums.Floors());
            last = sums.MeanLog;
        }
    }
}
