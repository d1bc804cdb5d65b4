using Zonal.Numerics.Dense;

namespace Zonal.Numerics.Separable;

/// <summary>Functions that are each a combination of a few terms.</summary>
internal sealed record SparseMix((int Term, double Weight)[][] Rows, int TermCount)
{
    public double[] OfTerms(double[] sums) => Array.ConvertAll(Rows, row => Combined(row, sums));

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

    public IDesign Over(TermDesign terms) => new Design(this, terms);

    private static double Combined((int Term, double Weight)[] row, ReadOnlySpan<double> values)
    {
        var sum = 0.0;
        foreach (var (term, weight) in row)
        {
            sum += weight * values[term];
        }
        return sum;
    }

    private sealed record Design(SparseMix Mix, TermDesign Terms) : IDesign
    {
        private readonly Lazy<GroupedGram> grouped = new(() => new(Mix, Terms));

        public double[] Synthesise(double[] coefficients) => Terms.Synthesise(Mix.OverTerms(coefficients));

        public double[] Sums(double[] weights) => Mix.OfTerms(Terms.Sums(weights));

        public Matrix Gram(double[] weights) => Matrix.Symmetric(Mix.Rows.Length, gram => LowerGram(weights, gram));

        public void LowerGram(double[] weights, Matrix target) => grouped.Value.Lower(weights, target);
    }
}
