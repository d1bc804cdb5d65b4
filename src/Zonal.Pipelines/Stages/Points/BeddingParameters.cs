using Zonal.Data;

namespace Zonal.Pipelines;

/// <summary>The columns that give each row's bed.</summary>
internal static class BeddingParameters
{
    public static readonly Parameter<string> Dip = Parameter
        .Column("dip", "The dip of each row's bed, from 0 to 180; above 90 the bed is overturned.")
        .Optional();

    private static readonly Parameter<string> Strike = Parameter
        .Column("strike", "With `dip`: the bed's strike; it dips to the right.")
        .Optional();

    private static readonly Parameter<string> DipDirection = Parameter
        .Column("dipDirection", "With `dip`, in place of `strike`: the bearing in which the bed dips.")
        .Optional();

    private static readonly Parameter<AngleUnit> BedUnit = Parameter
        .Choice<AngleUnit>("unit", "Of the beds' angles. Degrees by default, with a warning if they look like radians.")
        .Optional();

    public static ImmutableArray<Parameter> All => [Strike, DipDirection, Dip, BedUnit];

    public static Fin<Unit> Check(Arguments arguments) =>
        from _ in Outcomes.Require(
            arguments.Has(Dip) && arguments.Has(Strike) != arguments.Has(DipDirection),
            "name the beds' columns with `strike= dip=` or with `dipDirection= dip=`"
        )
        from __ in SourceTable.Require(arguments)
        from ___ in Outcomes.Require(
            !IsUntilted(arguments.Step.Input!, arguments.Get(Dip)),
            $"these points are already corrected for tilt; give `{arguments.Step.Stage.Name}` the points as they were measured"
        )
        select Unit.Default;

    public static Fin<PairedRows> Beds(Points points, Call call) =>
        points.Manifold.IsSphere && !points.Convention.IsGeological && points.Convention != Convention.Vector
            ? Error.New(
                "beds are for points with x north, y east and z down; read them with `declination= inclination=`, "
                    + "`trend= plunge=`, or as planes"
            )
            : RowAngles.Beds(points, SourceTable.Rows(call), Chosen(call));

    /// <exception cref="ArgumentException">The columns are not those of planes.</exception>
    public static IEnumerable<Argument?> Of(DirectionColumns beds) =>
        beds.Convention.IsPlane
            ?
            [
                (beds.Convention == Convention.StrikeDip ? Strike : DipDirection).Is(beds.Columns[0]),
                Dip.Is(beds.Columns[1]),
                BedUnit.Maybe(beds.Unit),
            ]
            : throw new ArgumentException("Beds are given by `StrikeDip` or `DipDirection`.", nameof(beds));

    private static DirectionColumns Chosen(Arguments arguments) =>
        (
            arguments.Has(Strike)
                ? DirectionColumns.StrikeDip(arguments.Get(Strike), arguments.Get(Dip))
                : DirectionColumns.DipDirection(arguments.Get(DipDirection), arguments.Get(Dip))
        ) with
        {
            Unit = arguments.Maybe(BedUnit),
        };

    // A second tilt, as under an unconformity, has columns of its own.
    private static bool IsUntilted(Step step, string dip) =>
        step.Kind == Kinds.Points
        && (
            (step.Stage.Name == "rotate" && new Arguments(step).Maybe(Dip) == dip)
            || (step.Input is { } input && IsUntilted(input, dip))
        );
}
