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

    private readonly Move unmoved = new(Spans.Generate(design.Count, i => i), Spans.Generate(design.Count, _ => 1.0));

    private delegate Move Shuffle(SplitMix random);

    // Draw 0 is the data as they are.
    private delegate double Summary(int draw, double[] explained, double[] chance);

    /// <summary>Of all the columns together. Least is the p-value if no permutation exceeded the data, as some may equal them.</summary>
    public (PermutedF Test, double Least) Overall(Matrix residuals)
    {
        var shares = Shuffled(residuals, Permutation, (_, explained, chance) => Share(explained.Sum(), chance.Sum()));
        return (Judged(shares[0], shares), shares.Count(share => Math.Abs(share - shares[0]) <= Tie) / (double)shares.Length);
    }

    /// <summary>
    /// Of each column, against the permutations' largest statistic over all columns. So the chance that any column is wrongly
    /// found is at most the level. The columns come in parts, of which one is held at a time.
    /// </summary>
    public PermutedF[] Pointwise(IEnumerable<Matrix> parts)
    {
        // A maximum lies far in the tail, which is longer if a small group varies more. Permuting mixes the variances and hides
        // that; flipping signs keeps them in place, but needs symmetric errors. So a column must pass both.
        Shuffle[] shuffles = design.Strata.Length == 1 ? [Permutation, SignFlip] : [Permutation];
        var (observed, largest) = (new List<double>(), Array.ConvertAll(shuffles, _ => new double[permutations + 1]));
        foreach (var part in parts)
        {
            for (var s = 0; s < shuffles.Length; s++)
            {
                var own = new List<double>();
                var most = Shuffled(
                    part,
                    shuffles[s],
                    (draw, explained, chance) => Largest(explained, chance, draw == 0 ? own : null)
                );
                largest[s] = [.. largest[s].Zip(most, Math.Max)];
                observed.AddRange(s == 0 ? own : []);
            }
        }
        return [.. observed.Select(share => largest.Select(shares => Judged(share, shares)).MaxBy(test => test.PValue))];
    }

    private double Largest(double[] explained, double[] chance, List<double>? all)
    {
        var largest = 0.0;
        for (var j = 0; j < explained.Length; j++)
        {
            var share = Share(explained[j], chance[j]);
            largest = Math.Max(largest, share);
            all?.Add(share);
        }
        return largest;
    }

    private static PermutedF Judged(double share, double[] shares) =>
        new(share / Math.Max(1 - share, 1e-15), shares.Count(other => other >= share - Tie) / (double)shares.Length);

    private double Share(double explained, double chance) => explained / (explained + Math.Max(chance, 0) + rounding);

    // With the basis Q, the weights W and B = Q r, the full model's weighted squared residuals are w·r² - 2 B·(Q W r) + B·(Q W Q') B.
    // Moving the model's rows is the same as moving the residuals, and costs less.
    private double[] Shuffled(Matrix residuals, Shuffle shuffle, Summary summary)
    {
        // Permuted residuals still sum to zero, but flipped ones need the constant in the model.
        var constants = shuffle == SignFlip ? 1 : 0;
        var (terms, count, columns) = (constants + design.Basis.Rows, design.Count, residuals.Columns);
        var basis = Matrix.Of(terms, count, (k, i) => k < constants ? 1 / Math.Sqrt(count) : design.Basis[k - constants, i]);
        var weighted = basis.WithColumnsScaled(weights);
        var moments = weighted * basis.Transposed;
        var crossed = weighted.WithRowsScaled(Spans.Generate(terms, _ => -2.0));
        Product.Add(crossed, 1, moments, basis);
        var squares = new Matrix(Spans.Multiplied(residuals.Data, residuals.Data), count, columns);
        var each = Math.Max(1, StackedRows / (2 * terms));
        double[] Stack(int stack)
        {
            var (first, size) = (stack * each, Math.Min(each, permutations + 1 - (stack * each)));
            var (models, moved) = (new Matrix(2 * terms * size, count), new Matrix(size, count));
            for (var t = 0; t < size; t++)
            {
                var move = first + t == 0 ? unmoved : shuffle(new(SplitMix.Scramble(((ulong)seed << 32) + (ulong)(first + t))));
                (move with { Signs = unmoved.Signs }).Apply(weights, moved.Row(t));
                for (var k = 0; k < terms; k++)
                {
                    move.Apply(basis.Row(k), models.Row(2 * ((t * terms) + k)));
                    move.Apply(crossed.Row(k), models.Row((2 * ((t * terms) + k)) + 1));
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
                        Spans.AddProducts(explained, k < terms - design.Tested ? 0 : 1, sums.Row(row), sums.Row(row));
                    }
                    return summary(first + t, explained, chance);
                }
            );
        }
        return [.. Workers.Map((permutations + each) / each, Stack).SelectMany(stack => stack)];
    }

    private Move Permutation(SplitMix random)
    {
        var order = Spans.Generate(design.Count, i => i);
        foreach (var stratum in design.Strata)
        {
            for (var i = stratum.Length - 1; i > 0; i--)
            {
                var (here, there) = (stratum[i], stratum[(int)(random.Uniform() * (i + 1))]);
                (order[here], order[there]) = (order[there], order[here]);
            }
        }
        return unmoved with { Order = order };
    }

    private Move SignFlip(SplitMix random) =>
        unmoved with
        {
            Signs = Spans.Generate(design.Count, _ => random.Uniform() < 0.5 ? -1.0 : 1),
        };

    private sealed record Move(int[] Order, double[] Signs)
    {
        public void Apply(ReadOnlySpan<double> values, Span<double> target)
        {
            for (var i = 0; i < Order.Length; i++)
            {
                target[i] = Signs[i] * values[Order[i]];
            }
        }
    }
}
