using Zonal.Data;

namespace Zonal.Pipelines;

[Listed(Topic.Designs, 90)]
internal static class PolynomialDesignStage
{
    public static readonly Parameter<ImmutableArray<int>> Degrees = Parameter.Of(
        "degrees",
        ArgumentTypes.Integer(1, HoelDesigns.MaxPolynomialDegree).List("[integers]"),
        "The polynomial's degree in each variable."
    );

    public static readonly Parameter<ImmutableArray<double>> From = Ends("from", "Each variable's least value; -1 by default.");

    public static readonly Parameter<ImmutableArray<double>> To = Ends("to", "Each variable's greatest value; 1 by default.");

    public static readonly Stage Declaration = Stage
        .Named("polynomialDesign", "Says where to measure on an interval, a rectangle or a box, for a product of polynomials.")
        .Explained(
            "The model has every product of powers up to each variable's degree, and the design makes its largest prediction variance least. The columns are `x1`, `x2` and so on, `weight`, and the design's checked `g_efficiency`.",
            "polynomialDesign degrees=[2, 2] from=[0, 0] to=[1, 1]"
        )
        .With(Degrees, From, To)
        .Requiring(arguments => Variables(arguments).Map(_ => Unit.Default))
        .Making(
            Kinds.Table,
            call =>
                from variables in Variables(call)
                from design in HoelDesigns.Polynomial(variables)
                select DesignTables.Flat(design, variables.Select((_, i) => $"x{i + 1}"))
        );

    private static Parameter<ImmutableArray<double>> Ends(string name, string help) =>
        Parameter.Of(name, ArgumentTypes.Number.List("[numbers]"), help).Default([]);

    private static Fin<ImmutableArray<(int Degree, double From, double To)>> Variables(Arguments arguments)
    {
        var (degrees, from, to) = (arguments.Get(Degrees), arguments.Get(From), arguments.Get(To));
        if (degrees.IsEmpty || new[] { from, to }.Any(ends => !ends.IsEmpty && ends.Length != degrees.Length))
        {
            return Error.New("`degrees` needs a number for each variable, and `from` and `to` need as many");
        }
        ImmutableArray<(int Degree, double From, double To)> variables =
        [
            .. degrees.Select((degree, i) => (degree, from.IsEmpty ? -1 : from[i], to.IsEmpty ? 1 : to[i])),
        ];
        return variables.All(variable => variable.From < variable.To)
            ? variables
            : Error.New("each `from` must be below its `to`");
    }
}

public static partial class Pipeline
{
    public static IPipeline<Table> PolynomialDesign(
        IEnumerable<int> degrees,
        IEnumerable<double>? from = null,
        IEnumerable<double>? to = null
    ) =>
        Start<Table>(
            PolynomialDesignStage.Declaration,
            PolynomialDesignStage.Degrees.Is([.. degrees]),
            PolynomialDesignStage.From.Unless(from),
            PolynomialDesignStage.To.Unless(to)
        );
}
