using Zonal.Data;

namespace Zonal.Pipelines;

/// <summary>The columns of a table of measured radii. Those that are not named are looked for under their parameters' names.</summary>
internal static class RadiusParameters
{
    public static readonly Parameter<string> Shape = Parameter
        .Column("shape", "For a table: the column of shapes' names; `shape` by default.")
        .Optional();

    public static readonly Parameter<string> Radius = Parameter
        .Column("radius", "For a table: the column of radii; `radius` or `r` by default.")
        .Optional();

    private static readonly (Convention Convention, string[] Names)[] Spellings =
    [
        .. from convention in Convention.All
        where convention != Convention.Orbit
        select (
            convention,
            DirectionsStage.ColumnArguments(new(convention, "", "", "")).Select(argument => argument.Name).ToArray()
        ),
    ];

    private static readonly Parameter<string>[] Angles =
    [
        .. DirectionsStage
            .Declaration.Parameters.OfType<Parameter<string>>()
            .Where(each => Spellings.Any(spelling => spelling.Names.Contains(each.Name))),
    ];

    private static readonly Parameter<AngleUnit> Unit = PointParameters.Unit;

    public static IEnumerable<Parameter> All => [Shape, Radius, .. Angles, Unit];

    public static IEnumerable<Argument?> Of(DirectionColumns columns) =>
        [.. DirectionsStage.ColumnArguments(columns), Unit.Maybe(columns.Unit)];

    public static Fin<Unit> Check(Arguments arguments) =>
        Outcomes.Require(
            Fitting(arguments).Any(),
            () => $"`readShapes` takes the columns of one convention: {Listed(Spellings)}"
        );

    public static Fin<DirectionColumns> Columns(Table table, Arguments arguments)
    {
        string Column(string name) =>
            arguments.Maybe(Angles.Single(angle => angle.Name == name))
            ?? (name, table.Find(name).IsFail) switch
            {
                ("lon", true) => "longitude",
                ("lat", true) => "latitude",
                ("dipDirection", true) => "dip_direction",
                _ => name,
            };
        var fitting = Fitting(arguments).ToArray();
        var found =
            fitting.Length == 1
                ? fitting
                : Array.FindAll(fitting, spelling => spelling.Names.All(name => table.Find(Column(name)).IsSucc));
        var radius = arguments.Maybe(Radius) ?? (table.Find("radius").IsFail && table.Find("r").IsSucc ? "r" : "radius");
        // Zonal's own tables of points hold one direction both ways.
        found = found is [{ Names: ["lon", _] }, { Names: ["x", ..] }] ? found[..1] : found;
        return found is [var (convention, names)]
            ? names
                .Select(Column)
                .Concat([radius, arguments.Maybe(Shape) ?? "shape"])
                .Each(table.Find)
                .Map(_ => new DirectionColumns(convention, [.. names.Select(Column)])
                {
                    Unit = arguments.Maybe(Unit),
                    Value = radius,
                })
            : Error.New(
                $"a table of radii has a shape, a direction and a radius in each row; name the direction's columns with {Listed(found.Length > 1 ? found : fitting)}"
            );
    }

    private static IEnumerable<(Convention Convention, string[] Names)> Fitting(Arguments arguments) =>
        Spellings.Where(spelling => Angles.Where(arguments.Has).All(given => spelling.Names.Contains(given.Name)));

    private static string Listed(IEnumerable<(Convention, string[] Names)> spellings) =>
        Wording.Listed(spellings.Select(spelling => string.Join(' ', spelling.Names.Select(name => name + "="))), "or");
}
