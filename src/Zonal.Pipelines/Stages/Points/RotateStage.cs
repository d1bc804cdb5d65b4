using Zonal.Data;

namespace Zonal.Pipelines;

[Listed(Topic.Points, 31)]
internal static class RotateStage
{
    public static readonly Parameter<SkyFrame> To = Parameter.Choice<SkyFrame>("to", "The frame of the sky to change to.").Optional();

    public static readonly Parameter<SkyFrame> From = Parameter
        .Choice<SkyFrame>("from", "The frame that the points are in. Those given by `ra=` and `dec=` are in `icrs`.")
        .Optional();

    public static readonly Parameter<Direction> Axis = Parameter
        .Of("axis", AxisType.Direction3, "What to turn about. In the geological conventions, two numbers are a trend and a plunge.")
        .Optional();

    public static readonly Parameter<double> Angle = Parameter
        .Number("angle", "With `axis`: degrees anticlockwise seen from its tip, which is clockwise looking along it.")
        .Optional();

    public static readonly Parameter<double> Percent = Parameter
        .Number("percent", "With beds: how much of their dip to undo; by default 100.")
        .Optional();

    public static readonly Parameter<IPipeline<Points>> By = Parameter
        .Result("by", Kinds.Points, "A rotation for each row, read by `rotations` from the same table.")
        .Optional();

    public static readonly Parameter<bool> Inverse = Parameter.Flag("inverse", "With `by`: whether to undo its rotations.").Optional();

    public static readonly Stage Declaration = Stage
        .Named("rotate", "Turns points to another frame of the sky, about an axis, or row by row, as in a tilt correction.")
        .Explained(
            "It takes directions, axes and rotations, which keep their weights, values, blocks and kept columns. "
                + "An exposure turns with the points, unless each row turns its own way. Results in `icrs` are `ra` and `dec`, "
                + "and in the other frames `lon` and `lat`. A row whose bed is missing is left out and counted in a warning.",
            "read \"sources.csv\" |> directions ra=ra dec=dec |> rotate from=icrs to=galactic\n"
                + "read \"sites.csv\" |> directions declination=dec inclination=inc |> rotate strike=strike dip=dip\n"
                + "read \"lines.csv\" |> directions trend=trend plunge=plunge |> rotate axis=[40, 20] angle=30"
        )
        .With([To, From, Axis, Angle, .. BeddingParameters.All, Percent, By, Inverse])
        .Requiring(Check)
        .Taking<Points, Points>(Kinds.Points, Run) with
    {
        IsLazy = true,
        IsRowwise = true,
    };

    /// <summary>The frame that an earlier step left the points in, if any did.</summary>
    public static SkyFrame? FrameOf(Step points) =>
        points.Stage.Name switch
        {
            "rotate" => new Arguments(points).Maybe(To),
            "exposure" or "flip" => FrameOf(points.Input!),
            _ => null,
        };

    private static Fin<Unit> Check(Arguments arguments)
    {
        Parameter[][] ways = [[To, From], [Axis, Angle], [.. BeddingParameters.All, Percent], [By, Inverse]];
        if (ways.Count(way => way.Any(arguments.Has)) != 1)
        {
            return Error.New(
                "`rotate` takes one of `from= to=`, `axis= angle=`, `strike= dip=`, `dipDirection= dip=` and `by=`; "
                    + "for two turns, repeat the stage"
            );
        }
        if (arguments.Has(To) || arguments.Has(From))
        {
            return arguments.Has(To) ? RequireSameFrame(arguments) : Error.New("`from=` needs `to=`");
        }
        if (arguments.Has(Axis) || arguments.Has(Angle))
        {
            return Outcomes.Require(arguments.Has(Axis) && arguments.Has(Angle), "a turn needs both `axis=` and `angle=`");
        }
        if (!arguments.Has(By))
        {
            return arguments.Has(Inverse) ? Error.New("`inverse=` needs `by=`") : BeddingParameters.Check(arguments);
        }
        return from _ in SourceTable.Require(arguments)
               from __ in Outcomes.Require(
                   SourceTable.Of(arguments.Get(By).Step) == SourceTable.Of(arguments.Step.Input!),
                   "`by` pairs rows, so both must be read from the same table; `filter` or `join` first, and name the result with `let`"
               )
               select Unit.Default;
    }

    private static Fin<Unit> RequireSameFrame(Arguments arguments) =>
        Outcomes.Require(
            FrameOf(arguments.Step.Input!) is not { } frame || !arguments.Has(From) || arguments.Get(From) == frame,
            "`from=` is not the frame that an earlier `rotate` left the points in; correct it, or leave it out"
        );

    private static Fin<Points> Run(Points points, Call call)
    {
        if (call.Has(To))
        {
            var frame = call.Maybe(From) ?? FrameOf(call.Step.Input!);
            return frame is null && points.Convention != Convention.Equatorial
                ? Error.New("nothing says which frame these points are in; add `from=icrs`, `from=galactic` or `from=ecliptic`")
                : points.InFrame(frame ?? SkyFrame.Icrs, call.Get(To));
        }
        if (call.Has(Axis))
        {
            return points.Rotated(call.Get(Axis), call.Get(Angle));
        }
        return call.Has(By)
            ? PointRotations
                .RequireRotations(call.Result(By))
                .Bind(_ => PointRotations.Rotated(PairedRows.Of(points, call.Result(By).Batches), call.Maybe(Inverse) ?? false))
            : BeddingParameters.Beds(points, call).Bind(beds => PointRotations.Untilted(beds, call.Maybe(Percent) ?? 100));
    }
}

public static partial class Pipeline
{
    /// <summary>To another frame of the sky.</summary>
    public static IPipeline<Points> Rotate(this IPipeline<Points> points, SkyFrame from, SkyFrame to) =>
        points.Then<Points>(RotateStage.Declaration, RotateStage.To.Is(to), RotateStage.From.Is(from));

    /// <summary>Anticlockwise by so many degrees, seen from the axis' tip.</summary>
    public static IPipeline<Points> Rotate(this IPipeline<Points> points, Direction axis, double angle) =>
        points.Then<Points>(RotateStage.Declaration, RotateStage.Axis.Is(axis), RotateStage.Angle.Is(angle));

    /// <summary>The tilt correction, from columns of the points' own table. Only their names and unit are used.</summary>
    /// <exception cref="ArgumentException">The columns are not those of planes.</exception>
    public static IPipeline<Points> Untilt(this IPipeline<Points> points, DirectionColumns beds, double? percent = null) =>
        points.Then<Points>(RotateStage.Declaration, [.. BeddingParameters.Of(beds), RotateStage.Percent.Maybe(percent)]);

    /// <summary>Each row by its own rotation, read from the same table.</summary>
    public static IPipeline<Points> RotateBy(this IPipeline<Points> points, IPipeline<Points> by, bool inverse = false) =>
        points.Then<Points>(RotateStage.Declaration, RotateStage.By.Is(by), inverse ? RotateStage.Inverse.Is(true) : null);
}
