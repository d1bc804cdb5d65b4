using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>A linear model with terms to test, others to allow for, and a level of its own in each stratum.</summary>
/// <param name="Basis">Orthonormal rows that sum to zero in each stratum: the nuisance terms, and then the tested ones.</param>
/// <param name="Tested">How many terms are tested.</param>
/// <param name="Coding">Each tested term, a column, in the last rows of the basis. It is upper triangular.</param>
/// <param name="Strata">The rows of each stratum.</param>
internal sealed record LinearDesign(Matrix Basis, int Tested, Matrix Coding, int[][] Strata)
{
    // A term with less than this share of its spread left by the earlier ones adds nothing to them.
    private const double Redundant = 1e-7;

    public int Count => Basis.Columns;

    public int Nuisance => Basis.Rows - Tested;

    /// <summary>The degrees of freedom of the residuals.</summary>
    public int Freedom => Count - Strata.Length - Basis.Rows;

    /// <summary>None if the tested terms cannot be told from the others. A redundant nuisance term is dropped.</summary>
    public static LinearDesign? Of(double[][] tested, double[][] nuisance, int[] strata)
    {
        int[][] rows = [.. Enumerable.Range(0, strata.Length).GroupBy(i => strata[i]).Select(stratum => stratum.ToArray())];
        var basis = new List<double[]>();
        bool Added(double[] term)
        {
            var mean = term.Average();
            var least = Math.Max(
                Redundant * Math.Sqrt(term.Sum(value => (value - mean) * (value - mean))),
                1e-13 * Math.Sqrt(Spans.SumOfSquares(term))
            );
            var rest = Centred(new(term, term.Length, 1), rows).Data;

            // Gram and Schmidt's method needs a second pass to be orthogonal to rounding.
            foreach (var earlier in basis.Concat(basis))
            {
                Spans.AddScaled(rest, -Spans.Dot(rest, earlier), earlier);
            }
            var length = Math.Sqrt(Spans.SumOfSquares(rest));
            if (length > least)
            {
                Spans.Scale(rest, 1 / length);
                basis.Add(rest);
            }
            return length > least;
        }
        Array.ForEach(nuisance, term => Added(term));
        var first = basis.Count;
        return Array.TrueForAll(tested, Added)
            ? new(
                Matrix.OfRows(basis, strata.Length),
                tested.Length,
                Matrix.Of(tested.Length, tested.Length, (i, j) => Spans.Dot(basis[first + i], tested[j])),
                rows
            )
            : null;
    }

    /// <summary>What the strata and the nuisance terms leave of each column.</summary>
    public Matrix Residuals(Matrix responses)
    {
        var centred = Centred(responses, Strata);
        if (Nuisance > 0)
        {
            var nuisance = Basis.Slice(..Nuisance, ..);
            Product.Add(centred, -1, nuisance.Transposed, nuisance * centred);
        }
        return centred;
    }

    /// <summary>The least-squares coefficients: a row for each tested term, and a column for each response.</summary>
    public Matrix Effects(Matrix residuals)
    {
        var effects = Basis.Slice(Nuisance.., ..) * residuals;
        for (var i = Tested - 1; i >= 0; i--)
        {
            for (var j = i + 1; j < Tested; j++)
            {
                Spans.AddScaled(effects.Row(i), -Coding[i, j], effects.Row(j));
            }
            Spans.Scale(effects.Row(i), 1 / Coding[i, i]);
        }
        return effects;
    }

    /// <summary>The share of the residuals' sum of squares that the tested terms explain.</summary>
    public double Explained(Matrix residuals) =>
        Spans.SumOfSquares((Basis.Slice(Nuisance.., ..) * residuals).Data) / Spans.SumOfSquares(residuals.Data);

    /// <summary>
    /// With these weights, the full model's squared residuals sum to what the tested terms would explain by chance, even if the
    /// rows differ in variance: each row's leverage on the tested terms, over one less its whole leverage.
    /// </summary>
    public double[] ErrorWeights()
    {
        var weights = new double[Count];
        foreach (var stratum in Strata)
        {
            foreach (var row in stratum)
            {
                double Leverage(int from) => Enumerable.Range(from, Basis.Rows - from).Sum(k => Basis[k, row] * Basis[k, row]);
                var free = 1 - (1.0 / stratum.Length) - Leverage(0);
                weights[row] = free > Redundant ? Leverage(Nuisance) / free : 0;
            }
        }
        return weights;
    }

    private static Matrix Centred(Matrix responses, int[][] strata)
    {
        var centred = responses.Copy();
        foreach (var stratum in strata)
        {
            var sum = new double[centred.Columns];
            Array.ForEach(stratum, row => Spans.AddScaled(sum, 1, centred.Row(row)));
            Array.ForEach(stratum, row => Spans.AddScaled(centred.Row(row), -1.0 / stratum.Length, sum));
        }
        return centred;
    }
}
