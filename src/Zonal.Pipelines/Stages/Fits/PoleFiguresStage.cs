namespace Zonal.Pipelines;

[Listed(Topic.Estimates, 47)]
internal static class PoleFiguresStage
{
    private static readonly ArgumentType<ImmutableArray<double>> Numbers = ArgumentTypes.Number.List("[numbers]");

    private static readonly ArgumentType<ImmutableArray<ImmutableArray<double>>> Indices = ArgumentTypes.Simple(
        "[indices] or [[indices], ..]",
        ReadIndices,
        poles => new Value.Items([.. poles.Select(Numbers.Encode)])
    );

    private static readonly Parameter<ImmutableArray<ImmutableArray<double>>> Directions = Parameter
        .Of("directions", Indices, "Directions of the lattice: [u, v, w], or [u, v, t, w] in a hexagonal cell.")
        .Optional();

    private static readonly Parameter<ImmutableArray<ImmutableArray<double>>> Planes = Parameter
        .Of("planes", Indices, "Planes, whose normals are the poles: [h, k, l], or [h, k, i, l] in a hexagonal cell.")
        .Optional();

    private static readonly Parameter<ImmutableArray<double>> Cell = Parameter
        .Of("cell", Numbers, "The unit cell, with its angles in degrees. With [1, 1, 1], indices are Cartesian coordinates.")
        .Where(numbers => numbers.Length is 3 or 6, "[a, b, c] or [a, b, c, alpha, beta, gamma]")
        .Optional();

    private static readonly Parameter<CrystalFrame> Frame = Parameter
        .Choice<CrystalFrame>(
            "frame",
            "What the crystal's x lies along: `a`, with z along c*, as in an .ang file; or `aStar`, with z along c, as in a .ctf file."
        )
        .Optional();

    public static readonly Stage Declaration = Stage
        .Named("poleFigures", "Gives a texture's pole figures for any directions or planes of the crystal.")
        .Explained(
            "It takes a density on rotations. Each figure covers the pole's equivalents under the crystal's symmetry, and averages 1. "
                + "The run asks for `cell` or `frame` only if a pole depends on it.",
            "texture |> poleFigures directions=[[1, 1, 2], [1, 2, 3]]"
        )
        .With(Directions, Planes, Cell, Frame)
        .Requiring(arguments => Options(arguments).Check())
        .Taking(Kinds.PoleMaps, (Fit fit, Call call) => PoleMaps.Of(fit, Options(call)));

    public static IEnumerable<Argument?> Written(PoleOptions options) =>
        [
            options.Directions.IsEmpty ? null : Directions.Is(options.Directions),
            options.Planes.IsEmpty ? null : Planes.Is(options.Planes),
            options.Cell is { } cell ? Cell.Is([cell.A, cell.B, cell.C, cell.Alpha, cell.Beta, cell.Gamma]) : null,
            Frame.Maybe(options.Frame),
        ];

    // One pole may go without the outer brackets.
    private static ImmutableArray<ImmutableArray<double>>[] ReadIndices(Value value)
    {
        ImmutableArray<Value> poles = value is Value.Items { Elements: [Value.Items, ..] } several ? several.Elements : [value];
        return poles.Each(Numbers.Decode).Match<ImmutableArray<ImmutableArray<double>>[]>(read => [read], _ => []);
    }

    private static PoleOptions Options(Arguments arguments) =>
        new()
        {
            Directions = arguments.Maybe(Directions) ?? [],
            Planes = arguments.Maybe(Planes) ?? [],
            Cell = arguments.Maybe(Cell) switch
            {
                [var a, var b, var c] => new(a, b, c),
                [var a, var b, var c, var alpha, var beta, var gamma] => new(a, b, c, alpha, beta, gamma),
                _ => null,
            },
            Frame = arguments.Maybe(Frame),
        };
}

public static partial class Pipeline
{
    public static IPipeline<PoleMaps> PoleFigures(this IPipeline<Fit> fit, PoleOptions options) =>
        fit.Then<PoleMaps>(PoleFiguresStage.Declaration, PoleFiguresStage.Written(options));
}
