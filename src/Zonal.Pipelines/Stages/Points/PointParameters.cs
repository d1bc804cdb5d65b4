using Zonal.Data;

namespace Zonal.Pipelines;

/// <summary>What every stage that makes points from a table takes.</summary>
internal static class PointParameters
{
    public static readonly Parameter<AngleUnit> Unit = Parameter
        .Choice<AngleUnit>("unit", "Degrees by default, with a warning if the angles look like radians.")
        .Optional();

    private static readonly Parameter<bool> Axial = Parameter
        .Flag("axial", "Whether a direction and its opposite are the same observation. By default only the poles of planes are.")
        .Optional();

    private static readonly Parameter<string> Weight = Parameter
        .Column("weight", "Relative weights, zero or more; scaling them all changes nothing.")
        .Optional();

    private static readonly Parameter<string> Measured = Parameter
        .Column(
            "value",
            "Values measured at the points. With them the estimators do regression; without, they estimate the density."
        )
        .Optional();

    private static readonly Parameter<ImmutableArray<string>> Covariates = Parameter
        .Columns("covariates", "What else a regression allows for: numbers, or categories if a column holds text or booleans.")
        .Optional();

    private static readonly Parameter<string> Count = Parameter
        .Column("count", "Poisson counts at the listed places, in place of `weight` and `value`. Nothing is assumed elsewhere.")
        .Optional();

    private static readonly Parameter<string> Exposure = Parameter
        .Column("exposure", "With `count`: how much each place was watched, such as its area or time. By default all are equal.")
        .Optional();

    private static readonly Parameter<string> Block = Parameter
        .Column("block", "Labels the rows that belong together, such as the samples of one site. Blocks are taken as independent.")
        .Optional();

    private static readonly Parameter<KeepChoice> Keep = Parameter
        .Of(
            "keep",
            KeepChoice.Type,
            "Columns to repeat in each table that has a row for each point; `true` keeps all but those that place the point."
        )
        .Optional();

    private static readonly Parameter<InvalidRows> Invalid = Parameter
        .Choice<InvalidRows>(
            "invalid",
            "For a row with a cell that is present but wrong. By default as in `read`, where the run fails."
        )
        .Optional();

    public static ImmutableArray<Parameter> All => [Unit, Axial, .. Attached];

    /// <summary>What a point on any manifold may carry.</summary>
    public static ImmutableArray<Parameter> Attached => [Weight, Measured, Invalid, Covariates, Count, Exposure, Block, Keep];

    public static T Attach<T>(T columns, Arguments arguments)
        where T : PointColumns =>
        (T)(
            (PointColumns)columns with
            {
                Weight = arguments.Maybe(Weight),
                Value = arguments.Maybe(Measured),
                Invalid = arguments.Maybe(Invalid),
                Covariates = arguments.Maybe(Covariates) ?? [],
                Count = arguments.Maybe(Count),
                Exposure = arguments.Maybe(Exposure),
                Block = arguments.Maybe(Block),
                Keep = arguments.Has(Keep) ? arguments.Get(Keep).Columns : [],
                KeepAll = arguments.Has(Keep) && arguments.Get(Keep).IsAll,
            }
        );

    public static IEnumerable<Argument?> AttachedTo(PointColumns columns) =>
        [
            Weight.Maybe(columns.Weight),
            Measured.Maybe(columns.Value),
            Invalid.Maybe(columns.Invalid),
            Covariates.Unless(columns.Covariates),
            Count.Maybe(columns.Count),
            Exposure.Maybe(columns.Exposure),
            Block.Maybe(columns.Block),
            columns.KeepAll || !columns.Keep.IsEmpty ? Keep.Is(new(columns.KeepAll, columns.Keep)) : null,
        ];

    public static DirectionColumns Onto(DirectionColumns columns, Arguments arguments) =>
        Attach(columns, arguments) with
        {
            Unit = arguments.Maybe(Unit),
            Axial = arguments.Maybe(Axial),
        };

    public static IEnumerable<Argument?> Of(DirectionColumns columns) =>
        [Unit.Maybe(columns.Unit), Axial.Maybe(columns.Axial), .. AttachedTo(columns)];
}
