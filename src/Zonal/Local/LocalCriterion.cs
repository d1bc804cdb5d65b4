using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>Müller's criterion Σ a_j e₁'M_j⁻e₁, as a function of the weights p on the candidates.</summary>
internal sealed record LocalCriterion(Neighbourhood[] Neighbourhoods, double[] Importance, int Candidates)
{
    public double[] Uniform => Spans.Generate(Candidates, _ => 1.0 / Candidates);

    /// <summary>Infinite where a fitted value is not estimable.</summary>
    public double[] Variances(double[] weights) =>
        Array.ConvertAll(Solved(weights), fit => fit?.Variance ?? double.PositiveInfinity);

    public double Value(double[] weights) => Spans.Dot(Importance, Variances(weights));

    /// <summary>Each candidate's weight times its sensitivity Σ a_j λ (F'M_j⁻e₁)². They add up to the criterion.</summary>
    public double[] Loads(double[] weights)
    {
        var loads = new double[Candidates];
        foreach (var (fit, importance) in Estimable(weights))
        {
            foreach (var (member, influence) in fit.Members.Zip(fit.Influence()))
            {
                loads[member] += importance * influence * influence;
            }
        }
        return loads;
    }

    /// <summary>For weights that are all positive.</summary>
    public double[] Sensitivities(double[] weights) => [.. Loads(weights).Zip(weights, (load, weight) => load / weight)];

    /// <summary>The second derivatives, each times the two weights.</summary>
    public Matrix Curvature(double[] weights)
    {
        var curvature = new Matrix(Candidates, Candidates);
        foreach (var (fit, importance) in Estimable(weights))
        {
            var (members, influence) = (fit.Members, fit.Influence());
            var root = Matrix.OfRows(fit.Basis, members.Length).WithColumnsScaled(influence);
            var block = root.Transposed * root;
            for (var i = 0; i < members.Length; i++)
            {
                var row = curvature.Row(members[i]);
                for (var k = 0; k < members.Length; k++)
                {
                    row[members[k]] += 2 * importance * block[i, k];
                }
            }
        }
        return curvature;
    }

    private Intercept?[] Solved(double[] weights) => Workers.Map(Neighbourhoods, near => near.Solve(weights));

    private IEnumerable<(Intercept Fit, double Importance)> Estimable(double[] weights) =>
        Solved(weights).Zip(Importance, (fit, importance) => (Fit: fit, importance)).Where(pair => pair.Fit is not null)!;
}
