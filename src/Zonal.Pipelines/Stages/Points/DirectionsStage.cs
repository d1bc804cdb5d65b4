using Zonal.Data;

namespace Zonal.Pipelines;

[Listed(Topic.Points, 10)]
internal static class DirectionsStage
{
    private static readonly ImmutableArray<Parameter<string>> Columns =
    [
        .. new (string Name, string Help)[]
        {
            ("lon", "Longitude, eastward."),
            ("lat", "Latitude."),
            ("azimuth", "The angle from x towards y."),
            ("colatitude", "The angle from z."),
            ("x", "With `y` and `z`, a vector of any length."),
            ("y", "See `x`."),
            ("z", "See `x`."),
            ("ra", "Right ascension, in degrees unless it is typed in hours or `unit` says otherwise."),
            ("dec", "Declination on the sky."),
            ("declination", "Magnetic declination, clockwise from north."),
            ("inclination", "Magnetic inclination, downward."),
            ("trend", "A line's bearing, clockwise from north."),
            ("plunge", "Its angle below the horizontal."),
            ("strike", "A plane's strike; it dips to the right."),
            ("dipDirection", "The bearing in which a plane dips."),
            ("dip", "The plane's slope; from 90° to 180° for an overturned bed."),
        }.Select(column => Parameter.Column(column.Name, column.Help).Optional()),
    ];

    private static readonly (Convention Convention, string[] Parameters)[] Spellings =
    [
        (Convention.LonLat, ["lon", "lat"]),
        (Convention.Spherical, ["azimuth", "colatitude"]),
        (Convention.Vector, ["x", "y", "z"]),
        (Convention.Equatorial, ["ra", "dec"]),
        (Convention.Magnetic, ["declination", "inclination"]),
        (Convention.TrendPlunge, ["trend", "plunge"]),
        (Convention.StrikeDip, ["strike", "dip"]),
        (Convention.DipDirection, ["dipDirection", "dip"]),
    ];

    private static readonly Parameter<CircleUnit> UnitOrHours = Parameter
        .Choice<CircleUnit>(
            PointParameters.Unit.Name,
            "Degrees by default, with a warning if the angles look like radians or hours. With `hours`, `dec` stays in degrees."
        )
        .Optional();

    private static readonly Parameter<bool> West = Parameter
        .Flag("west", "Whether `lon` grows westward, as on many planetary maps. Results are in east longitudes.")
        .Optional();

    private static readonly Parameter<bool> South = Parameter.Flag("south", "Whether `lat` grows southward.").Optional();

    public static readonly Stage Declaration = Stage
        .Named("directions", "Reads directions from a table's columns.")
        .Explained(
            "Name the columns of one convention; results come back in it too. A plane becomes its downward pole. The geological conventions put x north, y east and z down. "
                + "A row with a missing cell or a zero vector is left out and counted in a warning; an angle out of range stops the run.",
            "read \"sites.csv\" |> directions lon=longitude lat=latitude"
        )
        .With([.. Columns, .. PointParameters.All.Replace(PointParameters.Unit, UnitOrHours), West, South])
        .Requiring(arguments => Chosen(arguments).Map(_ => Unit.Default))
        .Taking(
            Kinds.Points,
            (Table table, Call call) => Chosen(call).Bind(columns => SuspectingHours(table, columns).Directions(columns))
        ) with
    {
        IsLazy = true,
        IsRowwise = true,
    };

    public static IEnumerable<Argument> ColumnArguments(DirectionColumns columns) =>
        Spellings
            .Single(spelling => spelling.Convention == columns.Convention)
            .Parameters.Select((name, i) => Named(name).Is(columns.Columns[i]));

    /// <summary>The shared arguments, with those that only this stage has.</summary>
    public static IEnumerable<Argument?> OtherArguments(DirectionColumns columns) =>
        [
            .. PointParameters.Of(columns.InHours ? columns with { Unit = null } : columns),
            columns.InHours ? UnitOrHours.Is(CircleUnit.Hours) : null,
            West.Maybe(columns.West),
            South.Maybe(columns.South),
        ];

    // The shared `unit` has no word for hours, so it is not shown that one.
    private static Fin<DirectionColumns> Configured(DirectionColumns named, Arguments arguments)
    {
        var inHours = arguments.Maybe(UnitOrHours) == CircleUnit.Hours;
        var step = arguments.Step;
        var shared = inHours
            ? new Arguments(new(step.Stage, step.Input, step.Arguments.Where(argument => argument.Name != UnitOrHours.Name)))
            : arguments;
        var columns = PointParameters.Onto(named, shared) with
        {
            InHours = inHours,
            West = arguments.Maybe(West),
            South = arguments.Maybe(South),
        };
        return columns.CheckSenses().Map(_ => columns);
    }

    private static Parameter<string> Named(string name) => Columns.Single(column => column.Name == name);

    // Only `ra=` reads 12:30:45 as hours. Under `lon=` the whole sky would shrink to 24 degrees.
    private static Table SuspectingHours(Table table, DirectionColumns columns)
    {
        const int Sampled = 100;
        var name = columns.Columns[0];
        if (
            columns.Convention != Convention.LonLat
            || columns.Unit is not null
            || !ColumnNames.IsRightAscension(name)
        )
        {
            return table;
        }
        var suspicion = new Remark.Suspicion(
            $"{Wording.Quoted(name)} looks like hours, minutes and seconds, but `lon=` reads degrees; say `ra= dec=`, or `unit=degrees`"
        );
        Batch Suspected(Batch batch, int column) =>
            column >= 0
            && Enumerable
                .Range(0, Math.Min(batch.Count, Sampled))
                .Any(row => batch.Columns[column].Text(row).AsSpan().ContainsAny(':', ' '))
                ? batch with
                {
                    Remarks = batch.Remarks.Add(suspicion),
                }
                : batch;
        return new(
            table.Fields,
            names => table.Read(names).Select(batch => Suspected(batch, names.IndexOf(name, 0, StringComparer.OrdinalIgnoreCase)))
        );
    }

    private static Fin<DirectionColumns> Chosen(Arguments arguments)
    {
        string[] given = [.. Columns.Where(arguments.Has).Select(column => column.Name)];
        var fitting = Array.FindAll(Spellings, spelling => given.All(spelling.Parameters.Contains));
        static string Spelled(IEnumerable<string> names) => string.Join(' ', names.Select(name => name + "="));
        return fitting is [var (convention, names)] && names.Length == given.Length
            ? Configured(new(convention, [.. names.Select(name => arguments.Get(Named(name)))]), arguments)
            : Error.New(
                given.Length > 0 && fitting.Length > 0
                    ? $"`directions` also needs {Wording.Listed(fitting.Select(spelling => Spelled(spelling.Parameters.Except(given))), "or")}"
                    : (given.Length > 0 ? $"`{Spelled(given)}` do not go together; " : "")
                        + $"`directions` takes the columns of one convention: {Wording.Listed(Spellings.Select(spelling => Spelled(spelling.Parameters)), "or")}"
            );
    }
}

public static partial class Pipeline
{
    public static IPipeline<Points> Directions(this IPipeline<Table> table, DirectionColumns columns) =>
        columns.Convention == Convention.Orbit
            ? table.Then<Points>(
                OrbitNormalsStage.Declaration,
                [
                    OrbitNormalsStage.Node.Is(columns.Columns[0]),
                    OrbitNormalsStage.Inclination.Is(columns.Columns[1]),
                    .. PointParameters.Of(columns),
                ]
            )
            : table.Then<Points>(
                DirectionsStage.Declaration,
                [.. DirectionsStage.ColumnArguments(columns), .. DirectionsStage.OtherArguments(columns)]
            );
}
