using Zonal.Numerics;

namespace Zonal;

/// <summary>Puts a shape at the origin with its longest axis along x and its shortest along z. It is never reflected.</summary>
internal static class Alignment
{
    // Nearer than these, the noise of a scan can swap two axes or turn one over.
    private const double LeastAxisGap = 0.02;
    private const double LeastSignMargin = 0.01;

    private static readonly int[][] HalfTurns =
    [
        [1, 1, 1],
        [1, -1, -1],
        [-1, 1, -1],
        [-1, -1, 1],
    ];

    /// <summary>A solid of unit size has the volume of the unit ball; a cloud has a root mean square radius of 1.</summary>
    public static Fin<Shape> Of(Shape shape, bool unitSize)
    {
        var principal = Inertia.Of(shape);
        var spreads = Array.ConvertAll(principal.Variances, variance => Math.Sqrt(Math.Max(0, variance)));
        var size =
            shape.Mesh.TriangleCount > 0 ? Math.Cbrt(shape.Volume * 3 / (4 * Math.PI)) : Math.Sqrt(principal.Variances.Sum());
        if (!(spreads[0] > 0 && size > 0))
        {
            return Error.New("it has no extent, and so no axes");
        }
        var skews = Spans.Generate(3, axis => principal.Skewness(shape, axis));
        var poses = HalfTurns
            .Select(signs => (Signs: signs, Skew: signs.Zip(skews, (sign, skew) => sign * skew).Sum()))
            .OrderByDescending(pose => pose.Skew)
            .ToArray();
        var axes = Spans.Generate(3, axis => poses[0].Signs[axis] * principal.Axes[axis]);
        var gap = Math.Min(1 - (spreads[1] / spreads[0]), spreads[1] > 0 ? 1 - (spreads[2] / spreads[1]) : 0);
        var margin = (poses[0].Skew - poses[1].Skew) / 2;
        var isAmbiguous = gap < LeastAxisGap || margin < LeastSignMargin;
        var scale = unitSize ? 1 / size : 1;
        var coordinates = Spans.Generate(
            shape.Mesh.Coordinates.Length,
            i => scale * axes[i % 3].Dot(Vec3.At(shape.Mesh.Coordinates, i / 3) - shape.Centre)
        );
        ShapeFact[] facts =
        [
            new("scale", scale),
            new("axis_gap", gap),
            new("sign_margin", margin),
            new("ambiguous_pose", isAmbiguous ? 1 : 0, IsFlag: true),
        ];
        return shape with
        {
            Mesh = new(coordinates, shape.Mesh.Corners),
            Volume = shape.Volume * scale * scale * scale,
            Area = shape.Area * scale * scale,
            Centre = default,
            Facts = [.. shape.Facts.Where(old => facts.All(fact => fact.Name != old.Name)), .. facts],
            Warnings = isAmbiguous
                ?
                [
                    .. shape.Warnings.Union([
                        "the pose is ambiguous, so compare amplitudes and not coefficients; see `axis_gap` and `sign_margin`",
                    ]),
                ]
                : shape.Warnings,
        };
    }
}
