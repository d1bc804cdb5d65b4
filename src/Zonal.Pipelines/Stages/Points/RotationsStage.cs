using Zonal.Data;

namespace Zonal.Pipelines;

[Listed(Topic.Points, 24)]
internal static class RotationsStage
{
    private static readonly ImmutableArray<Parameter<string>> Quaternion =
    [
        Parameter.Column("w", "A unit quaternion's scalar part. A quaternion and its negative are the same rotation.").Optional(),
        Parameter.Column("x", "With `y` and `z`, its vector part.").Optional(),
        Parameter.Column("y", "See `x`.").Optional(),
        Parameter.Column("z", "See `x`.").Optional(),
    ];

    private static readonly Parameter<ImmutableArray<string>> Euler = Parameter
        .Columns("euler", "Euler angles, in the order of their `convention`.")
        .Where(columns => columns.Length == 3, "[three columns]")
        .Optional();

    private static readonly Parameter<EulerConvention> Convention = Parameter
        .Choice<EulerConvention>(
            "convention",
            "The axes of the three turns, which move with the body: `zyx` is Rz(a) Ry(b) Rx(c), or yaw, pitch and roll; `bunge` is `zxz`. For turns about fixed axes, reverse both the letters and the columns."
        )
        .Optional();

    private static readonly Parameter<ImmutableArray<string>> Matrix = Parameter
        .Columns("matrix", "A rotation matrix, row by row. List it column by column for the inverse, as for Bunge's g.")
        .Where(columns => columns.Length == 9, "[nine columns]")
        .Optional();

    private static readonly Parameter<Symmetry> Crystal = Parameter
        .Of(
            "crystal",
            CrystalType.Group,
            "The body's symmetry, imposed on every estimate. Its main axis is z, and x is a two-fold axis if it has another. A Laue class in quotes, such as \"m-3m\", stands for its rotations."
        )
        .Optional();

    private static readonly Parameter<Symmetry> Specimen = Parameter
        .Of("specimen", CrystalType.Group, "The same for the fixed frame, such as `orthorhombic` for a rolled sheet.")
        .Optional();

    public static readonly Stage Declaration = Stage
        .Named("rotations", "Reads orientations from quaternions, Euler angles or matrices.")
        .Explained(
            "A rotation takes the body's (the crystal's) coordinates to the fixed ones (the specimen's). Results come back in the same notation. "
                + "A quaternion or matrix that was rounded, to two decimals or more, becomes the nearest rotation; one further off, or a mirror image, stops the run. "
                + "A row with a missing cell is left out and counted in a warning.",
            "read \"drill.csv\" |> rotations w=Q1 x=Q2 y=Q3 z=Q4\nread \"grains.csv\" |> rotations euler=[phi1, Phi, phi2] convention=bunge crystal=432"
        )
        .With([.. Quaternion, Euler, Convention, PointParameters.Unit, Matrix, Crystal, Specimen, .. PointParameters.Attached])
        .Requiring(arguments => Chosen(arguments).Bind(columns => columns.Check()))
        .Taking(Kinds.Points, (Table table, Call call) => Chosen(call).Bind(table.Rotations)) with
    {
        IsLazy = true,
        IsRowwise = true,
    };

    public static IEnumerable<Argument?> Written(RotationColumns columns) =>
        [
            .. columns.Columns.Length == 4
                ? Quaternion.Select((part, i) => part.Is(columns.Columns[i]))
                : [(columns.Convention is null ? Matrix : Euler).Is(columns.Columns)],
            Convention.Maybe(columns.Convention),
            PointParameters.Unit.Maybe(columns.Unit),
            Imposing(Crystal, columns.Crystal),
            Imposing(Specimen, columns.Specimen),
            .. PointParameters.AttachedTo(columns),
        ];

    private static Argument? Imposing(Parameter<Symmetry> parameter, Symmetry? group) =>
        group is null ? null
        : group == group.About(Direction.North) ? parameter.Is(group)
        : throw new ArgumentException("In a pipeline, an imposed symmetry has the axis z and no twist.", nameof(group));

    private static Fin<RotationColumns> Chosen(Arguments arguments) =>
        Notation(arguments)
            .Map(columns =>
                PointParameters.Attach(columns, arguments) with
                {
                    Unit = arguments.Maybe(PointParameters.Unit),
                    Crystal = arguments.Has(Crystal) ? arguments.Get(Crystal) : null,
                    Specimen = arguments.Has(Specimen) ? arguments.Get(Specimen) : null,
                }
            );

    private static Fin<RotationColumns> Notation(Arguments arguments) =>
        (
            Quaternion.Where(arguments.Has).Select(arguments.Get).ToArray(),
            arguments.Maybe(Euler),
            arguments.Maybe(Convention),
            arguments.Maybe(Matrix)
        ) switch
        {
            ([var w, var x, var y, var z], null, null, null) => RotationColumns.Quaternion(w, x, y, z),
            ([], { } angles, { } convention, null) => RotationColumns.Euler(convention, angles[0], angles[1], angles[2]),
            ([], null, null, { } entries) => RotationColumns.Matrix(entries),
            ([], not null, null, null) => Error.New(
                "Euler angles need their `convention=`, such as `bunge` for textures, `zyz`, or `zyx` for yaw, pitch and roll"
            ),
            _ => Error.New("`rotations` takes the columns of one notation: `w= x= y= z=`, `euler= convention=` or `matrix=`"),
        };
}

public static partial class Pipeline
{
    /// <summary>Orientations from quaternions, Euler angles or matrices.</summary>
    /// <exception cref="ArgumentException">An imposed symmetry has an axis other than z, or a twist.</exception>
    public static IPipeline<Points> Rotations(this IPipeline<Table> table, RotationColumns columns) =>
        table.Then<Points>(RotationsStage.Declaration, RotationsStage.Written(columns));
}
