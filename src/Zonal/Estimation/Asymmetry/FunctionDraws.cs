using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>Draws from one model's posterior, without their constants.</summary>
/// <param name="Subspace">The functions.</param>
/// <param name="Coordinates">draws x functions</param>
internal sealed record FunctionDraws(ISubspace Subspace, Matrix Coordinates)
{
    /// <summary>Set if each is the log of a density: a typical mode, which says how sharp the density is.</summary>
    public DensityMode? Mode { get; init; }

    /// <summary>By degree, the expected variance that lies beyond the subspace.</summary>
    public double[] Beyond { get; init; } = [];

    public int Count => Coordinates.Rows;

    /// <summary>The indices of some probabilities at evenly spaced quantiles: systematic sampling.</summary>
    public static int[] Systematic(IReadOnlyList<double> probabilities, int count)
    {
        var (picks, total) = (new int[count], probabilities.Sum());
        var (index, passed) = (0, probabilities[0]);
        for (var i = 0; i < count; i++)
        {
            for (; passed < total * (i + 0.5) / count && index < probabilities.Count - 1; passed += probabilities[index])
            {
                index++;
            }
            picks[i] = index;
        }
        return picks;
    }

    public static Matrix Normals(int rows, int columns, SplitMix random) => Matrix.Of(rows, columns, (_, _) => random.Normal());

    public IEnumerable<FunctionDraws> InBatches(int size) =>
        Enumerable
            .Range(0, Count / size)
            .Select(i => this with { Coordinates = Coordinates.Slice((i * size)..((i + 1) * size), ..) });
}
