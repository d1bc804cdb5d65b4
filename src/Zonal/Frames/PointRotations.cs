using Zonal.Numerics;

namespace Zonal;

/// <summary>
/// Turns directions, axes and rotations. A rotation is turned in its fixed frame. Points keep all that they carry.
/// </summary>
public static class PointRotations
{
    /// <summary>Anticlockwise by so many degrees, seen from the axis' tip. An exposure turns too.</summary>
    public static Fin<Points> Rotated(this Points points, Direction axis, double degrees) =>
        axis == default || !double.IsFinite(degrees)
            ? Error.New("a rotation needs an axis and a finite angle")
            : Rotated(points, Rotation.About(axis, degrees), points.Manifold);

    /// <summary>The same places in another frame of the sky. An exposure turns too.</summary>
    public static Fin<Points> InFrame(this Points points, SkyFrame from, SkyFrame to)
    {
        var convention = points.Convention;
        if (convention.IsGeological)
        {
            return Error.New("the frames are those of the sky, and these points are geological; use `axis=` with `angle=`");
        }
        if (convention == Convention.Equatorial && from != SkyFrame.Icrs)
        {
            return Error.New(
                "points given by `ra=` and `dec=` are in `icrs`; say `from=icrs`, or read them with `lon=` and `lat=`"
            );
        }
        var written =
            convention == Convention.Orbit ? convention
            : to == SkyFrame.Icrs ? Convention.Equatorial
            : Convention.LonLat;
        return Rotated(points, SkyFrames.Change(from, to), points.Manifold.WrittenAs(written));
    }

    /// <summary>Turns each point by its own rotation, or by the inverse. There is one rotation for each point, in order.</summary>
    public static Fin<Points> RotatedBy(this Points points, Points rotations, bool inverse = false) =>
        from _ in RequireRotations(rotations)
        from batches in rotations.Batches.Collect()
        let turns = batches.SelectMany(batch => Spans.Generate(batch.Count, batch.Point)).ToArray()
        from paired in PairedRows.Of(points, "the list of rotations", turns, rotations.Manifold.Width)
        from turned in Rotated(paired, inverse)
        select turned;

    /// <summary>The tilt correction, with x north, y east and z down. There is one bed for each point, in order.</summary>
    public static Fin<Points> Untilted(this Points points, IEnumerable<Bedding> beds, double percent = 100) =>
        Bedding.Beside(points, beds).Bind(paired => Untilted(paired, percent));

    internal static Fin<Points> Untilted(PairedRows beds, double percent) =>
        double.IsFinite(percent)
            ? RowByRow(beds, (batch, row) => Bedding.Of(batch, row).Unfolding(percent))
            : Error.New("the percentage of unfolding must be finite");

    internal static Fin<Points> Rotated(PairedRows rotations, bool inverse) =>
        RowByRow(
            rotations,
            (batch, row) =>
            {
                var turn = RotationFactor.Of(batch.Point(row)[^4..]);
                return inverse ? turn.Inverse : turn;
            }
        );

    internal static Fin<Unit> RequireRotations(Points turns) =>
        turns.Manifold.Factors is [RotationFactor factor]
            ? Outcomes.Require(
                factor.Crystal == Symmetry.None && factor.Specimen == Symmetry.None,
                "under a symmetry each row of `by` stands for several rotations; read them with `crystal=triclinic`"
            )
            : Error.New($"`by` must be rotations, and it lies on: {turns.Manifold.Name}");

    /// <summary>The sphere in another convention; any other manifold is left as it is.</summary>
    internal static Manifold WrittenAs(this Manifold manifold, Convention convention) =>
        manifold.Factors is [SphereFactor sphere] ? new(sphere with { Convention = convention }) : manifold;

    /// <summary>The points are the first of the columns.</summary>
    internal static double[][] Turned(Manifold manifold, double[][] columns, Func<int, Rotation> turnOf)
    {
        var count = columns[0].Length;
        if (manifold.Factors is [SphereFactor sphere])
        {
            var turned = Spans.Generate(
                count,
                row => turnOf(row) * new Direction(columns[0][row], columns[1][row], columns[2][row])
            );
            return PointBatch.Columns(sphere.IsAxial ? Array.ConvertAll(turned, point => point.AsAxis) : turned);
        }
        double[] Composed(int row)
        {
            var quaternion = RotationFactor.Vector(turnOf(row) * RotationFactor.Of(PointBatch.Point(columns, row)));
            return quaternion[0] < 0 ? Array.ConvertAll(quaternion, part => -part) : quaternion;
        }
        return PointBatch.Columns(Spans.Generate(count, Composed), manifold.Width);
    }

    private static Fin<Points> Rotated(Points points, Rotation turn, Manifold after) =>
        from _ in RequireTurnable(points.Manifold)
        let batches = points.Batches.Select(batch => batch with { Coordinates = Turned(after, batch.Coordinates, _ => turn) })
        select points.MovedTo(after, batches) with
        {
            Exposure = points.Exposure is { } seen ? new(after, new TurnedExposure(seen.Function, points.Manifold, turn)) : null,
        };

    private static Fin<Points> RowByRow(PairedRows paired, Func<PointBatch, int, Rotation> turnOf) =>
        from _ in RequireTurnable(paired.Points.Manifold)
        from __ in Outcomes.Require(
            paired.Points.Exposure is null,
            "each row turns its own way, so an `exposure` cannot turn with them; leave it out"
        )
        let manifold = paired.Points.Manifold
        select paired.Points.MovedTo(
            manifold,
            paired.Batches.Select(batch =>
                batch with
                {
                    Coordinates = Turned(manifold, batch.Coordinates, row => turnOf(batch, row)),
                }
            )
        );

    private static Fin<Unit> RequireTurnable(Manifold manifold) =>
        manifold.Factors switch
        {
            [RotationFactor factor] when factor.Specimen != Symmetry.None => Error.New(
                "a `specimen` symmetry is tied to the fixed frame, and would not hold after a rotation; "
                    + "rotate without it, and read the result with it by `table points |> rotations`"
            ),
            [SphereFactor or RotationFactor] => Outcomes.Done,
            _ => Error.New(
                $"`rotate` is for directions, axes and rotations, and these points lie on: {manifold.Name}; "
                    + "rotate a factor before `times`, or shift an angle with `derive`"
            ),
        };
}
