using System.Numerics.Tensors;
using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>The log likelihood of one observation, on average, at some coefficients of the log-density.</summary>
/// <param name="Value">Relative to the uniform density.</param>
/// <param name="LogNormaliser">The log of the mean of the exponential.</param>
/// <param name="Masses">The probability of each quadrature node.</param>
/// <param name="Means">The functions' means under the density.</param>
/// <param name="Gradient">What the data say of those means, less the means.</param>
internal sealed record LikelihoodAt(double Value, double LogNormaliser, double[] Masses, double[] Means, double[] Gradient);

/// <summary>An exponential family on a quadrature: the nodes' weights sum to one.</summary>
internal abstract class Likelihood(IDesign design, double[] weights)
{
    protected IDesign Design => design;

    /// <summary>Turns a log-density at the nodes into their probabilities, and returns the log of what it was divided by.</summary>
    public static double Normalise(double[] logs, double[] weights)
    {
        var largest = TensorPrimitives.Max<double>(logs);
        TensorPrimitives.Subtract(logs, largest, logs);
        // Denormal masses would slow every later product, and change none.
        TensorPrimitives.Max(logs, -200, logs);
        TensorPrimitives.Exp<double>(logs, logs);
        var mean = Spans.Dot(logs, weights);
        TensorPrimitives.Multiply(logs, weights, logs);
        TensorPrimitives.Multiply(logs, 1 / mean, logs);
        return largest + Math.Log(mean);
    }

    public double LogNormaliser(double[] coefficients) => Normalise(design.Synthesise(coefficients), weights);

    public LikelihoodAt At(double[] coefficients)
    {
        var masses = design.Synthesise(coefficients);
        var logNormaliser = Normalise(masses, weights);
        var means = design.Sums(masses);
        var (value, gradient) = Observed(coefficients, logNormaliser, masses);
        Spans.AddScaled(gradient, -1, means);
        return new(value, logNormaliser, masses, means, gradient);
    }

    /// <summary>Fisher's information in one observation.</summary>
    public virtual Matrix Information(LikelihoodAt at) => Centred(design.Gram(at.Masses), at.Means);

    /// <summary>The mean of the squared density: how much closer together the observations lie than uniform ones.</summary>
    public double Crowding(LikelihoodAt at) => at.Masses.Select((mass, node) => mass * mass / weights[node]).Sum();

    protected static Matrix Centred(Matrix gram, double[] means)
    {
        for (var i = 0; i < means.Length; i++)
        {
            Spans.AddScaled(gram.Row(i), -means[i], means);
        }
        return gram;
    }

    /// <summary>The log likelihood, and the functions' means over the data.</summary>
    protected abstract (double Value, double[] Means) Observed(double[] coefficients, double logNormaliser, double[] masses);
}

/// <summary>Points enter only through their moments.</summary>
internal sealed class PointLikelihood((IDesign Design, double[] Weights) grid, double[] moments)
    : Likelihood(grid.Design, grid.Weights)
{
    protected override (double, double[]) Observed(double[] coefficients, double logNormaliser, double[] masses) =>
        (Spans.Dot(moments, coefficients) - logNormaliser, [.. moments]);
}
