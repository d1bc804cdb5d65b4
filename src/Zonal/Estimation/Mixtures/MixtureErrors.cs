using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>The sandwich covariance of a mixture's parameters, in the order of <see cref="MixtureScores"/>.</summary>
/// <param name="Covariance">From the rows' gradients, or from their sums over each block.</param>
/// <param name="Units">For each set, the effective number of independent rows or blocks in it.</param>
/// <param name="BlockEffect">By how much the blocks inflate the variance of a gradient, on average.</param>
internal sealed record MixtureErrors(Matrix Covariance, double[] Units, double BlockEffect)
{
    // Of the information scaled to a unit diagonal. A direction with less is undetermined, and gets a very large variance.
    private const double LeastInformation = 1e-4;

    public static Fin<MixtureErrors> Of(SetMixture mixture, Flow<PointBatch> rows)
    {
        var (scores, size, sets) = (new MixtureScores(mixture), MixtureScores.Count(mixture), mixture.Laws.Length);
        Matrix information = new(size, size),
            ofRows = new(size, size),
            ofBlocks = new(size, size);
        var (blocks, order) = (new Dictionary<string, double[]>(StringComparer.Ordinal), new List<double[]>());
        double[] masses = new double[sets],
            squares = new double[sets],
            shares = new double[size];
        shares[^1] = mixture.Background;
        for (var set = 0; set < sets; set++)
        {
            shares[set * scores.Stride] = mixture.Shares[set];
        }
        void Add(PointBatch batch, int row)
        {
            var (weight, gradient) = (batch.Weight(row), scores.Gradient);
            scores.Visit(batch.Coordinates, row, information, weight);
            for (var set = 0; set < sets; set++)
            {
                masses[set] += weight * gradient[set * scores.Stride];
                squares[set] += weight * weight * gradient[set * scores.Stride];
            }
            // The shares are fitted as if free, and centring their gradients holds their sum at 1.
            Spans.AddScaled(gradient, -1, shares);
            MixtureScores.AddSquare(ofRows, gradient, weight * weight);
            if (batch.Blocks is { } labels && weight > 0)
            {
                if (!blocks.TryGetValue(labels[row], out var sums))
                {
                    sums = new double[size + 1];
                    blocks.Add(labels[row], sums);
                    order.Add(sums);
                }
                Spans.AddScaled(sums.AsSpan(0, size), weight, gradient);
                sums[size] += weight;
            }
        }
        MixtureErrors Finished()
        {
            var inverse = Inverse(information);
            var units = Spans.Generate(sets, set => masses[set] * (masses[set] / squares[set]));
            if (order.Count == 0)
            {
                return new(inverse * ofRows * inverse, units, 1);
            }
            order.ForEach(sums => MixtureScores.AddSquare(ofBlocks, sums[..size], 1));
            double Blocks(int set) =>
                1
                / order.Sum(sums => Math.Pow((sums[set * scores.Stride] + (mixture.Shares[set] * sums[size])) / masses[set], 2));
            var ratios = Enumerable.Range(0, size).Where(i => ofRows[i, i] > 0).Select(i => ofBlocks[i, i] / ofRows[i, i]);
            return new(
                inverse * ofBlocks * inverse,
                Spans.Generate(sets, set => Math.Min(units[set], Blocks(set))),
                Math.Max(1, ratios.DefaultIfEmpty(1).Average() * order.Count / Math.Max(1, order.Count - 1))
            );
        }
        return rows.ForEach(batch =>
            {
                for (var row = 0; row < batch.Count; row++)
                {
                    Add(batch, row);
                }
            })
            .Map(_ => Finished());
    }

    /// <summary>For rows in unnamed clumps of some size.</summary>
    public MixtureErrors Inflated(double factor) =>
        this with
        {
            Covariance = Matrix.Of(Covariance.Rows, Covariance.Columns, (i, j) => factor * Covariance[i, j]),
            Units = Array.ConvertAll(Units, count => count / factor),
        };

    private static Matrix Inverse(Matrix information)
    {
        var size = information.Rows;
        var scales = Spans.Generate(size, i => information[i, i] == 0 ? 0 : 1 / Math.Sqrt(Math.Abs(information[i, i])));
        var eigen = SymmetricEigen.Of(Matrix.Of(size, size, (i, j) => scales[i] * information[i, j] * scales[j]));
        var root = Matrix.Of(
            size,
            size,
            (k, j) => eigen.Vectors[k, j] * scales[j] / Math.Sqrt(Math.Max(LeastInformation, Math.Abs(eigen.Values[k])))
        );
        return root.Transposed * root;
    }
}
