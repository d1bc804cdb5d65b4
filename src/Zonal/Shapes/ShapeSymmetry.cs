using Zonal.Numerics;
using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>One shape's radius, split by a symmetry in a definite pose.</summary>
/// <param name="Name">The shape's name.</param>
/// <param name="Energy">From degree 1.</param>
/// <param name="MeanRadius">Degree 0, which has every symmetry and so counts for none.</param>
internal sealed record ShapeSymmetry(string Name, ImmutableArray<Energy> Energy, double MeanRadius)
{
    /// <summary>Whether the pose was searched for, and not given.</summary>
    public bool IsBest { get; init; }

    public string Pose => IsBest ? "best" : "given";

    public Symmetry Symmetry => Energy[0].Symmetry;

    /// <summary>Of the departure from a sphere. A sphere, to rounding, has every symmetry.</summary>
    public double InvariantShare =>
        Energy.Sum(part => part.Invariant + part.Residual) is var total && total > 1e-24 * MeanRadius * MeanRadius
            ? Energy.Sum(part => part.Invariant) / total
            : 1;

    /// <summary>The root mean square of what the symmetry leaves out, over the mean radius.</summary>
    public double Asymmetry => Math.Sqrt(Energy.Sum(part => part.Residual)) / MeanRadius;

    /// <summary>For each shape and each symmetry, up to a degree or to the end of the series.</summary>
    public static Fin<ImmutableArray<ShapeSymmetry>> Of(
        ImmutableArray<Descriptor> shapes,
        ImmutableArray<Symmetry> symmetries,
        int degree
    )
    {
        if (shapes.Any(shape => shape.Radius is not { Degree: > 0 }))
        {
            return Error.New(
                "a symmetry is measured on the radius, from degree 1; use `harmonics method=radial` with a degree of 2 or more"
            );
        }
        var most = shapes.Select(shape => shape.Radius!.Degree).Append(degree).Min();
        var search = new Lazy<AxisSearch>(() => new(most));
        ShapeSymmetry Split(Descriptor shape, Symmetry symmetry)
        {
            var series = shape.Radius!.Values[..HarmonicIndex.Count(most)];
            var placed =
                symmetry == Symmetry.Axial.AboutAnyAxis()
                    ? symmetry.About(search.Value.Best(series))
                    : Decomposition.Placed(symmetry, series);
            return new(shape.Name, [.. Zonal.Energy.Of(series, placed, 1)], series[0]) { IsBest = symmetry.IsFree };
        }
        return ImmutableArray.Create(
            Workers.Map(
                shapes.Length * symmetries.Length,
                i => Split(shapes[i / symmetries.Length], symmetries[i % symmetries.Length])
            )
        );
    }
}
