using System.Globalization;

namespace Zonal.Pipelines;

[Listed(Topic.Estimates, 47)]
internal static class PoleFiguresStage
{
    private static readonly char[] Brackets = [.. " []()<>{}⟨⟩"];

    private static readonly ArgumentType<ImmutableArray<double>> Numbers = ArgumentTypes.Number.List("[numbers]");

    private static readonly ArgumentType<ImmutableArray<ImmutableArray<double>>> Indices = ArgumentTypes
        .Simple(
            "indices in quotes, such as \"112\" or \"1 0 -1 1\"",
            ReadIndices,
            indices => new Value.Text(PoleOptions.Spelled(indices))
        )
        .List("[indices in quotes]");

    private static readonly Parameter<ImmutableArray<ImmutableArray<double>>> Directions = Parameter
        .Of("directions", Indices, "Directions of the lattice, such as \"112\", or \"11-20\" in a hexagonal cell.")
        .Optional();

    private static readonly Parameter<ImmutableArray<ImmutableArray<double>>> Planes = Parameter
        .Of("planes", Indices, "Planes, whose normals are the poles. Put spaces between indices of several digits: \"1 0 12\".")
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
            "read \"map.ctf\" |> rotations |> kernelDensity |> poleFigures directions=[\"112\", \"123\"]"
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

    // Without spaces or commas, each digit is an index.
    private static ImmutableArray<double>[] ReadIndices(Value value)
    {
        var text = (value as Value.Text)?.Content.Replace('\u2212', '-').Trim(Brackets) ?? "";
        var spaced = text.AsSpan().ContainsAny(' ', ',')
            ? text
            : string.Concat(text.Select(sign => sign == '-' ? "-" : $"{sign} "));
        ImmutableArray<double> indices =
        [
            .. spaced
                .Split([' ', ','], StringSplitOptions.RemoveEmptyEntries)
                .Select(word =>
                    double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var index)
                        ? index + 0.0
                        : double.NaN
                ),
        ];
        return !indices.IsEmpty && indices.All(double.IsFinite) ? [indices] : [];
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
