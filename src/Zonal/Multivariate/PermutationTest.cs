using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>An F statistic, and the share of the permutations, the data's own among them, that reach it.</summary>
internal readonly record struct PermutedF(double Statistic, double PValue);

/// <summary>
/// Tests a linear model by permuting the residuals of its nuisance terms within strata (Freedman and Lane). The statistic is the
/// explained sum of squares over a sandwich estimate of its mean by chance, so a small group that varies more is not taken for
/// one that differs. For groups of equal size it is the usual F.
/// </summary>
/// <param name="design">The model.</param>
/// <param name="permutations">How many are drawn, beside the data's own order.</param>
/// <param name="seed">The same seed draws the same ones.</param>
/// <param name="rounding">A sum of squares below this is no variation.</param>
internal sealed class PermutationTest(LinearDesign design, int permutations, int seed, double rounding = 1e-300)
{
    // Permutations are stacked into one matrix product of about this many rows.
    private const int StackedRows = 192;

    // Statistics are compared as F / (1 + F), where those that are equal but for rounding are this close.
    private const double Tie = 1e-10;

    private readonly double[] weights = design.ErrorWeights();

    private delegate double Summary(int permutation, double[] explained, double[] chance);

    /// <summary>Of all the columns together. Least is the p-value if no permutation exceeded the data, as some may equal them.</summary>
    public (PermutedF Test, double Least) Overall(Matrix residuals)
    {
        var shares = Permuted(residuals, (_, explained, chance) => Share(explained.Sum(), chance.Sum()));
        return (Judged(shares[0], shares), shares.Count(share => Math.Abs(share - shares[0]) <= Tie) / (double)shares.Length);
    }

    /// <summary>
    /// Of each column, against the permutations' largest statistic over all columns. So the chance that any column is wrongly
    /// found is at most the level. The columns come in parts, of which one is held at a time.
    /// </summary>
    public PermutedF[] Pointwise(IEnumerable<Matrix> parts)
    {
        var (observed, largest) = (new List<double>(), new double[permutations + 1]);
        foreach (var part in parts)
        {
            var most = Permuted(
                part,
                (permutation, explained, chance) =>
                {
                    var top = 0.0;
                    for (var j = 0; j < explained.Length; j++)
                    {
                        explained[j] = Share(explained[j], chance[j]);
                        top = Math.Max(top, explained[j]);
                    }
                    observed.AddRange(permutation == 0 ? explained : []);
                    return top;
                }
            );
            largest = [.. largest.Zip(most, Math.Max)];
        }
        return [.. observed.Select(share => Judged(share, largest))];
    }

    private static PermutedF Judged(double share, double[] shares) =>
        new(share / Math.Max(1 - share, 1e-15), shares.Count(other => other >= share - Tie) / (double)shares.Length);

    private double Share(double explained, double chance) => explained / (explained + Math.Max(chance, 0) + rounding);

    // With the basis Q, the weights W and B = Q r, the full model's weighted squared residuals are w·r² - 2 B·(Q W r) + B·(Q W Q') B.
    // Moving the model's rows is the same as moving the residuals, and costs less.
    private double[] Permuted(Matrix residuals, Summary summary)
    {
        var (terms, count, columns) = (design.Basis.Rows, design.Count, residuals.Columns);
        var weighted = design.Basis.WithColumnsScaled(weights);
        var moments = weighted * design.Basis.Transposed;
        var crossed = weighted.WithRowsScaled(Spans.Generate(terms, _ => -2.0));
        Product.Add(crossed, 1, moments, design.Basis);
        var squares = new Matrix(Spans.Multiplied(residuals.Data, residuals.Data), count, columns);
        var each = Math.Max(1, StackedRows / (2 * terms));
        double[] Stack(int stack)
        {
            var (first, size) = (stack * each, Math.Min(each, permutations + 1 - (stack * each)));
            var (models, moved) = (new Matrix(2 * terms * size, count), new Matrix(size, count));
            for (var t = 0; t < size; t++)
            {
                var order = Order(first + t);
                Gather(weights, order, moved.Row(t));
                for (var k = 0; k < terms; k++)
                {
                    Gather(design.Basis.Row(k), order, models.Row(2 * ((t * terms) + k)));
                    Gather(crossed.Row(k), order, models.Row((2 * ((t * terms) + k)) + 1));
                }
            }
            var (sums, totals) = (models * residuals, moved * squares);
            return Spans.Generate(
                size,
                t =>
                {
                    var (explained, chance) = (new double[columns], totals.Row(t).ToArray());
                    for (var k = 0; k < terms; k++)
                    {
                        var row = 2 * ((t * terms) + k);
                        Spans.AddProducts(chance, 1, sums.Row(row), sums.Row(row + 1));
                        Spans.AddProducts(explained, k < design.Nuisance ? 0 : 1, sums.Row(row), sums.Row(row));
                    }
                    return summary(first + t, explained, chance);
                }
            );
        }
        return [.. Workers.Map((permutations + each) / each, Stack).SelectMany(stack => stack)];
    }

    private static void Gather(ReadOnlySpan<double> values, int[] order, Span<double> target)
    {
        for (var i = 0; i < order.Length; i++)
        {
            target[i] = values[order[i]];
        }
    }

    // Permutation 0 is the data's own order.
    private int[] Order(int permutation)
    {
        var (order, random) = (Spans.Generate(design.Count, i => i), new SplitMix(SplitMix.Scramble(((ulong)seed << 32) + (ulong)permutation)));
        foreach (var stratum in permutation == 0 ? [] : design.Strata)
        {
            for (var i = stratum.Length - 1; i > 0; i--)
            {
                var (here, there) = (stratum[i], stratum[(int)(random.Uniform() * (i + 1))]);
                (order[here], order[there]) = (order[there], order[here]);
            }
        }
        return order;
    }
}
