using Zonal.Numerics;
using Zonal.Numerics.Dense;
using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>A group of motions of the sphere under which a function may be unchanged.</summary>
public sealed record Symmetry
{
    private Symmetry(string name) => Name = name;

    /// <summary>Every rotation about the axis.</summary>
    public static Symmetry Axial { get; } = new("axial");

    /// <summary>As the pipeline language spells it.</summary>
    public string Name { get; }

    public Direction Axis { get; private init; } = Direction.North;

    public Symmetry About(Direction axis) => this with { Axis = axis };

    internal InvariantSpaces Spaces(int degree)
    {
        if (Math.Abs(Axis.Z) == 1 && Axis is { X: 0, Y: 0 })
        {
            return InvariantSpaces.OfHarmonics(degree, (_, order) => order == 0);
        }
        // By the addition theorem, the zonal function about an axis has the harmonics' values there as coefficients.
        var atAxis = new Legendre(degree).Harmonics(Axis.X, Axis.Y, Axis.Z);
        return InvariantSpaces.OfBases(
            Spans.Generate(
                degree + 1,
                k => new Matrix(atAxis[HarmonicIndex.Span(k)], 1, (2 * k) + 1).WithRowsScaled([1 / Math.Sqrt((2 * k) + 1)])
            )
        );
    }
}
