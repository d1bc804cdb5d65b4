using Zonal.Data;

namespace Zonal.Pipelines;

[Listed(Topic.Points, 29)]
internal static class ExposureStage
{
    public static readonly Parameter<Expr> Seen = Parameter
        .Expression("seen", "How much of a place was seen, in any unit; or true where it was seen at all.")
        .Optional();

    public static readonly Parameter<IPipeline<Points>> Map = Parameter
        .Result("map", Kinds.Points, "Points with the exposure as their `value`: the nodes of a grid, or the centres of pixels.")
        .Optional();

    public static readonly Parameter<double> Latitude = Parameter
        .Number("latitude", "Of a ground observatory, in degrees; the points are then right ascensions and declinations.")
        .Where(latitude => Math.Abs(latitude) <= 90, "from -90 to 90")
        .Optional();

    public static readonly Parameter<double> Zenith = Parameter
        .Number("zenith", "With `latitude`: the largest zenith angle that the observatory accepts, in degrees.")
        .Where(zenith => zenith is > 0 and <= 90, "above 0 and at most 90")
        .Optional();

    public static readonly Parameter<IPipeline<Table>> Polygons = RegionParameter.Named(
        "Polygons within which all was seen, and outside which nothing, as `read` gives them from GeoJSON or GeoParquet."
    );

    public static readonly Stage Declaration = Stage
        .Named("exposure", "Says how much of each place was seen, so that later stages describe what is there.")
        .Explained(
            "The expression sees `lon`, `lat`, `x`, `y`, `z`, the angles of the points' convention and the columns that placed "
                + "the points, with angles in degrees. A second `exposure` multiplies the first. An observation where the "
                + "exposure is zero stops the run.",
            "read \"sources.csv\" |> directions lon=l lat=b |> exposure (abs(b) > 15)\n"
                + "read \"events.csv\" |> directions ra=ra dec=dec |> exposure latitude=-35.2 zenith=60"
        )
        .With(Seen, Map, Latitude, Zenith, Polygons)
        .Requiring(Check)
        .Taking(Kinds.Points, (Points points, Call call) => Chosen(points, call).Bind(points.Through)) with
    {
        IsLazy = true,
        IsRowwise = true,
    };

    private static Fin<Unit> Check(Arguments arguments) =>
        from _ in Outcomes.Require(
            arguments.Has(Latitude) == arguments.Has(Zenith),
            "a ground observatory needs both `latitude=` and `zenith=`"
        )
        from __ in Outcomes.Require(
            new Parameter[] { Seen, Map, Latitude, Polygons }.Count(arguments.Has) == 1,
            "`exposure` takes one of an expression, `map=`, `region=`, and `latitude=` with `zenith=`; "
                + "to multiply two, repeat the stage"
        )
        select Unit.Default;

    private static Fin<Exposure> Chosen(Points points, Call call)
    {
        if (call.Has(Map))
        {
            return Exposure.OfMap(call.Result(Map));
        }
        if (call.Has(Polygons))
        {
            return call.Region(Polygons).Map(region => new Exposure(Manifold.Sphere, new PolygonExposure(region)));
        }
        if (call.Has(Latitude) && RotateStage.FrameOf(call.Step.Input!) is not (null or SkyFrame.Icrs))
        {
            return Error.New("the exposure of a ground observatory is in `icrs`; put it before `rotate`, which turns it too");
        }
        if (call.Has(Latitude))
        {
            return points.Convention.IsGeological || points.Convention == Convention.Orbit
                ? Error.New("the exposure of a ground observatory is for points given by `ra=` and `dec=`")
                : Exposure.OfObservatory(call.Get(Latitude), call.Get(Zenith));
        }
        var text = Printer.Print(Seen.Is(call.Get(Seen)).Value, _ => "..");
        return FormulaExposure
            .Of(points.Manifold, call.Get(Seen), OwnNames(call.Step.Input!, points.Convention), text)
            .Map(function => new Exposure(points.Manifold, function));
    }

    // The columns that hold the convention's two angles just as an expression sees them: in degrees, and not converted.
    private static ImmutableArray<string> OwnNames(Step step, Convention convention)
    {
        if (step.Stage == Declaration)
        {
            return OwnNames(step.Input!, convention);
        }
        if (step.Stage.Name == "rotate")
        {
            return [];
        }
        var arguments = new Arguments(step);
        ImmutableArray<string> names =
        [
            .. convention
                .Angles.Select(angle => step.Stage.ParameterNamed(angle.Name == "dip_direction" ? "dipDirection" : angle.Name))
                .OfType<Parameter<string>>()
                .Where(arguments.Has)
                .Select(arguments.Get),
        ];
        var isConverted = step.Arguments.Any(argument =>
            (argument.Name, Printer.Print(argument.Value, _ => "")) is ("unit", not "degrees") or ("west" or "south", "true")
        );
        return names.Length == 2 && !isConverted ? names : [];
    }
}

public static partial class Pipeline
{
    /// <summary>From an expression in the points' coordinates: a number, or true where a place was seen.</summary>
    public static IPipeline<Points> Exposure(this IPipeline<Points> points, Expr seen) =>
        points.Then<Points>(ExposureStage.Declaration, ExposureStage.Seen.Is(seen));

    /// <summary>From values at the nodes of a grid, or at the centres of pixels.</summary>
    public static IPipeline<Points> Exposure(this IPipeline<Points> points, IPipeline<Points> map) =>
        points.Then<Points>(ExposureStage.Declaration, ExposureStage.Map.Is(map));

    /// <summary>One within the polygons of a table from GeoJSON or GeoParquet, and zero elsewhere.</summary>
    public static IPipeline<Points> Exposure(this IPipeline<Points> points, IPipeline<Table> polygons) =>
        points.Then<Points>(ExposureStage.Declaration, ExposureStage.Polygons.Is(polygons));

    /// <summary>Of a ground observatory, from its latitude and the largest zenith angle that it accepts, in degrees.</summary>
    public static IPipeline<Points> Exposure(this IPipeline<Points> points, double latitude, double zenith) =>
        points.Then<Points>(ExposureStage.Declaration, ExposureStage.Latitude.Is(latitude), ExposureStage.Zenith.Is(zenith));
}
