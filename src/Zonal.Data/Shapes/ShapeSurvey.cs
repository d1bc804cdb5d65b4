using System.Runtime.CompilerServices;
using Zonal.Numerics;

namespace Zonal.Data;

/// <summary>What one pass over an archive finds. The meshes are not kept.</summary>
internal sealed record ShapeSurvey(
    ImmutableArray<(string Name, ImmutableArray<ShapeFact> Facts)> Rows,
    ImmutableArray<Rejection> Rejected
)
{
    // Beside the archive and not in it, so that a copy with other items does not inherit the answer.
    private static readonly ConditionalWeakTable<Shapes, ShapeSurvey> Known = [];

    public static ShapeSurvey Of(Shapes shapes) => Known.GetValue(shapes, Pass);

    private static ShapeSurvey Pass(Shapes shapes)
    {
        var outcomes = Workers.Map(shapes.Items, item => (Item: item, Facts: item.Load().Map(Facts)));
        return new(
            [.. outcomes.Where(each => each.Facts.IsSucc).Select(each => (each.Item.Name, each.Facts.ThrowIfFail()))],
            [
                .. outcomes
                    .Where(each => each.Facts.IsFail)
                    .Select(each => new Rejection(each.Item.Path, ((Error)each.Facts).Message)),
            ]
        );
    }

    private static ImmutableArray<ShapeFact> Facts(Shape shape) =>
        [
            new("volume", shape.Volume),
            new("area", shape.Area),
            .. shape.Facts,
            .. shape.Mesh.TriangleCount == 0
                ? []
                : Sightlines.StarFacts(Sightlines.Of(shape.Mesh, shape.Centre).SolidAngles().Overhang),
            new("centre_x", shape.Centre.X),
            new("centre_y", shape.Centre.Y),
            new("centre_z", shape.Centre.Z),
        ];
}
