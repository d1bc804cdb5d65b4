using Zonal.Data;

namespace Zonal.Pipelines;

[Listed(Topic.Points, 22)]
internal static class AnglesStage
{
    public static readonly Parameter<ImmutableArray<string>> Columns = Parameter.Columns(
        "columns",
        "One column for a circle, more for a torus."
    );

    private static readonly Parameter<CircleUnit> Unit = Parameter
        .Choice<CircleUnit>(
            "unit",
            "Degrees by default, with a warning if the angles look like radians. Hours have the period 24."
        )
        .Optional();

    private static readonly Parameter<ImmutableArray<double>> Period = Parameter
        .Of(
            "period",
            ArgumentTypes.Number.List("a number, or a [list] with one for each column"),
            "A full turn in the column's own unit, such as 12 for months or 365.25 for days. It takes the place of `unit`."
        )
        .Optional();

    private static readonly Parameter<bool> Axial = Parameter
        .Flag("axial", "Whether angles half a turn apart are the same observation, as for the strike of a fault.")
        .Optional();

    public static readonly Stage Declaration = Stage
        .Named("angles", "Reads points on a circle or a torus from columns of angles, times of day or seasons.")
        .Explained(
            "Results come back under the same names and in the same unit, from 0 up to the period, or to half of it if `axial`. A row with a missing cell is left out and counted in a warning.",
            "read \"wind.csv\" |> angles columns=direction unit=degrees\nread \"protein.csv\" |> angles columns=[phi, psi] unit=radians\nread \"births.csv\" |> angles columns=[hour, day] period=[24, 365.25]"
        )
        .With([Columns, .. Reading, .. PointParameters.Attached])
        .Requiring(arguments => Chosen(arguments, Columns).Check())
        .Taking(Kinds.Points, (Table table, Call call) => table.Angles(Chosen(call, Columns))) with
    {
        IsLazy = true,
        IsRowwise = true,
        Synonym = ("of", Columns.Name),
    };

    /// <summary>Those that say how a column goes round.</summary>
    public static ImmutableArray<Parameter> Reading => [Unit, Period, Axial];

    public static AngleColumns Chosen(Arguments arguments, Parameter<ImmutableArray<string>> columns) =>
        PointParameters.Attach(AngleColumns.Of(arguments.Get(columns)), arguments) with
        {
            Unit = arguments.Maybe(Unit),
            Periods = arguments.Maybe(Period) ?? [],
            Axial = arguments.Maybe(Axial) ?? false,
        };

    public static IEnumerable<Argument?> Written(AngleColumns angles, Parameter<ImmutableArray<string>> columns) =>
        [
            columns.Is(angles.Columns),
            Unit.Maybe(angles.Unit),
            Period.Unless(angles.Periods),
            angles.Axial ? Axial.Is(true) : null,
            .. PointParameters.AttachedTo(angles),
        ];
}

public static partial class Pipeline
{
    /// <summary>Points on a circle, or with several columns on a torus.</summary>
    public static IPipeline<Points> Angles(this IPipeline<Table> table, AngleColumns columns) =>
        table.Then<Points>(AnglesStage.Declaration, AnglesStage.Written(columns, AnglesStage.Columns));
}
