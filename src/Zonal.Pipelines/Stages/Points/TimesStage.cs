using Zonal.Data;

namespace Zonal.Pipelines;

[Listed(Topic.Points, 28)]
internal static class TimesStage
{
    public static readonly Parameter<IPipeline<Points>> Other = Parameter
        .Result("other", Kinds.Points, "Points of any kind, read from the same table.")
        .Optional();

    public static readonly Parameter<ImmutableArray<string>> Angles = Parameter
        .Columns("angles", "In place of `other`: columns of that table, read as by `angles`.")
        .Optional();

    public static readonly Stage Declaration = Stage
        .Named("times", "Pairs each row's point with another from the same row, as for a place and a season.")
        .Explained(
            $"The points then lie on a product of up to {Manifold.MaxFactors} factors, numbered from 1 in the order written. Either side may bring the `weight`, the `value`, the `count` or the `block`, and both may bring `covariates`. "
                + "A row that either side leaves out is left out, with a warning. In results, a column whose name is taken gets its factor's number, as in `lon_2`.",
            "read \"weather.csv\" |> directions lon=lon lat=lat value=temperature |> times angles=month period=12\n"
                + "let trips = read \"trips.csv\"\nlet ends = trips |> directions lon=to_lon lat=to_lat\ntrips |> directions lon=from_lon lat=from_lat |> times ends"
        )
        .With([Other, Angles, .. AnglesStage.Reading, .. PointParameters.Attached])
        .Requiring(Check)
        .Taking(Kinds.Points, (Points points, Call call) => Second(call).Bind(points.Times)) with
    {
        IsLazy = true,
    };

    private static Fin<Points> Second(Call call) =>
        call.Has(Other)
            ? call.Result(Other)
            : SourceTable.Rows(call).Angles(AnglesStage.Chosen(call, Angles));

    private static Fin<Unit> Check(Arguments arguments) =>
        SourceTable.Of(arguments.Step) is not { } table
            ? Error.New(
                "`times` pairs the columns of one table, so it follows `directions`, `orbitNormals`, `angles`, `rotations` or `unitVectors`"
            )
        : arguments.Has(Other) == arguments.Has(Angles) ? Error.New("`times` takes either other points or `angles=`")
        : arguments.Has(Angles) ? AnglesStage.Chosen(arguments, Angles).Check()
        : AnglesStage.Reading.Concat(PointParameters.Attached).FirstOrDefault(arguments.Has) is { } stray
            ? Error.New($"`{stray.Name}` goes with `angles=`; give it to the stage that makes the other points")
        : Outcomes.Require(
            SourceTable.Of(arguments.Get(Other).Step) == table,
            "`times` pairs points row by row, so both must be read from the same table; `filter` or `join` first, and name the result with `let`"
        );
}

public static partial class Pipeline
{
    /// <summary>Points on a product. Both sides must be read from the same table.</summary>
    public static IPipeline<Points> Times(this IPipeline<Points> points, IPipeline<Points> other) =>
        points.Then<Points>(TimesStage.Declaration, TimesStage.Other.Is(other));

    /// <summary>The product with angles from the table that the points were read from.</summary>
    public static IPipeline<Points> Times(this IPipeline<Points> points, AngleColumns angles) =>
        points.Then<Points>(TimesStage.Declaration, AnglesStage.Written(angles, TimesStage.Angles));
}
