using Zonal.Numerics;
using Zonal.Numerics.Separable;

namespace Zonal;

/// <summary>A function as a weighted sum of products, each of one function for every axis.</summary>
internal sealed record Combination(ImmutableArray<(AxisFunction[] Product, double Weight)> Parts)
{
    public static Combination Of(double weight, params AxisFunction[] product) => new([(product, weight)]);

    public static Combination Sum(IEnumerable<(double Weight, Combination Function)> terms) =>
        new([
            .. from term in terms
            where Math.Abs(term.Weight) > 1e-14
            from part in term.Function.Parts
            select (part.Product, term.Weight * part.Weight),
        ]);

    /// <summary>The product with a function of further axes.</summary>
    public Combination Times(Combination other) =>
        new([
            .. from first in Parts
            from second in other.Parts
            select ((AxisFunction[])[.. first.Product, .. second.Product], first.Weight * second.Weight),
        ]);
}

/// <summary>
/// A circle, a sphere or the rotations: all that the estimators need to know of one. A point is a unit vector. Each method
/// takes a symmetry that <see cref="Refusal"/> accepts, or <see cref="Symmetry.None"/>; symmetries that the factor itself
/// imposes always hold as well.
/// </summary>
internal abstract record Factor
{
    public abstract string Name { get; }

    /// <summary>The number of coordinates of a point.</summary>
    public abstract int Width { get; }

    public int Dimension => Width - 1;

    public abstract Axis[] Axes { get; }

    /// <summary>Whether a point and its negative are the same, as quaternions are.</summary>
    public virtual bool IsProjective => false;

    /// <summary>Of the Laplacian, on the functions of a degree.</summary>
    public abstract double Eigenvalue(int degree);

    /// <summary>The number of functions of a degree, before any symmetry.</summary>
    public abstract double Multiplicity(int degree);

    /// <summary>Why a symmetry has no meaning here; null if it has.</summary>
    public abstract string? Refusal(Symmetry symmetry);

    /// <summary>The number of invariant functions of a degree.</summary>
    public abstract double Count(Symmetry symmetry, int degree);

    /// <summary>The invariant functions of a degree, orthonormal, in the angles that <see cref="Angles"/> gives.</summary>
    public abstract IEnumerable<Combination> Functions(Symmetry symmetry, int degree);

    /// <summary>From a point to its angle on each axis, in the frame where the symmetry is in its standard position.</summary>
    public abstract Func<double[], double[]> Angles(Symmetry symmetry);

    /// <summary>Whether the symmetries that the factor imposes are in their standard position in that frame too.</summary>
    public virtual bool SharesFrame(Symmetry symmetry) => true;

    /// <summary>The way back.</summary>
    public abstract Func<double[], double[]> Point(Symmetry symmetry);

    /// <summary>The group's elements, as maps of points; none if it is continuous.</summary>
    public abstract IReadOnlyList<Func<double[], double[]>> Elements(Symmetry symmetry);

    /// <summary>A point moved by an element drawn uniformly from the group.</summary>
    public double[] Moved(Symmetry symmetry, double[] point, SplitMix random) =>
        symmetry.Group == SymmetryGroup.Uniform ? Uniform(random)
        : Elements(symmetry) is { Count: > 0 } elements ? elements[(int)(random.Uniform() * elements.Count)](point)
        : Spun(symmetry, point, random);

    public double[] Uniform(SplitMix random) => Unit(Spans.Generate(Width, _ => random.Normal()));

    /// <summary>Σ variance Y(x) Y(y) over all the functions, as coefficients of the zonal functions of x · y that are 1 at 1.</summary>
    public virtual double[] Zonal(double[] variances) => [.. variances.Select((variance, k) => variance * Multiplicity(k))];

    public static double[] Unit(double[] vector) =>
        Math.Sqrt(Spans.SumOfSquares(vector)) is var length ? Array.ConvertAll(vector, part => part / length) : [];

    /// <summary>As <see cref="Moved"/>, for the rotations about an axis.</summary>
    protected abstract double[] Spun(Symmetry symmetry, double[] point, SplitMix random);
}
