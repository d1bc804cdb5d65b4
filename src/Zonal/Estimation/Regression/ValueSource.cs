using System.Collections.Concurrent;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>Points with values as linear models. It keeps the moments and the grids that they share.</summary>
internal sealed class ValueSource(Points points, ValueMoments first, SiteMeans? sites)
{
    private readonly ConcurrentDictionary<(string Group, int Degree), Lazy<(Subspace Space, IDesign Design)>> spaces = new();

    public ValueMoments Moments { get; private set; } = first;

    /// <summary>Null if there are too many for the kernel form.</summary>
    public SiteMeans? Sites => sites;

    public bool IsAxial => points.IsAxial;

    public static Fin<ValueSource> Of(Sample sample, int degree) =>
        from points in Outcomes.Ok(sample as Points ?? ((Cells)sample).Means())
        from moments in ValueMoments.Of(points, degree)
        from _ in Outcomes.Require(
            moments.Count >= 4,
            $"{Wording.Counted(moments.Count, "value")} cannot tell signal from noise; at least 4 are needed"
        )
        from sites in SiteMeans.Of(points)
        select new ValueSource(
            points,
            moments with
            {
                Census = (sample as Cells)?.Census ?? moments.Census,
            },
            sites.FirstOrDefault()
        );

    /// <summary>Reads the points again if their moments are needed to a higher degree.</summary>
    public Fin<Unit> Extend(int degree) =>
        degree <= Moments.Degree
            ? Outcomes.Done
            : ValueMoments
                .Of(points, Math.Max(degree, degree <= 48 ? 48 : 0))
                .Map(higher =>
                {
                    Moments = higher with { Census = Moments.Census };
                    return Unit.Default;
                });

    /// <summary>The model of a symmetry's functions, in the frame where the symmetry is in its standard position.</summary>
    public LinearData Linear(Symmetry symmetry, int degree)
    {
        var (space, design) = spaces
            .GetOrAdd(
                (symmetry.Name, degree),
                _ =>
                    new(() =>
                        Subspace.Of(symmetry.About(Direction.North), degree, IsAxial) is var standard
                            ? (standard, standard.OnGrid(ValueMoments.Grid(standard)).Design)
                            : default
                    )
            )
            .Value;
        return Moments.Linear(space, symmetry.Pose, design);
    }
}
