namespace Zonal.Pipelines;

/// <summary>How a stage takes one or more symmetries. They share their axis.</summary>
internal static class SymmetryParameters
{
    private const string Names = "axial, antipodal, mirror, uniform, cN, dN, tetrahedral, octahedral or icosahedral";

    private static readonly ArgumentType<Symmetry> Group = new(
        Names,
        value =>
            ArgumentTypes.Spelled(value) is not { } name ? ArgumentTypes.Mismatch<Symmetry>(Names, value)
            : Symmetry.Parse(name) is { } symmetry ? symmetry
            : Error.New(
                $"has no option {Wording.Quoted(name)}; "
                    + (
                        Wording.Nearest(name, Symmetry.Named.Select(each => each.Name)) is { } near
                            ? $"did you mean `{near}`?"
                            : $"the options are {Names}, with N from 2 to {SymmetryGroup.MaxFold}, as in `c3`"
                    )
            ),
        symmetry => new Value.Word(symmetry.Name),
        WordMeaning.Itself
    );

    // An axial symmetry carries the axis, or that it is free.
    private static readonly ArgumentType<Symmetry> Placement = new(
        "x, y, z, [lon, lat], [x, y, z] or auto",
        value =>
            ArgumentTypes.Spelled(value) == "auto"
                ? Symmetry.Axial.AboutAnyAxis()
                : AxisType
                    .Direction3.Decode(value)
                    .BiBind(
                        axis => Symmetry.Axial.About(axis),
                        _ => ArgumentTypes.Mismatch<Symmetry>(Placement!.Description, value)
                    ),
        placed => placed.IsFree ? new Value.Word("auto") : AxisType.Direction3.Encode(placed.Axis),
        WordMeaning.Itself
    );

    public static Parameter<ImmutableArray<Symmetry>> Groups { get; } =
        Parameter.Of(
            "symmetry",
            Group
                .List($"{Names}, or a [list] of them")
                .Where(all => Decomposition.Distinct(all).IsSucc, "one or more different symmetries") with
            {
                Encode = all => all is [var only] ? Group.Encode(only) : new Value.Items([.. all.Select(Group.Encode)]),
            },
            "`cN` is N-fold about the axis; `dN` adds a half turn across it; `mirror` reflects in the plane across it."
        );

    public static Parameter<Symmetry> Axis { get; } =
        Parameter.Of("axis", Placement, "The symmetry's main axis; `auto` leaves it to the data.").Default(Symmetry.Axial);

    public static Parameter<double> Twist { get; } =
        Parameter
            .Number(
                "twist",
                "For `dN` and the polyhedral groups: a turn about the axis, in degrees. With none, and the axis z, x is a two-fold axis."
            )
            .Optional();

    public static ImmutableArray<Symmetry> From(Arguments arguments) =>
        [
            .. arguments
                .Get(Groups)
                .Select(group =>
                    arguments.Get(Axis) is { IsFree: false } placed
                        ? group.About(placed.Axis, arguments.Maybe(Twist) ?? 0)
                        : group.AboutAnyAxis()
                ),
        ];

    /// <exception cref="ArgumentException">The symmetries differ in their axis or twist.</exception>
    public static IEnumerable<Argument?> Of(ImmutableArray<Symmetry> symmetries)
    {
        var placed = symmetries.MaxBy(symmetry => symmetry.Group.PoseDimension) ?? Symmetry.Axial;
        return symmetries.Any(symmetry =>
            symmetry != (placed.IsFree ? symmetry.AboutAnyAxis() : symmetry.About(placed.Axis, placed.Twist))
        )
            ? throw new ArgumentException("The symmetries of one step share their axis and twist.", nameof(symmetries))
            : [Groups.Is(symmetries), Axis.Is(placed), placed.Twist == 0 ? null : Twist.Is(placed.Twist)];
    }
}
