using Zonal.Numerics;

namespace Zonal;

/// <summary>Puts shapes at the origin, each in the pose in which it best overlaps a reference.</summary>
/// <param name="Reference">A template, which lies as in its file, or an archive's mean, which lies in its principal axes.</param>
/// <param name="UnitSize">A solid of unit size has the volume of the unit ball; a cloud has a root mean square radius of 1.</param>
/// <param name="Reflects">Whether a shape is mirrored if it then fits better.</param>
internal sealed record Alignment(PoseSignature Reference, bool UnitSize, bool Reflects)
{
    // Unrelated asymmetries with some ten degrees of freedom correlate by about this much, so it is no evidence for a pose.
    private const double LeastMargin = 0.3;

    private static readonly Rotation HalfTurnAboutX = new(0, 1, 0, 0);

    private readonly PoseSearch search = new(Reference);

    public PoseSignature Reference { get; } = Reference;

    /// <summary>One shape in its own principal axes, longest first.</summary>
    public static Fin<Shape> Of(Shape shape, bool unitSize) =>
        PoseSignature.Of(shape).Bind(own => new Alignment(Procrustes.Mean([own], false), unitSize, false).Apply(shape));

    /// <param name="shape">In any pose.</param>
    /// <param name="mirror">Whether it is known to be of the other hand; null leaves that to <see cref="Reflects"/>.</param>
    public Fin<Shape> Apply(Shape shape, bool? mirror = null) => PoseSignature.Of(shape).Map(own => Posed(shape, own, mirror));

    // Mirroring turns the faces inside out, unless each is wound the other way.
    private static Mesh Moved(Shape shape, Rotation turn, bool isMirrored, double scale)
    {
        var rows = Array.ConvertAll(PrincipalFrame.Rows(turn), row => scale * (isMirrored ? row with { X = -row.X } : row));
        var (points, corners) = (shape.Mesh.Coordinates, shape.Mesh.Corners);
        return new(
            Spans.Generate(points.Length, i => rows[i % 3].Dot(Vec3.At(points, i / 3) - shape.Centre)),
            isMirrored ? Spans.Generate(corners.Length, i => corners[i + 2 - (2 * (i % 3))]) : corners
        );
    }

    private Shape Posed(Shape shape, PoseSignature own, bool? mirror)
    {
        var (best, margin) = search.Find(mirror == true ? own.Inverted : own, Reflects && mirror is null);
        var isMirrored = mirror ?? best.IsInverted;

        // Taking each point to its opposite is mirroring x, and then half a turn about x.
        var turn = Reference.Frame.Turn.Inverse * best.Turn * own.Frame.Turn * (isMirrored ? HalfTurnAboutX : Rotation.Identity);
        var size = own.IsCloud ? own.Frame.Gyration : Math.Cbrt(shape.Volume * 3 / (4 * Math.PI));
        var scale = UnitSize ? 1 / size : 1;
        var isAmbiguous = margin < LeastMargin;
        ShapeFact[] facts =
        [
            new("scale", scale),
            new("axis_gap", Math.Min(own.Frame.Gaps.Long, own.Frame.Gaps.Short)),
            new("sign_margin", own.Frame.SignMargin),
            new("ambiguous_pose", isAmbiguous ? 1 : 0, IsFlag: true),
            new("pose_residual", best.Residual),
            new("pose_margin", margin),
            new("reflected", isMirrored ? 1 : 0, IsFlag: true),
            .. turn.Vector.Select((angle, axis) => new ShapeFact($"turn_{"xyz"[axis]}", double.RadiansToDegrees(angle))),
        ];
        const string Doubt =
            "the pose is ambiguous, as another fits nearly as well, so compare amplitudes and not coefficients; see `pose_margin`";
        return shape with
        {
            Mesh = Moved(shape, turn, isMirrored, scale),
            Volume = shape.Volume * scale * scale * scale,
            Area = shape.Area * scale * scale,
            Centre = default,
            Facts = [.. shape.Facts.Where(old => facts.All(fact => fact.Name != old.Name)), .. facts],
            Warnings = isAmbiguous ? [.. shape.Warnings.Union([Doubt])] : shape.Warnings,
        };
    }
}
