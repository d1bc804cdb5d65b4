using Zonal.Numerics.Dense;

namespace Zonal.Numerics.Separable;

/// <summary>Functions that are each a combination of a few terms.</summary>
internal sealed record SparseMix((int Term, double Weight)[][] Rows, int TermCount)
{
    public double[] OfTerms(double[] sums) => Array.ConvertAll(Rows, row => Combined(row, sums));

    /// <summary>functions x columns, from terms x columns.</summary>
    public Matrix OfTerms(Matrix values)
    {
        var mixed = new Matrix(Rows.Length, values.Columns);
        for (var i = 0; i < Rows.Length; i++)
        {
            foreach (var (term, weight) in Rows[i])
            {
                Spans.AddScaled(mixed.Row(i), weight, values.Row(term));
            }
        }
        return mixed;
    }

    public double[] OverTerms(ReadOnlySpan<double> coefficients)
    {
        var spread = new double[TermCount];
        for (var i = 0; i < Rows.Length; i++)
        {
            foreach (var (term, weight) in Rows[i])
            {
                spread[term] += weight * coefficients[i];
            }
        }
        return spread;
    }

    public IDesign Over(IDesign terms) => new Design(this, terms);

    private static double Combined((int Term, double Weight)[] row, ReadOnlySpan<double> values)
    {
        var sum = 0.0;
        foreach (var (term, weight) in row)
        {
            sum += weight * values[term];
        }
        return sum;
    }

    private sealed record Design(SparseMix Mix, IDesign Terms) : IDesign
    {
        public double[] Synthesise(double[] coefficients) => Terms.Synthesise(Mix.OverTerms(coefficients));

        public double[] Sums(double[] weights) => Mix.OfTerms(Terms.Sums(weights));

        public Matrix Gram(double[] weights)
        {
            var (half, gram) = (Mix.OfTerms(Terms.Gram(weights)), new Matrix(Mix.Rows.Length, Mix.Rows.Length));
            for (var i = 0; i < gram.Rows; i++)
            {
                for (var j = 0; j <= i; j++)
                {
                    gram[i, j] = Combined(Mix.Rows[j], half.Row(i));
                }
            }
            gram.Symmetrise();
            return gram;
        }
    }
}
